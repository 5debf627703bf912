show(prefs.zoom || 1); // kept: falsy
show(loose || {}); // kept: default
declare const id: (string & { brand: 'id' }) | undefined;
show(id || 'new'); // kept: falsy
enum Level { Off, On }
declare const level: Level | undefined;
show(level || Level.On); // kept: falsy
export function stale(run: (step: () => void) => void): unknown {
  let count: number | undefined = undefined;
  run(() => (count = 0));
  return count || 1; // kept: falsy
}
if (order || draft) show(1);
show(blank.id || 'new');
show(order || loose && draft);
export const computed = {
  isMobile: () => innerWidth < 600,
  isHidden() {
    const { isMobile } = this;
    show(isMobile || loose); // kept: falsy
    return this.isMobile || loose; // kept: falsy
  },
};
declare const present: {};
show((loose ? undefined : order ? present : {}) || 1); // kept: falsy
export function narrowedThenReset(run: (step: () => void) => void): unknown {
  let last: Order | false | undefined = order;
  run(() => (last = false));
  return last || blank; // kept: falsy
}
