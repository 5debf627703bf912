show((order && order.id === 'a') || false);
show((order && order.id === 'a') ?? false);
show(order && order.id === 'a' || false);
show(loose || (draft && draft.id === 'a') || false);
show(!((order && Array.isArray(order.lines)) || false));
// These defaults do something.
show((order && order.ship()) || false);
show((loose && order && order.id === 'a') || false);
show((order && order.id === 'a') || null);
// The test may stand outside.
show(typeof (order && order.total) === 'number');
show((order && order.id) === 'a');
