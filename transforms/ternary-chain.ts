import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { guardedTernaries, proposeForTernary } from '../src/patterns/guarded-choice.js';
import type { Transform } from '../src/patterns/proposal.js';

export const transform: Transform = {
  name: 'ternary-chain',
  example: 'a ? a.b : d → a?.b ?? d',
  propose: (module) =>
    guardedTernaries('prefix', module).map((ternary) => proposeForTernary(ternary, module)),
};

export default forJscodeshift(transform);
