export function fill(open?: Order, lines?: string[], cache?: object, done?: () => void): void {
  open ??= blank;
  prefs.limit ??= Math.max(
    1,
    2,
  );
  prefs.theme ??= 'dark';
  lines ??= [];
  show(cache ??= {});
  if (loose) {
    show(1);
  } else {
    done ??= () => {};
  }
}
