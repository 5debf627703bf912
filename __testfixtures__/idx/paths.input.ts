import idx from 'idx';
show(idx(order, (_) => _.buyer!.address!.city));
if (idx(draft, (_) => _.buyer)) show(1);
show(idx(draft, (_) => _.buyer)); // kept: result
show(idx(loose, (_) => _.buyer)); // kept: result
show(idx(order, (_) => _.ship()));
