declare const seen: Map<string, Order> | undefined, like: ArrayLike<Order> | undefined;
declare const road: { length: number; slice(): void } | undefined;
show(order?.lines?.length || 0);
show(order?.id.length || 0);
show(seen?.size || 0);
show(seen?.size || 1); // kept: falsy
show(road?.length || 0); // kept: falsy
show(like?.length || 0); // kept: falsy
