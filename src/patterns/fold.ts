// Some guards and the operand after them, as that operand alone: `a && a.b && a.b.c` as `a?.b?.c`.
import type { Piece } from '../edit/edited-text.js';
import { withOptionalLinks } from '../edit/optional-links.js';
import { Limit } from '../support/measures.js';
import {
  closest,
  endOf,
  isCall,
  isFunction,
  isWrapper,
  operandsOf,
  startOf,
  withoutParentheses,
} from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import { isInert } from '../syntax/effects.js';
import type { Module } from '../syntax/module.js';
import { readReference, sameExpression, startsWith } from '../syntax/reference.js';
import type { Reference } from '../syntax/reference.js';
import { joinClaims } from '../verdict/model.js';
import type { Claim, Guard, Premise } from '../verdict/model.js';
import { isOnlyTested } from '../verdict/use.js';
import type { Use } from '../verdict/use.js';
import { ANYTHING, FALSE, FALSY, TRUE } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import { asCallable, checkToGoOn, isGuard } from './checks.js';
import type { Check } from './checks.js';
import { readEnd } from './endings.js';
import { guardedChain } from './guarded-chain.js';
import { evidentValues } from './literals.js';
import type { Proposal } from './proposal.js';

/** One operand of a run. Its check holds when the run goes on past it. */
export interface RunGuard {
  node: Node;
  check: Check;
  reference: Reference;
}

export interface Folded extends Claim, Pick<Proposal, 'narrowsByCall'> {
  /** The code of the operand, without its parentheses. */
  pieces: Piece[];
}

/** A chain with more guards than this is converted over several passes. */
const MAX_GUARDS = new Limit(12, 'guards of a chain in one pass');
const MAX_ALTERNATIVES = new Limit(4, 'alternatives after a guard');

/** The guards that lead up to the operand after this one. */
export function guardsAfter(
  guards: readonly RunGuard[],
  node: Node,
  operator: string,
  module: Module,
): RunGuard[] {
  const check = asCallable(checkToGoOn(node, operator, module), module);
  if (!isGuard(check) || evidentValues(check.subject, module) !== undefined) return [];
  const reference = readReference(check.subject);
  const previous = guards.at(-1);
  const goesOn =
    previous &&
    startsWith(reference, previous.reference, module) &&
    !MAX_GUARDS.isExceededBy(guards.length + 1);
  return [...(goesOn ? guards : []), { node, check, reference }];
}

const isArgument = (subject: Node, operand: Node): boolean => {
  const call = closest(subject, isCall);
  return call !== undefined && startOf(call) >= startOf(operand);
};

/** What a test in `if (a && b) …` narrows ends with the statement. Any other may narrow the rest of its function. */
function narrowedBy(operand: Node, { program }: Module): Node {
  const isConjunction = (node: Node): boolean =>
    node.type === 'ParenthesizedExpression' || (node.type === 'LogicalExpression' && node.operator === '&&');
  const user = closest(operand, (node) => !isConjunction(node));
  return user?.type === 'IfStatement' && !user.alternate ? user : (closest(operand, isFunction) ?? program);
}

const isMentionedAfter = (subject: Node, operand: Node, module: Module): boolean =>
  module.text
    .slice(endOf(operand), endOf(narrowedBy(operand, module)))
    .split(module.textOf(subject))
    .slice(1)
    .some((rest) => /^\s*[.[(,);]/.test(rest));

/** Whether a test for null stops nothing that a later one, of the same value, lets through. */
const isImplied = ({ check }: RunGuard, later: Check, module: Module): boolean =>
  [check, later].every(({ kind }) => kind === 'nullish' || kind === 'typeof') &&
  isGuard(later) &&
  (later.holds & ~check.holds) === 0 &&
  isInert(check.subject) &&
  sameExpression(check.subject, later.subject, module);

function foldOne(
  guards: readonly RunGuard[],
  node: Node,
  operator: string,
  useOfResult: () => Use,
  module: Module,
): Folded | undefined {
  const first = guards[0] as RunGuard;
  const end = readEnd(withoutParentheses(node), first.reference, module);
  const reference = end && readReference(end.subject);
  if (!reference) return undefined;
  // In `a && a.b !== undefined && a.b != null`, the last test does the work of the one before it.
  const needed = guards.filter((guard) => !isImplied(guard, checkToGoOn(node, operator, module), module));
  const deepest = needed.at(-1);
  if (!deepest || reference.links.length <= deepest.reference.links.length) return undefined;
  const otherwise = ({ kind }: Check): Guard['otherwise'] =>
    operator === '||' ? TRUE : kind === 'value' ? 'itself' : FALSE;
  const chain = guardedChain(
    needed.map(({ check }) => check),
    reference,
    otherwise,
    module,
  );
  if (!chain) return undefined;
  const use = useOfResult();
  // `a?.b as T` would hide from the compiler that the result may be undefined.
  if (isWrapper(withoutParentheses(node)) && !isOnlyTested(use)) return undefined;
  // Flow orders nothing that may be undefined either, and is not asked.
  if (end.isOrdering && module.isFlow) return undefined;
  const ordered = end.isOrdering && module.language !== 'js' ? chain.guards : [];
  return {
    pieces: withOptionalLinks(node, chain.links, chain.optional, module),
    reads: [{ steps: chain.steps, guards: chain.guards, ending: end.ending, use }],
    premises: [
      ...chain.premises,
      ...ordered.map(({ operand }): Premise => ({ operand, holdsFor: 'orderable' })),
    ],
    findings: [...chain.findings, ...(end.findings ?? [])],
    isInexact: end.isInexact,
    losesTypeError: chain.losesTypeError,
    narrowsByCall: isArgument(end.subject, node) && isMentionedAfter(first.check.subject, node, module),
  };
}

/**
 * `(a && a.b === 1) || false`, as `a?.b === 1`. Undefined unless the chain ends in a test, which gives false by itself.
 * @param replaced The values of a failed guard that become false.
 */
export function orFalse(folded: Folded, replaced: ValueSet): Folded | undefined {
  if (!folded.reads.every(({ ending }) => ending)) return undefined;
  const withDefault = (guard: Guard): Guard[] => {
    if (guard.otherwise !== 'itself') return [guard];
    if (replaced === FALSY) return [{ ...guard, otherwise: FALSE }];
    return [{ ...guard, passes: ANYTHING & ~replaced, isWritten: false, otherwise: FALSE }, guard];
  };
  return {
    ...folded,
    reads: folded.reads.map((read) => ({ ...read, guards: read.guards.flatMap(withDefault) })),
  };
}

/** `a && (a.t === 1 || a.t === 2)` takes the guard into each alternative. */
export function fold(
  guards: readonly RunGuard[],
  last: Node,
  operator: string,
  useOfResult: () => Use,
  module: Module,
): Folded | undefined {
  const node = withoutParentheses(last);
  if (node.type !== 'LogicalExpression') return foldOne(guards, node, operator, useOfResult, module);
  const alternatives = operandsOf(node);
  const isRepeatable = guards.every(({ check }) => isInert(check.subject));
  if (
    node.operator === '??' ||
    node.operator === operator ||
    MAX_ALTERNATIVES.isExceededBy(alternatives.length) ||
    !isRepeatable
  )
    return undefined;
  const parts: Folded[] = [];
  const pieces: Piece[] = [];
  let done = startOf(node);
  for (const alternative of alternatives) {
    const part = foldOne(guards, alternative, operator, useOfResult, module);
    if (!part?.reads[0]?.ending) return undefined;
    parts.push(part);
    pieces.push({ start: done, end: startOf(alternative) }, ...part.pieces);
    done = endOf(alternative);
  }
  // A call in one alternative may clear what was guarded. The next one threw then, and with its own `?.` it does not.
  const losesTypeError = !alternatives.slice(0, -1).every(isInert);
  return {
    ...joinClaims(...parts, { reads: [], losesTypeError }),
    pieces,
    narrowsByCall: parts.some(({ narrowsByCall }) => narrowsByCall),
  };
}
