if (order) order.ship();
if (draft !== null && draft.onPaid) {
  draft.onPaid(
    draft.total,
  );
}
