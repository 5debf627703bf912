import { map } from 'ramda';
show(order?.buyer?.address?.city);
show(draft?.lines?.[0]);
show(draft?.note ?? 'none');
show(map);
