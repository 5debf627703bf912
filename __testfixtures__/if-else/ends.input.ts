export function idOf(own: Order | null) {
  if (own) {
    return own.id;
  }
}
export function pick(own: Order | null, spare: Order | undefined) {
  if (own !== null) {
    return own;
  } else if (spare) {
    return spare;
  } else {
    return blank;
  }
}
export function inner(own: Order | null, isOn: boolean) {
  if (isOn) {
    if (own) return own.id;
  }
  return 'none';
}
