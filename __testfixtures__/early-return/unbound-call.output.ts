export function pay(open: Order): void {
  const { onPaid } = open;
  return onPaid?.(1);
}
