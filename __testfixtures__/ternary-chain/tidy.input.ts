show((order ? order.buyer : null) ?? blank);
show(!order ? 'none' : order.note ?? 'none');
show(order ? order.id || 'none' : 'none');
const buyer =
  order
    ? order.buyer
    : undefined;
show(buyer);
