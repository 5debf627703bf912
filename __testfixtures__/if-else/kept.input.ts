export function note(): string | null {
  if (order) return order.note; // kept: comment, null
  return 'none';
}
export function zoom(): number {
  if (prefs.zoom) return prefs.zoom; // kept: comment, falsy
  return 100;
}
export function explained(): Order {
  if (order) return order; // kept: comment
  // Nothing has been ordered yet.
  return blank;
}
export function declaredFarAbove(): string {
  let id: string;
  show(1);
  if (order) id = order.id;
  else id = 'none';
  return id;
}
