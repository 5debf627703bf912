export function fill(open?: Order, lines?: string[], cache?: object, done?: () => void): void {
  if (!open) open = blank;
  if (prefs.limit === null || prefs.limit === undefined) {
    prefs.limit = Math.max(
      1,
      2,
    );
  }
  prefs.theme ||= 'dark';
  lines = lines || [];
  show(cache || (cache = {}));
  if (loose) {
    show(1);
  } else if (done == null) {
    done = () => {};
  }
}
