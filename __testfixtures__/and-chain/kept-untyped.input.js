export function a(count = 0) {
  return count && count.value; // kept: result
}
export function b(node) {
  return JSON.stringify({ id: node && node.id }); // kept: result
}
function parentOf(node) {
  return node && node.parent; // kept: result
}
export const isRoot = (node) => parentOf(node) === null;
function notify(listener) {
  listener && listener(); // kept: falsy
}
notify(false);
export const lower = (name) => name && name.toLowerCase(); // kept: falsy
export function total(cart, order) {
  if (cart?.discount === 0) return 0;
  return order.discount && order.discount.rate; // kept: result
}
