import type { Order } from './order';

// These convert.

export function city(order: Order) {
  return order.customer && order.customer.address && order.customer.address.city;
}

export function greeting(order: Order) {
  return `Hello, ${order.customer ? order.customer.name : 'guest'}`;
}

export function pay(order: Order, total: number) {
  const discount = typeof order.discount === 'undefined' ? 0 : order.discount;
  if (!order.items) order.items = [];
  if (order.onPaid) {
    order.onPaid(total - discount);
  }
}
