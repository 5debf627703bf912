if (order?.buyer) {
  show(`one
      two`);
  show(2);
}
if (prefs.zoom && draft?.id === 'a' && loose) show(1);
// Only a buyer gets a receipt.
if (order?.buyer) show(1);
