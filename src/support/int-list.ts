/** A list of 32-bit integers that grows. It takes half the room of an array, and none of it on the collected heap. */
export class IntList {
  length = 0;
  private items = new Int32Array(64);

  /** Zero where nothing has been put. */
  at(index: number): number {
    return index < this.length ? (this.items[index] as number) : 0;
  }

  set(index: number, value: number): void {
    if (index >= this.items.length) {
      const larger = new Int32Array(Math.ceil(index * 1.5) + 1);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[index] = value;
    if (index >= this.length) this.length = index + 1;
  }

  /** @returns Its index. */
  add(value: number): number {
    this.set(this.length, value);
    return this.length - 1;
  }
}

/** Many short lists of integers, each under a number of its own, and each in the order of its adding. */
export class IntLists {
  /** An entry is an index into `values`. Entry 0 stands for the end. */
  private readonly firsts = new IntList();
  private readonly lasts = new IntList();
  private readonly values = new IntList();
  private readonly nexts = new IntList();

  constructor() {
    this.values.add(0);
  }

  add(list: number, value: number): void {
    const entry = this.values.add(value);
    const last = this.lasts.at(list);
    if (last) this.nexts.set(last, entry);
    else this.firsts.set(list, entry);
    this.lasts.set(list, entry);
  }

  of(list: number): number[] {
    const found: number[] = [];
    for (let entry = this.firsts.at(list); entry; entry = this.nexts.at(entry))
      found.push(this.values.at(entry));
    return found;
  }

  has(list: number, value: number): boolean {
    for (let entry = this.firsts.at(list); entry; entry = this.nexts.at(entry))
      if (this.values.at(entry) === value) return true;
    return false;
  }

  /** Visits those that the list has now. */
  forEach(list: number, visit: (value: number) => void): void {
    const last = this.lasts.at(list);
    for (let entry = this.firsts.at(list); entry; entry = entry === last ? 0 : this.nexts.at(entry))
      visit(this.values.at(entry));
  }

  clear(list: number): void {
    this.firsts.set(list, 0);
    this.lasts.set(list, 0);
  }
}
