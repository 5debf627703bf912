show(order?.id === 'a');
show(order?.id === 'a');
show(order?.id === 'a');
show(loose || draft?.id === 'a');
show(!Array.isArray(order?.lines));
// These defaults do something.
show(order?.ship() || false);
show((loose && order?.id === 'a') || false);
show(order?.id === 'a' || null);
// The test may stand outside.
show(typeof order?.total === 'number');
show(order?.id === 'a');
