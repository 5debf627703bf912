import { withOptionalLinks } from '../src/edit/optional-links.js';
import { replaceIf } from '../src/edit/replace.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { checksFor } from '../src/patterns/checks.js';
import { endsUniformLadder } from '../src/patterns/else-if.js';
import { claimOf, guardedChain, testsWhole } from '../src/patterns/guarded-chain.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import { guardedStatement, isCall, isMember } from '../src/syntax/ast.js';
import type { Node, NodeOf } from '../src/syntax/ast.js';
import type { Module } from '../src/syntax/module.js';
import { readReference } from '../src/syntax/reference.js';
import { UNUSED } from '../src/verdict/use.js';
import { UNDEFINED } from '../src/verdict/values.js';

/** The chain of `a.run()`, or of `delete a.b`. */
function chainIn(expression: Node): Node | undefined {
  if (isCall(expression)) return expression;
  const isDelete = expression.type === 'UnaryExpression' && expression.operator === 'delete';
  return isDelete && isMember(expression.argument) ? expression.argument : undefined;
}

function propose(node: NodeOf<'IfStatement'>, module: Module): Proposal[] {
  const body = guardedStatement(node);
  if (body?.type !== 'ExpressionStatement') return [];
  const reference = chainIn(body.expression);
  if (!reference || endsUniformLadder(node, module)) return [];
  const checks = checksFor(node.test, true, module);
  const chain = guardedChain(checks, readReference(reference), () => UNDEFINED, module);
  if (!chain || testsWhole(chain)) return [];
  const pieces = withOptionalLinks(body.expression, chain.links, chain.optional, module);
  // `delete ''.length` throws, where reading it would not.
  const steps = chain.steps.map((step, index) =>
    step.kind === 'member' && index === chain.steps.length - 1 ? { ...step, hasEffects: true } : step,
  );
  return [{ ...replaceIf(node, body, pieces, module), ...claimOf({ ...chain, steps }, { use: UNUSED }) }];
}

export const transform: Transform = {
  name: 'guarded-call',
  example: 'if (a) a.run() → a?.run()',
  propose: (module) => module.nodesInFocus('IfStatement').flatMap((node) => propose(node, module)),
};

export default forJscodeshift(transform);
