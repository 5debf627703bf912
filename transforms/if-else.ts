// An `if` that gives a value in both of its branches, by `return` or by assignment.
import { render } from '../src/edit/edited-text.js';
import type { Piece } from '../src/edit/edited-text.js';
import { replacePart, terminator } from '../src/edit/replace.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { rewriteBooleanChoice } from '../src/patterns/boolean-choice.js';
import { readChoice, rewriteChoice } from '../src/patterns/guarded-choice.js';
import type { Choice, Rewritten } from '../src/patterns/guarded-choice.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import { useOf } from '../src/patterns/result-use.js';
import { lazily } from '../src/support/lookup.js';
import {
  contains,
  endOf,
  isAnonymous,
  isFunction,
  neighbourOf,
  parentOf,
  referenceName,
  siblingsOf,
  soleStatement,
  spanOf,
  startOf,
} from '../src/syntax/ast.js';
import type { Node, NodeOf } from '../src/syntax/ast.js';
import { awaitsResult } from '../src/syntax/completion.js';
import { hoistedAround } from '../src/syntax/dead-zone.js';
import { isInert } from '../src/syntax/effects.js';
import type { Module } from '../src/syntax/module.js';
import { sameExpression } from '../src/syntax/reference.js';
import { bindingOf, hasUnseenReaders } from '../src/syntax/scope.js';
import { joinClaims } from '../src/verdict/model.js';
import { isOnlyTested } from '../src/verdict/use.js';
import type { Use } from '../src/verdict/use.js';

type If = NodeOf<'IfStatement'>;

/** What both branches do with their values. */
interface Outlet {
  /** The code to be replaced, and the last statement that is written in it. */
  first: Node;
  last: Node;
  values: [Node | undefined, Node | undefined];
  /** What stands before the value. */
  head: Piece[];
  use: () => Use;
}

/** Past this, the two statements are easier to read than one. */
const MAX_LENGTH = 100;

const endsFunction = (node: If): boolean =>
  !node.alternate && !neighbourOf(node, 1) && isFunction(parentOf(parentOf(node) as Node));

function returned(node: If, module: Module): Outlet | undefined {
  const own = soleStatement(node.consequent);
  if (own?.type !== 'ReturnStatement') return undefined;
  const next = node.alternate ? soleStatement(node.alternate) : neighbourOf(node, 1);
  const other = next?.type === 'ReturnStatement' ? next : undefined;
  // The end of a function is a bare `return` too.
  if (!other && !(own.argument && endsFunction(node))) return undefined;
  const values: Outlet['values'] = [own.argument ?? undefined, other?.argument ?? undefined];
  if (values.includes(undefined) && awaitsResult(node)) return undefined;
  return {
    first: node,
    last: other ?? own,
    values,
    head: ['return '],
    use: () => useOf((values[0] ?? values[1]) as Node, module),
  };
}

function assignmentIn(branch: Node | null | undefined): NodeOf<'AssignmentExpression'> | undefined {
  const statement = branch && soleStatement(branch);
  const expression = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  return expression?.type === 'AssignmentExpression' &&
    expression.operator === '=' &&
    !isAnonymous(expression.right)
    ? expression
    : undefined;
}

function assigned(node: If, module: Module): Outlet | undefined {
  const one = assignmentIn(node.consequent);
  const other = assignmentIn(node.alternate);
  const isPlain = one && referenceName(one.left) !== undefined && isInert(one.left) && isInert(node.test);
  if (!isPlain || !other || !sameExpression(one.left, other.left, module)) return undefined;
  const common = {
    last: parentOf(other) as Node,
    values: [one.right, other.right] as Outlet['values'],
    use: () => useOf(one.right, module),
  };
  const binding = bindingOf(one.left, module);
  const declaration =
    binding?.declaration.type === 'VariableDeclarator' && !binding.declaration.init
      ? parentOf(binding.declaration)
      : undefined;
  const isSetHereAlone =
    declaration?.type === 'VariableDeclaration' &&
    declaration.kind === 'let' &&
    binding?.writes.length === 2 &&
    parentOf(declaration) === parentOf(node);
  if (!isSetHereAlone)
    return { ...common, first: node, head: [{ start: startOf(one), end: endOf(one.left) }, ' = '] };
  // A `let` that is set once would fail the common rule prefer-const, so its declaration takes the value.
  // A `const` does not exist while its value is worked out, which a call in that value could find.
  const calls = !isInert(one.right) || !isInert(other.right);
  const isReadInside = binding.reads.some(
    (read) =>
      contains(spanOf(node), spanOf(read)) ||
      (calls && (startOf(read) < startOf(node) || hoistedAround(read, binding.scope))),
  );
  if (
    declaration !== neighbourOf(node, -1) ||
    declaration.declarations.length > 1 ||
    isReadInside ||
    hasUnseenReaders(binding, module)
  )
    return undefined;
  return { ...common, first: declaration, head: ['const ', spanOf(binding.declaration), ' = '] };
}

function rewrite(choice: Choice, module: Module): Rewritten | undefined {
  const guarded = readChoice(choice, module);
  if (!guarded) return rewriteBooleanChoice(choice, module);
  return guarded.kind === 'truthy' && isOnlyTested(choice.use()) ? undefined : rewriteChoice(guarded, module);
}

/** One `if`, or a ladder of them: `if (a != null) return a; else if (b != null) return b; else return 1;`. */
function fold(node: If, module: Module): { outlet: Outlet; rewritten: Rewritten } | undefined {
  if (node.alternate?.type === 'IfStatement') return foldLadder(node, node.alternate, module);
  const outlet = returned(node, module) ?? (siblingsOf(node) && assigned(node, module));
  const rewritten =
    outlet && rewrite({ node, test: node.test, branches: outlet.values, use: lazily(outlet.use) }, module);
  return rewritten && { outlet, rewritten };
}

/** A longer ladder would not fit on a line. */
const MAX_RUNGS = 8;

function foldLadder(node: If, rest: If, module: Module): ReturnType<typeof fold> {
  let lowest = rest;
  for (let rungs = 2; rungs < MAX_RUNGS && lowest.alternate?.type === 'IfStatement'; rungs++)
    lowest = lowest.alternate;
  const own = soleStatement(node.consequent);
  const value = own?.type === 'ReturnStatement' ? own.argument : undefined;
  if (!value || !lowest.alternate || lowest.alternate.type === 'IfStatement') return undefined;
  const use = lazily(() => useOf(value, module));
  const guarded = readChoice({ node, test: node.test, branches: [value, rest], use }, module);
  const below = guarded && guarded.kind !== 'prefix' ? fold(rest, module) : undefined;
  if (!guarded || below?.rewritten.shape !== 'nullish') return undefined;
  const rewritten = rewriteChoice(guarded, module, below.rewritten.pieces);
  return {
    outlet: { ...below.outlet, first: node },
    rewritten: { ...rewritten, claim: joinClaims(rewritten.claim, below.rewritten.claim) },
  };
}

function propose(node: If, module: Module): Proposal[] {
  const folded = siblingsOf(node) && fold(node, module);
  if (!folded) return [];
  const { outlet, rewritten } = folded;
  const { pieces, claim } = rewritten;
  const { first, last, head } = outlet;
  const end = Math.max(endOf(node), endOf(last));
  const code = render(module.text, [...head, ...pieces]);
  // A rejection is a guard clause like a `throw`, and no default.
  if (code.includes('\n') || code.length > MAX_LENGTH || code.includes('Promise.reject(')) return [];
  const semicolon = terminator(last, last, end, module).length > 0 ? ';' : '';
  return [
    {
      ...replacePart(first, { start: startOf(first), end }, [...head, ...pieces, semicolon], module),
      ...claim,
    },
  ];
}

export const transform: Transform = {
  name: 'if-else',
  example: 'if (a != null) return a; return d → return a ?? d',
  propose: (module) => module.nodesInFocus('IfStatement').flatMap((node) => propose(node, module)),
};

export default forJscodeshift(transform);
