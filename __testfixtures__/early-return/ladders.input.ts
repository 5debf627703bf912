export function city(open: Order): string | undefined {
  const { buyer } = open;
  if (!buyer) return;
  const place = buyer.address;
  if (place === undefined) {
    return undefined;
  }
  return place.city;
}
export async function total(load: () => Promise<Order | null>): Promise<number> {
  const loaded = await load();
  if (!loaded) return 0;
  return loaded.total;
}
export function usedTwice(open: Order): string | undefined {
  const buyer = open.buyer;
  show(buyer);
  if (!buyer) return;
  return buyer.address?.city;
}
