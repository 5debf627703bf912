import _, { get as pick } from 'lodash';

declare const index: number, key: string;
show(pick(order, 'buyer.address.city', 'nowhere'));
show(_.get(order, `lines[${index}]`));
show(pick(loose, ['a b', key, 0]));
show(pick(draft, 'note', null));
show(_.get(loose, `a.${key}`));
