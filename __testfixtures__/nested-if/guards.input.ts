if (order) {
  if (order.buyer) {
    show(`one
      two`);
    show(2);
  }
}
if (prefs.zoom && draft !== null) if (draft.id === 'a' && loose) show(1);
if (order) {
  // Only a buyer gets a receipt.
  if (order.buyer) show(1);
}
