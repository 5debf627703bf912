import type { Customer, Order } from './order';

// These look the same, and are kept. Run with --explain to see why.

export function couponCode(order: Order) {
  return order.coupon && order.coupon.code;
}

export function discount(order: Order) {
  return order.discount || 5;
}

export function signature(customer?: Customer) {
  const active = customer && customer.isActive();
  return active ? customer.name : '';
}
