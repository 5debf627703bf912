order?.ship();
draft?.onPaid?.(
  draft.total,
);
