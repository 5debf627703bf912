show(order?.buyer ?? blank);
show(order?.note ?? 'none');
show(order?.id || 'none');
const buyer = order?.buyer;
show(buyer);
