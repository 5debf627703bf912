import { replaceExpression } from '../src/edit/replace.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { rewriteBooleanChoice } from '../src/patterns/boolean-choice.js';
import { guardedTernaries, proposeForTernary, ternariesIn } from '../src/patterns/guarded-choice.js';
import type { Choice } from '../src/patterns/guarded-choice.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import type { Module } from '../src/syntax/module.js';

function proposeForTest(choice: Choice, module: Module): Proposal[] {
  const rewritten = rewriteBooleanChoice(choice, module);
  if (!rewritten) return [];
  const { pieces, shape, claim } = rewritten;
  return [{ ...replaceExpression(choice.node, pieces, shape, module), ...claim }];
}

export const transform: Transform = {
  name: 'ternary-chain',
  example: 'a ? a.b : d → a?.b ?? d',
  propose: (module) => [
    ...guardedTernaries('prefix', module).map((ternary) => proposeForTernary(ternary, module)),
    ...module.once(ternariesIn).flatMap((choice) => proposeForTest(choice, module)),
  ],
};

export default forJscodeshift(transform);
