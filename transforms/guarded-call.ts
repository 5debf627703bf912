import { withOptionalLinks } from '../src/edit/optional-links.js';
import { replaceIf } from '../src/edit/replace.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { checksFor } from '../src/patterns/checks.js';
import { endsUniformLadder } from '../src/patterns/else-if.js';
import { guardedChain, testsWhole } from '../src/patterns/guarded-chain.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import { guardedStatement, isCall } from '../src/syntax/ast.js';
import type { NodeOf } from '../src/syntax/ast.js';
import type { Module } from '../src/syntax/module.js';
import { readReference } from '../src/syntax/reference.js';
import { UNUSED } from '../src/verdict/use.js';
import { UNDEFINED } from '../src/verdict/values.js';

function propose(node: NodeOf<'IfStatement'>, module: Module): Proposal[] {
  const body = guardedStatement(node);
  if (body?.type !== 'ExpressionStatement' || !isCall(body.expression) || endsUniformLadder(node, module))
    return [];
  const call = body.expression;
  const chain = guardedChain(
    checksFor(node.test, true, module),
    readReference(call),
    () => UNDEFINED,
    module,
  );
  if (!chain || testsWhole(chain)) return [];
  const { links, optional, steps, guards, findings, premises } = chain;
  const pieces = withOptionalLinks(call, links, optional, module);
  return [
    { ...replaceIf(node, body, pieces, module), reads: [{ steps, guards, use: UNUSED }], findings, premises },
  ];
}

export const transform: Transform = {
  name: 'guarded-call',
  example: 'if (a) a.run() → a?.run()',
  propose: (module) => module.nodesOf('IfStatement').flatMap((node) => propose(node, module)),
};

export default forJscodeshift(transform);
