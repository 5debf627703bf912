if (!prefs.zoom) prefs.zoom = 1; // kept: falsy
if (prefs.limit === undefined) prefs.limit = 1; // kept: null
prefs.columns = prefs.columns || [];
export function named(done?: () => void): void {
  done = done || (() => {});
}
