if (prefs.title) prefs.title.split(' ').forEach(show); // kept: falsy
export async function wait(): Promise<void> {
  if (order) await order.ship();
}
if (order) show(order.id);
if (order) order.ship();
else show(1);
