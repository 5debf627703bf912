import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { guardedTernaries, proposeForTernary } from '../src/semantics/guarded-ternary.js';
import type { Transform } from '../src/transform.js';

export const transform: Transform = {
  name: 'nullish-ternary',
  example: 'a == null ? d : a → a ?? d',
  propose: (module) =>
    guardedTernaries('nullish', module).map((ternary) => proposeForTernary(ternary, module)),
};

export default forJscodeshift(transform);
