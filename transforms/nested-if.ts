import { outdented } from '../src/edit/indentation.js';
import { commentsMovedUp } from '../src/edit/moved-comments.js';
import { parenthesised } from '../src/edit/precedence.js';
import { replacePart, terminator } from '../src/edit/replace.js';
import { isOpenEnded } from '../src/edit/statement-ends.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { fold, guardsAfter } from '../src/patterns/fold.js';
import type { RunGuard } from '../src/patterns/fold.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import {
  endOf,
  guardedStatement,
  operandsOf,
  spanOf,
  startOf,
  withoutParentheses,
} from '../src/syntax/ast.js';
import type { Node, NodeOf } from '../src/syntax/ast.js';
import type { Module } from '../src/syntax/module.js';
import { TESTED } from '../src/verdict/use.js';

const conditionsOf = (test: Node): Node[] =>
  test.type === 'LogicalExpression' && test.operator === '&&' ? operandsOf(test) : [test];

function propose(outer: NodeOf<'IfStatement'>, module: Module): Proposal[] {
  const inner = guardedStatement(outer);
  if (inner?.type !== 'IfStatement' || inner.alternate) return [];
  const guards = conditionsOf(outer.test).reduce(
    (before: RunGuard[], node) => guardsAfter(before, node, '&&', module),
    [],
  );
  const [last] = conditionsOf(inner.test) as [Node];
  const folded = guards.length > 0 ? fold(guards, last, '&&', () => TESTED, module) : undefined;
  if (!folded) return [];
  const { pieces, ...claim } = folded;
  const start = startOf((guards[0] as RunGuard).node);
  const isAmongOthers = start > startOf(outer.test) || last !== inner.test;
  const condition =
    isAmongOthers && withoutParentheses(last).type === 'LogicalExpression' ? parenthesised(pieces) : pieces;
  // With nothing before the guards, the inner `if` keeps its own layout.
  const head =
    start > startOf(outer.test)
      ? { start: startOf(outer), end: start }
      : { start: startOf(inner), end: startOf(last) };
  const code = outdented(
    [head, ...condition, { start: endOf(last), end: endOf(inner) }],
    inner,
    outer,
    module,
  );
  const end = isOpenEnded(inner, module) ? terminator(inner, inner, endOf(outer), module) : [];
  return [
    {
      ...replacePart(
        outer,
        spanOf(outer),
        [...commentsMovedUp(outer, inner, module), ...code, ...end],
        module,
      ),
      ...claim,
    },
  ];
}

export const transform: Transform = {
  name: 'nested-if',
  example: 'if (a) if (a.b) … → if (a?.b) …',
  propose: (module) => module.nodesInFocus('IfStatement').flatMap((node) => propose(node, module)),
};

export default forJscodeshift(transform);
