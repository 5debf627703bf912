show(order?.id === 'a');
show(draft?.id !== 'a');
show(!!order?.lines);
// Not sites: the comparison differs from the literal on undefined, or it is a feature test.
show(order ? order.id !== 'a' : false);
show(blank.onPaid ? blank.onPaid(1) : show(1));
