/** An item with no key is left out. */
export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key | undefined, item: Item): void {
  if (key === undefined) return;
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** The items under each key, in order. */
export function groupBy<Key, Item>(entries: readonly (readonly [Key | undefined, Item])[]): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const [key, item] of entries) addTo(groups, key, item);
  return groups;
}
