export function fill(size: number | null, own: Order | undefined, spare: Order | undefined) {
  size == null && (size = 1);
  !own && (own = blank);
  if (!spare) spare = own = blank;
  show(prefs.zoom === undefined && (prefs.zoom = 1));
  return [size, own, spare];
}
