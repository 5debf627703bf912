export async function* throwing(a, b) {
  const { total } = a && a.sums;
  const [first] = b ? a && a.lines : [];
  ({ b } = await (a && a.sums));
  for (const line of a && a.lines) yield* line && line.parts;
  return [total, first, ...(a && a.lines), (a && a.sums).net, 'id' in (a && a.sums), new (a && a.Kind)()];
}
export function safe(a) {
  const { total } = a?.sums || {};
  return { total, ...a?.sums };
}
