import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { guardedTernaries, proposeForTernary } from '../src/patterns/guarded-choice.js';
import type { Transform } from '../src/patterns/proposal.js';

export const transform: Transform = {
  name: 'nullish-ternary',
  example: 'a == null ? d : a → a ?? d',
  propose: (module) =>
    guardedTernaries('nullish', module).map((ternary) => proposeForTernary(ternary, module)),
};

export default forJscodeshift(transform);
