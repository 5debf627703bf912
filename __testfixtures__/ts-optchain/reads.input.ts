import { oc } from 'ts-optchain';

export const city = (): unknown => oc(order).buyer.address.city('nowhere');
show(oc(order).lines[0]());
show(oc(order).note());
