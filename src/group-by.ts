/** The items under each key, in order. An item with no key is left out. */
export function groupBy<Key, Item>(entries: readonly (readonly [Key | undefined, Item])[]): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const [key, item] of entries) {
    if (key === undefined) continue;
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
