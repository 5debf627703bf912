/** Union-find. An item that has not been joined to another is a set of its own. */
export class DisjointSets<Item> {
  private readonly parents = new Map<Item, Item>();

  representativeOf(item: Item): Item {
    let top = item;
    while (this.parents.has(top)) top = this.parents.get(top) as Item;
    if (top !== item) this.parents.set(item, top);
    return top;
  }

  join(a: Item, b: Item): void {
    const one = this.representativeOf(a);
    const other = this.representativeOf(b);
    if (one !== other) this.parents.set(one, other);
  }
}
