import type { Piece } from '../src/edit/edited-text.js';
import { movedTo } from '../src/edit/indentation.js';
import { shapeOf } from '../src/edit/precedence.js';
import { replaceExpression, replacePart } from '../src/edit/replace.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { readEquality } from '../src/patterns/checks.js';
import { fold, guardsAfter, orFalse } from '../src/patterns/fold.js';
import type { RunGuard } from '../src/patterns/fold.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import { useOf } from '../src/patterns/result-use.js';
import { lazily } from '../src/support/lookup.js';
import {
  contains,
  endOf,
  isWholeRun,
  operandsOf,
  parentOf,
  spanOf,
  startOf,
  unwrap,
  withoutParentheses,
  withWrappers,
} from '../src/syntax/ast.js';
import type { Node, NodeOf, Span } from '../src/syntax/ast.js';
import type { Module } from '../src/syntax/module.js';
import { isUsedAsReference, throwsIfMissing } from '../src/syntax/reference.js';
import { joinClaims } from '../src/verdict/model.js';
import { leftOf } from '../src/verdict/use.js';
import { FALSY, NULLISH } from '../src/verdict/values.js';

type Run = NodeOf<'LogicalExpression'>;

/** The operands of a run, with those of the like runs that stand in it in parentheses. */
function flatten(run: Run, groups: Span[]): Node[] {
  return operandsOf(run).flatMap((operand) => {
    const inner = operand.type === 'ParenthesizedExpression' ? operand.expression : undefined;
    if (inner?.type !== 'LogicalExpression' || inner.operator !== run.operator) return operand;
    groups.push(spanOf(operand));
    return flatten(inner, groups);
  });
}

/**
 * A stretch that has one parenthesis of a pair in it takes the other away too.
 * Where a comment stands beside the other, the pair stays: the line break after `// note` is not ours to drop.
 */
function withoutPartners(
  span: Span,
  pieces: Piece[],
  groups: readonly Span[],
  module: Module,
): { span: Span; pieces: Piece[] } {
  const { text } = module;
  let { start, end } = span;
  for (const group of groups.toReversed()) {
    if (group.start < start && span.start < group.end && group.end < span.end) {
      const before = { start: group.start + 1 + text.slice(group.start + 1).search(/\S/), end: start };
      const isBesideComment = module.commentsIn(before)[0]?.start === before.start;
      pieces = isBesideComment ? [{ start: group.start, end: start }, ...pieces, ')'] : [before, ...pieces];
      start = group.start;
    } else if (span.start < group.start && group.start < span.end && end <= group.end) {
      const after = { start: end, end: end + text.slice(end, group.end - 1).trimEnd().length };
      const isBesideComment = (module.commentsIn(after).at(-1)?.end ?? 0) >= after.end;
      pieces = isBesideComment ? ['(', ...pieces, { start: end, end: group.end }] : [...pieces, after];
      end = group.end;
    }
  }
  return { span: { start, end }, pieces };
}

/** The `|| false` or `?? false` that follows a run of `&&`, and ends its own run. */
function falseDefaultOf(run: Run): Run | undefined {
  const operand = parentOf(run)?.type === 'ParenthesizedExpression' ? (parentOf(run) as Node) : run;
  let outer = parentOf(operand);
  if (outer?.type === 'LogicalExpression' && outer.right === operand) outer = parentOf(outer);
  if (run.operator !== '&&' || outer?.type !== 'LogicalExpression' || outer.operator === '&&')
    return undefined;
  const isFalse = outer.right.type === 'BooleanLiteral' && !outer.right.value;
  return isFalse && isWholeRun(outer) && operandsOf(outer).at(-2) === operand ? outer : undefined;
}

/** Takes the default with it, where the new code would leave that dead. */
function proposeWithoutDefault(
  run: Run,
  guards: readonly RunGuard[],
  last: Node,
  module: Module,
): Proposal[] {
  const outer = falseDefaultOf(run);
  const tested = outer && fold(guards, last, '&&', () => useOf(outer, module), module);
  const folded = tested && orFalse(tested, outer.operator === '||' ? FALSY : NULLISH);
  if (!folded) return [];
  const { pieces: inner, ...claim } = folded;
  const node = withoutParentheses(last);
  const operands = operandsOf(outer);
  const pieces = movedTo(run, node, module, inner);
  if (operands.length === 2)
    return [{ ...replaceExpression(outer, pieces, shapeOf(node), module), ...claim }];
  const span = { start: startOf(operands.at(-2) as Node), end: endOf(outer) };
  return shapeOf(node) === 'logical' ? [] : [{ ...replacePart(outer, span, pieces, module), ...claim }];
}

/** Proposes every stretch of the run that forms a chain, so that a sound part can stand in for the whole. */
function proposeForRun(run: Run, module: Module): Proposal[] {
  const useOfRun = lazily(() => useOf(run, module));
  const groups: Span[] = [];
  const operands = flatten(run, groups);

  const proposeForStretch = (guards: readonly RunGuard[], last: Node): Proposal[] => {
    const first = (guards[0] as RunGuard).node;
    const node = withoutParentheses(last);
    const stretch = { start: startOf(first), end: endOf(last) };
    const isWhole = first === operands[0] && last === operands.at(-1);
    // A stretch inside one pair of parentheses belongs to that run.
    if (groups.some((group) => contains(group, stretch)) || (isWhole && isUsedAsReference(run))) return [];
    const folded = fold(
      guards,
      last,
      run.operator,
      () => (last === operands.at(-1) ? useOfRun() : leftOf(run.operator, useOfRun())),
      module,
    );
    const isResult = run.operator === '&&' && !folded?.reads[0]?.ending;
    if (!folded || (isResult && throwsIfMissing(run))) return [];
    const { pieces: inner, ...claim } = folded;
    if (isWhole)
      return [
        ...proposeWithoutDefault(run, guards, last, module),
        { ...replaceExpression(run, movedTo(first, node, module, inner), shapeOf(node), module), ...claim },
      ];
    const kept = [
      { start: startOf(last), end: startOf(node) },
      ...inner,
      { start: endOf(node), end: endOf(last) },
    ];
    const moved =
      shapeOf(node) === 'chain' ? movedTo(first, node, module, inner) : movedTo(first, last, module, kept);
    const { span, pieces } = withoutPartners(stretch, moved, groups, module);
    return [{ ...replacePart(run, span, pieces, module), ...claim }];
  };

  let guards: RunGuard[] = [];
  return operands.flatMap((node) => {
    const before = guards;
    guards = guardsAfter(before, node, run.operator, module);
    return before.flatMap((_, index) => proposeForStretch(before.slice(index), node));
  });
}

/** The other side of `(a && a.id) === (b && b.id)`. */
function otherSideOf(run: Run): Node | undefined {
  const side = withWrappers(run);
  const other = readEquality(parentOf(side))?.sides.find(([own]) => own === side)?.[1];
  return other && unwrap(other);
}

/** Two sides that read alike convert as one, or not at all. */
function proposeForBothSides(left: Proposal, right: Proposal, module: Module): Proposal {
  const comparison = parentOf(withWrappers(left.node)) as Node;
  const span = spanOf(comparison);
  const pieces = [
    { start: span.start, end: left.edit.start },
    ...left.edit.pieces.filter((piece) => piece !== ';'),
    { start: left.edit.end, end: right.edit.start },
    ...right.edit.pieces,
    { start: right.edit.end, end: span.end },
  ];
  return { ...replacePart(comparison, span, pieces, module), ...joinClaims(left, right) };
}

function propose(module: Module): Proposal[] {
  const runs = module
    .nodesInFocus('LogicalExpression')
    .filter((run) => run.operator !== '??' && isWholeRun(run));
  const proposals = new Map<Node | undefined, Proposal[]>(
    runs.map((run) => [run, proposeForRun(run, module)]),
  );
  const wholeOf = (run: Node | undefined): Proposal | undefined =>
    proposals.get(run)?.find(({ node, span }) => node === run && contains(span, spanOf(node)));
  return runs.flatMap((run) => {
    const own = wholeOf(run);
    const other = own && wholeOf(otherSideOf(run));
    if (!other) return proposals.get(run) ?? [];
    return own.span.start < other.span.start ? proposeForBothSides(own, other, module) : [];
  });
}

export const transform: Transform = {
  name: 'and-chain',
  example: 'a && a.b → a?.b',
  propose,
};

export default forJscodeshift(transform);
