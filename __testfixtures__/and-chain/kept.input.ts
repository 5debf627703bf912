show(draft && draft.id); // kept: result
if (prefs.title && prefs.title.split(' ')) show(1); // kept: falsy
if (loose.find() && loose.find().id) show(2); // kept: calls
if (typeof document !== 'undefined' && document.body) show(3); // kept: global
show(order /* unset at first */ && order.id); // kept: comment
// nullish-codemod-ignore
show(order && order.id); // kept: disabled
/* eslint-disable @typescript-eslint/prefer-optional-chain */
show(order && order.id); // kept: disabled
/* eslint-enable */
export function narrowed(open: Order | undefined): void {
  const shipped = open && open.ship(); // kept: compile
  if (shipped) show(open.id);
}
(loose && loose.run)();
delete (loose && loose).a;
export function swallowedByAny(enabled: boolean, count: number): void {
  const panel = enabled && loose;
  panel && panel.show(); // kept: falsy
  const size = loose.fits ? loose.size : count;
  size && size.show(); // kept: falsy
}
