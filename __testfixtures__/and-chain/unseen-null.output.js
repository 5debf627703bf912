const isList = (size, kind) => size > 0 && kind === 'list';
const isUnset = (kind) => kind === null;
const echo = (kind, depth) => (depth > 0 ? echo(kind, depth - 1) : [kind]);
export function kinds(all) {
  const node = all.length > 0 ? { kind: 'list' } : null;
  let kind;
  if (all.first) kind = node?.kind;
  if (kind) console.log(kind);
  let later = 'x';
  for (const one of all) {
    if (later) {
      later = node && node.kind; // kept: result
      console.log(later, one);
    }
  }
  return [
    isList(1, node?.kind),
    isUnset(node && node.kind), // kept: result
    echo(node && node.kind, 1), // kept: result
  ];
}
