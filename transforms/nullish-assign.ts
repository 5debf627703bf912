import type { Piece } from '../src/edit/edited-text.js';
import { movedTo } from '../src/edit/indentation.js';
import { asNullishOperand } from '../src/edit/precedence.js';
import { replaceExpression, replaceIf, replacePart } from '../src/edit/replace.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { traitsOf } from '../src/patterns/assignment-target.js';
import { checksFor } from '../src/patterns/checks.js';
import type { Check } from '../src/patterns/checks.js';
import { endsUniformLadder } from '../src/patterns/else-if.js';
import { defaultedRead, fallbackOf, guardedChain, storedFallbackOf } from '../src/patterns/guarded-chain.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import {
  closest,
  endOf,
  guardedStatement,
  isAnonymous,
  isMember,
  parentOf,
  spanOf,
  startOf,
  unwrap,
  withoutParentheses,
} from '../src/syntax/ast.js';
import type { Node, NodeOf } from '../src/syntax/ast.js';
import type { Module } from '../src/syntax/module.js';
import { skipTrivia } from '../src/syntax/positions.js';
import { readReference, sameExpression } from '../src/syntax/reference.js';
import { bindingOf } from '../src/syntax/scope.js';
import type { Claim } from '../src/verdict/model.js';
import { HANDED_ON } from '../src/verdict/use.js';
import { ANYTHING, NULLISH, TRUTHY } from '../src/verdict/values.js';

type Assignment = NodeOf<'AssignmentExpression'>;

function isPlainAssignment(node: Node): node is Assignment {
  if (node.type !== 'AssignmentExpression' || node.operator !== '=') return false;
  const target = unwrap(node.left);
  return target.type === 'Identifier' || isMember(target);
}

/** Storing the value that it already has cannot be noticed. Inside `with (a)`, any name may be a setter of `a`. */
function isLocal(target: Node, module: Module): boolean {
  if (closest(target, ({ type }) => type === 'WithStatement')) return false;
  const binding = bindingOf(target, module);
  return binding?.isAmbient === false && (binding.kind === 'variable' || binding.kind === 'parameter');
}

/** The assignment as written, up to its value, with `??=` for its operator. */
function head(assignment: Assignment, module: Module): Piece[] {
  const operator = skipTrivia(module.text, endOf(assignment.left));
  return [
    { start: startOf(assignment), end: operator },
    '??=',
    { start: operator + assignment.operator.length, end: startOf(assignment.right) },
  ];
}

/** The claim that the checks, which keep the assignment from running, all test its target. */
function claimFor(checks: Check[], { left, right }: Assignment, module: Module): Claim | undefined {
  // `a ??= b = new Set()` hides that `b` is set only sometimes.
  if (unwrap(right).type === 'AssignmentExpression') return undefined;
  const reference = readReference(left);
  const chain = guardedChain(checks, reference, () => 'fallback', module);
  const testsTargetAlone = chain?.guards.every(({ depth }) => depth === reference.links.length);
  if (!chain || !testsTargetAlone || chain.optional.includes(true)) return undefined;
  const { steps, guards, findings } = chain;
  const fallback = (isLocal(left, module) ? fallbackOf : storedFallbackOf)(right, module);
  return { reads: [{ steps, guards, fallback, use: HANDED_ON }], findings };
}

const withTraits = (proposal: Proposal, target: Node, module: Module, isShortening = false): Proposal => ({
  ...proposal,
  assignment: { ...traitsOf(target, module), isShortening },
});

/** `if (a == null) a = d` */
function proposeForIf(node: NodeOf<'IfStatement'>, module: Module): Proposal[] {
  const body = guardedStatement(node);
  if (body?.type !== 'ExpressionStatement' || !isPlainAssignment(body.expression)) return [];
  const assignment = body.expression;
  const claim = claimFor(checksFor(node.test, false, module), assignment, module);
  if (!claim || endsUniformLadder(node, module)) return [];
  const { left, right } = assignment;
  const proposals = [
    withTraits(
      { ...replaceIf(node, body, [...head(assignment, module), spanOf(right)], module), ...claim },
      left,
      module,
    ),
  ];
  if (!isLocal(left, module) || isAnonymous(right)) return proposals;
  const pieces = [
    { start: startOf(assignment), end: startOf(right) },
    spanOf(left),
    ' ?? ',
    ...asNullishOperand(right, [spanOf(right)]),
  ];
  return [
    ...proposals,
    { ...replaceIf(node, body, pieces, module), ...claim, assignment: { isLonghand: true } },
  ];
}

/** The checks under which the assignment on the right is skipped. */
function checksBefore(
  { left, operator }: NodeOf<'LogicalExpression'>,
  isStatement: boolean,
  module: Module,
): Check[] {
  if (operator === '??') return [{ kind: 'value', subject: left, holds: ANYTHING & ~NULLISH }];
  // `a == null && (a = d)` gives false where `a ??= d` gives `a`, so its result must be unused.
  if (isStatement) return checksFor(left, operator === '||', module);
  return operator === '||' ? [{ kind: 'value', subject: left, holds: TRUTHY }] : [];
}

/** `a || (a = d)`, `a ?? (a = d)` and the statement `a == null && (a = d);` */
function proposeForLogical(node: NodeOf<'LogicalExpression'>, module: Module): Proposal[] {
  const assignment = withoutParentheses(node.right);
  if (!isPlainAssignment(assignment)) return [];
  const isStatement = parentOf(node)?.type === 'ExpressionStatement';
  const claim = claimFor(checksBefore(node, isStatement, module), assignment, module);
  const pieces = movedTo(node, assignment, module, [...head(assignment, module), spanOf(assignment.right)]);
  return claim
    ? [
        withTraits(
          { ...replaceExpression(node, pieces, 'assignment', module), ...claim },
          assignment.left,
          module,
          node.operator === '??',
        ),
      ]
    : [];
}

/** `a ||= d`, and `a = a || d` for a local variable. On a property, `??=` would skip a setter. */
function proposeForAssignment(node: Assignment, module: Module): Proposal[] {
  if (node.operator === '||=') {
    const pieces = [...head(node, module), spanOf(node.right)];
    const read = defaultedRead(node.left, HANDED_ON, module, storedFallbackOf(node.right, module));
    return [
      withTraits({ ...replacePart(node, spanOf(node), pieces, module), reads: [read] }, node.left, module),
    ];
  }
  const value = withoutParentheses(node.right);
  if (node.operator !== '=' || value.type !== 'LogicalExpression' || value.operator === '&&') return [];
  if (!sameExpression(node.left, value.left, module) || isAnonymous(value.right)) return [];
  if (!isLocal(node.left, module)) return [];
  const inner = withoutParentheses(value.right);
  const fallback = inner.type === 'SequenceExpression' || inner.type.startsWith('JSX') ? value.right : inner;
  const pieces = [...head(node, module), ...movedTo(value, fallback, module)];
  const reads =
    value.operator === '||'
      ? [defaultedRead(value.left, HANDED_ON, module, fallbackOf(value.right, module))]
      : [];
  return [
    withTraits(
      { ...replacePart(node, spanOf(node), pieces, module), reads },
      node.left,
      module,
      value.operator === '??',
    ),
  ];
}

export const transform: Transform = {
  name: 'nullish-assign',
  example: 'if (a == null) a = d → a ??= d',
  propose: (module) => [
    ...module.nodesInFocus('IfStatement').flatMap((node) => proposeForIf(node, module)),
    ...module.nodesInFocus('LogicalExpression').flatMap((node) => proposeForLogical(node, module)),
    ...module.nodesInFocus('AssignmentExpression').flatMap((node) => proposeForAssignment(node, module)),
  ],
};

export default forJscodeshift(transform);
