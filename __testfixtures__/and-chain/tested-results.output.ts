import assert from 'node:assert';
declare const orders: Order[];
declare const table: { filter(read: (each: Order) => unknown): void };
show(orders.filter((each) => each.note?.length));
assert(draft?.buyer);
const hasBuyer = (own: Order | null) => own?.buyer;
if (hasBuyer(draft)) show(orders.some(hasBuyer));
table.filter((each) => each.note && each.note.length); // kept: falsy, result
const buyerOf = (own: Order | null) => own && own.buyer; // kept: result
if (buyerOf(draft)) show(buyerOf(blank));
