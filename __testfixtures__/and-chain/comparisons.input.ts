declare const wanted: Order;
if (order && order.total === 0) show(1);
if (order && wanted.id === order.id) show(2); // kept: compare
if (!order || typeof order.onPaid !== 'function') show(3);
if (order && order.buyer && order.buyer.address !== null) show(4);
if (order && order.id === prefs.title) show(5);
if (loose && loose.a === loose.b) show(6);
const FIRST = 'a-1';
enum Size { Small, Large }
export function certain(id: string, count: number, other?: string): void {
  if (order && order.id === FIRST) show(7);
  if (order && order.total === Size.Large) show(8);
  if (order && order.total === count + 1) show(9);
  if (!order || order.id !== id) show(10); // kept: compare
  if (order && order.total === wanted.total - 1) show(11); // kept: compare
  if (!other) return;
  if (order && order.id === other) show(12);
}
