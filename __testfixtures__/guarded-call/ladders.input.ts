declare const spare: Order | undefined;
if (order) {
  order.ship();
} else if (spare) {
  spare.ship();
}
if (prefs.zoom === 1) {
  show(1);
} else if (spare) {
  spare.ship();
}
