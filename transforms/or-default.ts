import type { Piece } from '../src/edit/edited-text.js';
import { replacePart } from '../src/edit/replace.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { isComputed } from '../src/patterns/computed-values.js';
import { defaultedRead, fallbackOf } from '../src/patterns/guarded-chain.js';
import { guardedTernaries, proposeForTernary } from '../src/patterns/guarded-choice.js';
import { evidentValues, isTest } from '../src/patterns/literals.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import { useOf } from '../src/patterns/result-use.js';
import { endOf, isWholeRun, operandsOf, spanOf, startOf, unwrap } from '../src/syntax/ast.js';
import type { Node, NodeOf } from '../src/syntax/ast.js';
import type { Module } from '../src/syntax/module.js';
import { skipTrivia } from '../src/syntax/positions.js';
import { isOnlyTested } from '../src/verdict/use.js';

/** A run converts whole or not at all, because `??` does not mix with `||` or `&&`. */
function proposeForRun(run: NodeOf<'LogicalExpression'>, module: Module): Proposal[] {
  const operands = operandsOf(run);
  const tested = operands.slice(0, -1);
  const isLogic = operands.some((operand) => operand.type === 'LogicalExpression' || isTest(unwrap(operand)));
  const isFixed = (operand: Node): boolean =>
    evidentValues(operand, module) !== undefined || isComputed(operand, module);
  if (isLogic || tested.some(isFixed)) return [];
  const use = useOf(run, module);
  if (isOnlyTested(use)) return [];

  const pieces: Piece[] = [];
  let done = startOf(run);
  for (const operand of tested) {
    const operator = skipTrivia(module.text, endOf(operand));
    pieces.push({ start: done, end: operator }, '??');
    done = operator + 2;
  }
  pieces.push({ start: done, end: endOf(run) });
  const reads = tested.map((operand) =>
    defaultedRead(
      operand,
      use,
      module,
      operand === tested.at(-1) ? fallbackOf(run.right, module) : undefined,
    ),
  );
  return [{ ...replacePart(run, spanOf(run), pieces, module), reads }];
}

export const transform: Transform = {
  name: 'or-default',
  example: 'a || d → a ?? d',
  propose: (module) => [
    ...module
      .nodesInFocus('LogicalExpression')
      .filter((run) => run.operator === '||' && isWholeRun(run))
      .flatMap((run) => proposeForRun(run, module)),
    ...guardedTernaries('truthy', module)
      .filter(({ choice, value }) => !isOnlyTested(choice.use()) && !isComputed(value, module))
      .map((ternary) => proposeForTernary(ternary, module)),
  ],
};

export default forJscodeshift(transform);
