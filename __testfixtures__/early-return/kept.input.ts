export function pay(open: Order): void {
  const { onPaid } = open;
  show(1);
  if (!onPaid) return show(2);
  return onPaid(1);
}
export function note(open?: Order): string | null {
  if (!open) return ''; // kept: comment, null
  return open.note;
}
