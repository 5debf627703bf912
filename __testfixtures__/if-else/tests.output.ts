export function isFirst(one?: Order): boolean {
  return one?.id === 'a';
}
export function isOther(one?: Order): boolean {
  if (!one) return false;
  return one.id !== 'a';
}
