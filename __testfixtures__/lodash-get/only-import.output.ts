export {};

show(order?.id);
