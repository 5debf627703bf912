export const city = (): unknown => order?.buyer?.address?.city ?? 'nowhere';
show(order?.lines?.[0]);
show(order?.note ?? undefined);
