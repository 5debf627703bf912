import { movedTo } from '../src/edit/indentation.js';
import { withOptionalLinks } from '../src/edit/optional-links.js';
import type { Shape } from '../src/edit/precedence.js';
import { replaceExpression, replacePart } from '../src/edit/replace.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { isGuard, negate, readCheck, readEquality, typeofOperand } from '../src/patterns/checks.js';
import type { Check } from '../src/patterns/checks.js';
import { comparandOf } from '../src/patterns/comparand.js';
import { guardedChain } from '../src/patterns/guarded-chain.js';
import { evidentValues, literalOf } from '../src/patterns/literals.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import { useOf } from '../src/patterns/result-use.js';
import { endOf, isWholeRun, isWrapper, operandsOf, startOf, withoutParentheses } from '../src/syntax/ast.js';
import type { Node, NodeOf } from '../src/syntax/ast.js';
import type { Module } from '../src/syntax/module.js';
import { isUsedAsReference, readReference, startsWith } from '../src/syntax/reference.js';
import type { Reference } from '../src/syntax/reference.js';
import type { Ending, Guard } from '../src/verdict/model.js';
import { isOnlyTested, leftOf } from '../src/verdict/use.js';
import type { Use } from '../src/verdict/use.js';
import { ANYTHING, FALSE, falsyOfType, TRUE, TRUTHY } from '../src/verdict/values.js';

/** One operand of a run. Its check holds when the run goes on past it. */
interface RunOperand {
  node: Node;
  check: Check;
  reference: Reference;
}

/** A chain with more guards than this is converted over several passes. */
const MAX_GUARDS = 12;

/** The last operand of a chain, as the reference that it reads and what it then does with the value. */
function readLast(
  node: Node,
  guarded: Reference,
  module: Module,
): { subject: Node; ending?: Ending } | undefined {
  const { kind, subject, holds } = readCheck(node, module);
  const equality = readEquality(node);
  if (kind !== 'value')
    return { subject, ending: { kind: 'test', mayHold: holds, mayFail: ANYTHING & ~holds } };
  if (!equality) return { subject };
  for (const [side, other] of equality.sides) {
    const operand = typeofOperand(side);
    if (!startsWith(readReference(operand ?? side), guarded, module)) continue;
    if (operand) {
      const name = literalOf(other, module)?.value;
      if (typeof name !== 'string') return undefined;
      const [equal, unequal] = [falsyOfType(name) | TRUTHY, ANYTHING & ~falsyOfType(name)];
      const [mayHold, mayFail] = equality.isNegated ? [unequal, equal] : [equal, unequal];
      return { subject: operand, ending: { kind: 'test', mayHold, mayFail } };
    }
    if (startsWith(readReference(other), guarded, module)) return undefined;
    const comparand = comparandOf(other, module);
    const { isStrict, isNegated } = equality;
    return (
      comparand && { subject: side, ending: { kind: 'equality', other: comparand, isStrict, isNegated } }
    );
  }
  return undefined;
}

function shapeOf(node: Node): Shape {
  if (node.type === 'UnaryExpression' || node.type === 'TSTypeAssertion') return 'unary';
  return /^(Binary|TSAs|TSSatisfies)Expression$/.test(node.type) ? 'comparison' : 'chain';
}

/** Folds some guards and the operand after them into that operand alone. */
function fold(
  run: NodeOf<'LogicalExpression'>,
  guards: RunOperand[],
  last: Node,
  useAfter: () => Use,
  module: Module,
): Proposal[] {
  const [first, deepest] = [guards[0], guards.at(-1)] as [RunOperand, RunOperand];
  const node = withoutParentheses(last);
  const read = readLast(node, first.reference, module);
  const reference = read && readReference(read.subject);
  if (!reference || reference.links.length <= deepest.reference.links.length) return [];
  const otherwise = ({ kind }: Check): Guard['otherwise'] =>
    run.operator === '||' ? TRUE : kind === 'value' ? 'itself' : FALSE;
  const chain = guardedChain(
    guards.map(({ check }) => check),
    reference,
    otherwise,
    module,
  );
  const span = { start: startOf(first.node), end: endOf(last) };
  const isWhole = span.start === startOf(run) && span.end === endOf(run);
  if (!chain || (isWhole && isUsedAsReference(run))) return [];
  const use = last === run.right ? useAfter() : leftOf(run.operator, useAfter());
  // `a?.b as T` would hide from the compiler that the result may be undefined.
  if (isWrapper(node) && !isOnlyTested(use)) return [];

  const written = isWhole || shapeOf(node) === 'chain' ? node : last;
  const pieces = movedTo(
    first.node,
    written,
    module,
    withOptionalLinks(written, chain.links, chain.optional, module),
  );
  return [
    {
      ...(isWhole
        ? replaceExpression(run, pieces, shapeOf(node), module)
        : replacePart(run, span, pieces, module)),
      reads: [{ steps: chain.steps, guards: chain.guards, ending: read.ending, use }],
      findings: chain.findings,
    },
  ];
}

/** Proposes every stretch of the run that forms a chain, so that a sound part can stand in for the whole. */
function proposeForRun(run: NodeOf<'LogicalExpression'>, module: Module): Proposal[] {
  let use: Use | undefined;
  const useOfRun = (): Use => (use ??= useOf(run, module));
  const proposals: Proposal[] = [];
  let guards: RunOperand[] = [];
  for (const node of operandsOf(run)) {
    guards.forEach((_, index) => proposals.push(...fold(run, guards.slice(index), node, useOfRun, module)));
    const check = run.operator === '&&' ? readCheck(node, module) : negate(readCheck(node, module));
    if (!isGuard(check) || evidentValues(check.subject, module) !== undefined) {
      guards = [];
      continue;
    }
    const reference = readReference(check.subject);
    const previous = guards.at(-1);
    if (!previous || !startsWith(reference, previous.reference, module) || guards.length === MAX_GUARDS)
      guards = [];
    guards.push({ node, check, reference });
  }
  return proposals;
}

export const transform: Transform = {
  name: 'and-chain',
  example: 'a && a.b → a?.b',
  propose: (module) =>
    module
      .nodesOf('LogicalExpression')
      .filter((run) => run.operator !== '??' && isWholeRun(run))
      .flatMap((run) => proposeForRun(run, module)),
};

export default forJscodeshift(transform);
