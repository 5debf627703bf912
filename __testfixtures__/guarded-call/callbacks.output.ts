import { isNil } from 'lodash';
blank.onPaid?.(1);
// The express queue closes first.
// It may be too late.
order?.ship(true);
draft?.ship();
if (typeof loose === 'function') loose(isNil);
if (typeof blank.ship === 'function') blank.ship();
if (order) { // kept: comment
  // @ts-ignore
  order.ship(1);
}
/* istanbul ignore else */
if (order) order.ship(); // kept: comment
blank.onPaid?.(2);
