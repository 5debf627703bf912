export function idOf(own: Order | null) {
  return own?.id;
}
export function pick(own: Order | null, spare: Order | undefined) {
  return own ?? spare ?? blank;
}
export function inner(own: Order | null, isOn: boolean) {
  if (isOn) {
    if (own) return own.id;
  }
  return 'none';
}
