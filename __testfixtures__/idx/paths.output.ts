import idx from 'idx';
show(order?.buyer?.address?.city);
if (draft?.buyer) show(1);
show(idx(draft, (_) => _.buyer)); // kept: result
show(idx(loose, (_) => _.buyer)); // kept: result
show(idx(order, (_) => _.ship()));
