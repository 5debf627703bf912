import { oc } from 'ts-optchain';

show(oc(loose).id.length()); // kept: falsy, result
show(oc(order).buyer);
