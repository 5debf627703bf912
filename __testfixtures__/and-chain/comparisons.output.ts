declare const wanted: Order;
if (order?.total === 0) show(1);
if (wanted.id === order?.id) show(2);
if (typeof order?.onPaid !== 'function') show(3);
if (order?.buyer && order.buyer.address !== null) show(4);
if (order && order.id === prefs.title) show(5);
if (loose && loose.a === loose.b) show(6);
