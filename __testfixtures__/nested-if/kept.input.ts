if (order) {
  if (order.buyer) show(1);
  else show(2);
}
if (order) {
  if (order.buyer) show(1);
  show(2);
}
if (order) {
  if (!order.buyer) show(1);
}
if (order) {
  if (order.buyer || loose) show(1);
}
if (prefs.title) { // kept: falsy
  if (prefs.title.split(',')) show(1);
}
