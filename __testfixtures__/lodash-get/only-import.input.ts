import get from 'lodash/get';

show(get(order, 'id'));
