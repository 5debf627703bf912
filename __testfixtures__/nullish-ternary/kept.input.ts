declare const stock: Record<string, number | null>;
show(prefs.limit === undefined ? 10 : prefs.limit); // kept: null
show(stock.apples === null ? 0 : stock.apples); // kept: null
const { pears } = stock;
show(pears === null ? 0 : pears); // kept: null
declare const names: string[];
export const first = names[0] === undefined ? 0 : names[0]; // kept: return-type
export class Cart {
  order: Order = null as any;
  draft!: Order | null;
  list(): void {
    show(this.order === undefined ? blank : this.order); // kept: null
    show(this.draft === null ? blank : this.draft); // kept: null
  }
}
