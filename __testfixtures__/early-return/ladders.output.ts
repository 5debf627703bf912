export function city(open: Order): string | undefined {
  return open.buyer?.address?.city;
}
export async function total(load: () => Promise<Order | null>): Promise<number> {
  const loaded = await load();
  return loaded?.total ?? 0;
}
export function usedTwice(open: Order): string | undefined {
  const buyer = open.buyer;
  show(buyer);
  return buyer?.address?.city;
}
