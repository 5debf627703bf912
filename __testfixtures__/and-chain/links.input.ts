show(order && order.buyer && order.buyer.address && order.buyer.address.city);
show(order && order.id.length);
order && order.onPaid && order.onPaid(loose && loose.total);
show(loose && loose['a'] && loose.a[prefs.zoom!] && loose.a[prefs.zoom!]<string>());
show(order?.buyer && order.buyer.address);
show(order && (order.buyer as { address: string }).address);
show(order && order!.id);
