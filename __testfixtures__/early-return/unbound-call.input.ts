export function pay(open: Order): void {
  const { onPaid } = open;
  if (!onPaid) return;
  return onPaid(1);
}
