export function pick(own?: Order): Order {
  if (own === undefined) return blank;
  return own;
}
export function total(): number {
  if (draft) {
    return draft.total;
  } else {
    return 0;
  }
}
export function label(): string {
  let id: string;
  if (order) id = order.id;
  else id = 'none';
  return id;
}
export function fill(target: { order: Order }): void {
  if (draft != null) {
    target.order = draft;
  } else {
    target.order = blank;
  }
}
