// Rule 1: for each value that a guard can hold, compare what the old and the new code do.
import type { Holding } from './holding.js';
import type { Claim, Ending, Guard, GuardedRead, Premise } from './model.js';
import type { Operand } from './operand.js';
import { follow, isPrimitiveMember } from './primitives.js';
import type { Outcome } from './primitives.js';
import type { Finding, Risk } from './reasons.js';
import { tellsApart } from './use.js';
import {
  ANYTHING,
  BOOLEAN,
  describeValues,
  FALSE,
  FALSY,
  FALSY_PRIMITIVE,
  falsyOfType,
  isUntypedKind,
  membersOf,
  NAN,
  NULL,
  NULLISH,
  TRUE,
  TRUTHY,
  UNDEFINED,
} from './values.js';
import type { ValueSet } from './values.js';

type HoldingOf = (operand: Operand) => Holding;
type Result = Outcome & { isFallback?: boolean };

/** The old code has no counterpart in `?.` or `??`: it is not a site. */
const NO_SITE = undefined;

const possible = ({ known, doubtful }: Holding): ValueSet => known | doubtful;

/** What the operand holds, with the evidence of the tests on it. */
function tested(holding: Holding, guards: Guard[]): Holding {
  let { known, doubtful } = holding;
  // Nothing tested the end of the chain before, and now `??` will.
  if (guards.length === 0) known |= holding.latent;
  for (const { passes } of guards.filter(({ isWritten }) => isWritten)) {
    if (passes !== TRUTHY) {
      known |= (ANYTHING & ~passes) | holding.latent;
    } else if ((holding.known & FALSY) === 0) {
      // Nobody tests what cannot be falsy. `true` and `'a'` may be a boolean or a string, narrowed too far.
      doubtful |= NULLISH;
      known |= holding.kinds.reduce((set, kind) => set | (falsyOfType(kind) & FALSY_PRIMITIVE), 0);
    }
  }
  return { ...holding, known, doubtful: doubtful & ~known };
}

/** The values that equal the undefined of a chain that stopped early. */
const missingFor = ({ isStrict }: { isStrict: boolean }): ValueSet => (isStrict ? UNDEFINED : NULLISH);

/** A guard that failed never passes on the word of a type. */
function judgeComparison({ ending }: GuardedRead, holdingOf: HoldingOf): Finding[] | undefined {
  if (ending?.kind !== 'equality' || ending.other.isLiteral) return [];
  const { operand, certain = ANYTHING, owners } = ending.other;
  const missing = missingFor(ending);
  if (!(certain & missing) || holdingOf(operand).isConstant) return [];
  const isDeclaredMissing =
    holdingOf(operand).declared & missing || owners.some((owner) => holdingOf(owner).declared & NULLISH);
  if (isDeclaredMissing) return NO_SITE;
  const read = owners.length > 0 ? ' It would also be read where the guard fails.' : '';
  const message = `If ${operand.name} is ever ${describeValues(missing)}, a failed guard would count as a match.${read}`;
  return [{ reason: 'compare', message }];
}

function end(values: ValueSet, ending: Ending | undefined, holdingOf: HoldingOf): ValueSet {
  if (!ending) return values;
  if (ending.kind === 'test')
    return (values & ending.mayHold ? TRUE : 0) | (values & ending.mayFail ? FALSE : 0);
  const { operand, certain = ANYTHING, isLiteral } = ending.other;
  // That any other comparand is there is the business of `judgeComparison`.
  const other = isLiteral ? certain : possible(holdingOf(operand)) & certain & ~missingFor(ending);
  const mayBeEqual = ending.isStrict ? values & other : values & ~NULLISH || other & NULLISH;
  return mayBeEqual ? BOOLEAN : ending.isNegated ? TRUE : FALSE;
}

function oldResult(member: ValueSet, stopper: Guard | undefined, { fallback }: GuardedRead): Result {
  const otherwise = stopper?.otherwise ?? 'itself';
  if (otherwise === 'fallback') return { values: ANYTHING, ...fallback, isFallback: true };
  return { values: otherwise === 'itself' ? member : otherwise };
}

function newResult(member: ValueSet, depth: number, read: GuardedRead, holdingOf: HoldingOf): Result {
  const chain = follow(member, read.steps.slice(depth));
  if (chain.hasEffects) return chain;
  if (!read.fallback || (chain.values & NULLISH) === 0)
    return { values: end(chain.values, read.ending, holdingOf) };
  if (chain.values & ~NULLISH) return { values: ANYTHING, hasEffects: true };
  return { ...read.fallback, isFallback: true };
}

interface Difference {
  risk: Risk;
  members: ValueSet;
  before: ValueSet;
  after: ValueSet;
}

/** Replacing NaN is nearly always meant; replacing 0, '' or false often is not. */
function lossOf(members: ValueSet): string {
  const [lost] = membersOf(members & ~NAN);
  return lost ? ` This may be a bug: ${describeValues(lost)} is lost.` : '';
}

function explain({ risk, members, before, after }: Difference, name: string, isDefault: boolean): string {
  const values = describeValues(members);
  switch (risk) {
    case 'untyped':
      return `The types do not say that ${name} is never ${values}.`;
    case 'result':
      return `When ${name} is ${values}, the result would be ${describeValues(after)} instead of ${describeValues(before)}, and the code around it can tell.`;
    case 'falsy':
      if (!isDefault) return `When ${name} is ${values}, the guard stops here, but ?. would go on.`;
      return `When ${name} is ${values}, the default replaces it, and with ?? it would not.${lossOf(members)}`;
    default:
      return `When ${name} is ${values}, ?? would take the other branch.`;
  }
}

function judgeDepth(
  read: GuardedRead,
  depth: number,
  operand: Operand,
  holdingOf: HoldingOf,
): Finding[] | undefined {
  const guards = read.guards.filter((guard) => guard.depth === depth);
  const holding = tested(holdingOf(operand), guards);
  const isWhole = depth === read.steps.length;
  // `name || 'x'` on a plain string or boolean is not about null at all.
  if (isWhole && guards[0]?.passes === TRUTHY && (possible(holding) & NULLISH) === 0) return NO_SITE;

  // An untyped guard is taken to hold an object, unless the file shows that it may not.
  const mayAssume =
    !holding.isUntyped || !(holding.known & FALSY_PRIMITIVE || isPrimitiveMember(read.steps[depth]));

  const differences = new Map<Risk, Difference>();
  for (const member of membersOf(possible(holding) & FALSY)) {
    const stopper = guards.find(({ passes }) => !(passes & member));
    // What gets past is read on in the same way, or threw where `?.` now gives undefined.
    if (!stopper && !isWhole) continue;
    const before = oldResult(member, stopper, read);
    const after = newResult(member, depth, read, holdingOf);
    if (before.isFallback && after.isFallback) continue;
    const isNullish = (member & NULLISH) !== 0;
    if (isNullish && !read.fallback && after.values & (before.values & TRUTHY ? FALSY : TRUTHY))
      return NO_SITE;
    const seenBy =
      before.hasEffects || after.hasEffects ? 'effect' : tellsApart(read.use, before.values, after.values);
    if (!seenBy) continue;

    const onlyResultDiffers =
      !read.fallback && (isNullish || (after.values === UNDEFINED && seenBy !== 'effect'));
    let risk: Risk = onlyResultDiffers ? 'result' : isNullish ? 'null' : 'falsy';
    if (mayAssume && holding.doubtful & member) {
      const isNullToUndefined =
        seenBy === 'escape' && risk === 'result' && before.values === NULL && after.values === UNDEFINED;
      if (isNullish ? isNullToUndefined : !isWhole) risk = 'untyped';
    }
    const earlier = differences.get(risk) ?? { members: 0, before: 0, after: 0 };
    differences.set(risk, {
      risk,
      members: earlier.members | member,
      before: earlier.before | before.values,
      after: earlier.after | after.values,
    });
  }
  return [...differences.values()].map((difference) => ({
    reason: difference.risk,
    message:
      holding.isUntyped && isWhole && difference.risk === 'falsy' && !(difference.members & holding.known)
        ? `${operand.name} is untyped, so it may be 0, '' or false, which ?? would not replace.`
        : explain(difference, operand.name, isWhole),
  }));
}

function judgeRead(read: GuardedRead, holdingOf: HoldingOf): (Finding[] | undefined)[] {
  const operands = new Map(read.result ? [[read.steps.length, read.result]] : []);
  // The first test of a prefix sees its type before the others have narrowed it.
  for (const { depth, operand } of read.guards.toReversed()) operands.set(depth, operand);
  return [...operands]
    .sort(([a], [b]) => a - b)
    .map(([depth, operand]) => judgeDepth(read, depth, operand, holdingOf));
}

function judgePremise(
  { operand, holdsFor, ifUntyped, ifFalse }: Premise,
  holdingOf: HoldingOf,
): Finding[] | undefined {
  const { kinds, isUntyped, isIndexed } = holdingOf(operand);
  const typedKinds = kinds.filter((kind) => !isUntypedKind(kind));
  const isFalse = holdsFor === 'declared' ? isIndexed : typedKinds.some((kind) => !holdsFor.includes(kind));
  if (isFalse) return ifFalse && [ifFalse];
  return isUntyped ? ifUntyped && [ifUntyped] : [];
}

/** Every way in which the rewrite may differ. Empty means proved; undefined, that this is no site. */
export function judge(claim: Claim, holdingOf: HoldingOf): Finding[] | undefined {
  const verdicts = [
    ...claim.reads.flatMap((read) => [...judgeRead(read, holdingOf), judgeComparison(read, holdingOf)]),
    ...(claim.premises ?? []).map((premise) => judgePremise(premise, holdingOf)),
    claim.findings ?? [],
  ];
  return verdicts.includes(NO_SITE) ? NO_SITE : verdicts.flatMap((findings) => findings ?? []);
}
