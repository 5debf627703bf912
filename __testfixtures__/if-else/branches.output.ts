export function pick(own?: Order): Order {
  return own ?? blank;
}
export function total(): number {
  return draft?.total ?? 0;
}
export function label(): string {
  const id: string = order?.id ?? 'none';
  return id;
}
export function fill(target: { order: Order }): void {
  target.order = draft ?? blank;
}
