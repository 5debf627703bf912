import { isNil } from 'lodash';
if (typeof blank.onPaid === 'function') blank.onPaid(1);
if (order) {
  // The express queue closes first.
  order.ship(true); // It may be too late.
}
if (!isNil(draft)) draft.ship();
if (typeof loose === 'function') loose(isNil);
if (typeof blank.ship === 'function') blank.ship();
if (order) { // kept: comment
  // @ts-ignore
  order.ship(1);
}
/* istanbul ignore else */
if (order) order.ship(); // kept: comment
if (blank.onPaid && typeof blank.onPaid === 'function') blank.onPaid(2);
