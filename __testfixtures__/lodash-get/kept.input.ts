import { get } from 'lodash';

show(get(order, 'note', '')); // kept: null
show(get(order, 'id', blank.id.trim())); // kept: calls
show(get(order, 'seller')); // kept: compile
get(loose, 'run')();
show(get(loose, 'a..b'));
