import _ from 'lodash';

declare const index: number, key: string;
show(order?.buyer?.address?.city ?? 'nowhere');
show(order?.lines?.[index]);
show(loose?.['a b']?.[key]?.[0]);
show(draft?.note ?? null);
show(_.get(loose, `a.${key}`));
