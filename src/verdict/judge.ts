// Rule 1: for each value that a guard can hold, compare what the old and the new code do.
import { inUse } from './holding.js';
import type { Holding } from './holding.js';
import type { Claim, Ending, Guard, GuardedRead } from './model.js';
import type { Operand } from './operand.js';
import { judgePremise } from './premises.js';
import { follow } from './primitives.js';
import type { Evaluation } from './primitives.js';
import { isNoSite, throwingArithmetic } from './reasons.js';
import type { Finding, Risk, Verdict } from './reasons.js';
import { HANDED_ON, isOnlyTested, isUnused, joinUses, tellsApart } from './use.js';
import type { Use } from './use.js';
import {
  ANYTHING,
  BOOLEAN,
  FALSE,
  FALSY,
  FALSY_PRIMITIVE,
  eachValueIn,
  NULL,
  NULLISH,
  TRUE,
  TRUTHY,
  UNDEFINED,
} from './values.js';
import type { ValueSet } from './values.js';
import { findingOf, matchMessage } from './wording.js';
import type { Difference } from './wording.js';

type HoldingOf = (operand: Operand) => Holding;
type Result = Evaluation & { isFallback?: boolean };

/** How a difference shows: by a test in this file, by being handed on, or by a call or a throw. */
type SeenBy = 'test' | 'escape' | 'effect';

const possible = ({ known, doubtful }: Holding): ValueSet => known | doubtful;

/** The values that equal the undefined of a chain that stopped early. */
const missingFor = ({ isStrict }: { isStrict: boolean }): ValueSet => (isStrict ? UNDEFINED : NULLISH);

const declaredIn = ({ declared = 0, isLax }: Holding): ValueSet => (isLax ? 0 : declared);

/** `a?.b === c` is true for a missing `a` if `c` is undefined. A type's word that it is not does not count: the syntax must show it. */
function judgeComparison({ ending }: GuardedRead, holdingOf: HoldingOf): Verdict {
  if (ending?.kind !== 'equality' || ending.other.isLiteral) return [];
  const { operand, certain = ANYTHING, owners, isUnderFixedName, isGlobal, mayThrow } = ending.other;
  if (mayThrow && holdingOf(operand).kinds.join() !== 'number') return [throwingArithmetic(operand.name)];
  const missing = missingFor(ending);
  if (!(certain & missing) || (isUnderFixedName && holdingOf(operand).isConstant)) return [];
  const isDeclaredMissing =
    declaredIn(holdingOf(operand)) & missing ||
    owners.some((owner) => declaredIn(holdingOf(owner)) & NULLISH);
  if (isDeclaredMissing)
    return { noSite: `${operand.name} can be missing too, and would then match a failed guard` };
  const read = isGlobal
    ? ' It would also be read where the guard fails, and throws if that global does not exist.'
    : owners.length > 0
      ? ' It would also be read where the guard fails.'
      : '';
  const message = matchMessage(operand.name, missing) + read;
  return [{ reason: 'compare', message }];
}

/** What the test at the end of a chain, such as `=== 1` or `!`, makes of the chain's values. */
function afterEnding(values: ValueSet, ending: Ending | undefined, holdingOf: HoldingOf): ValueSet {
  if (!ending) return values;
  if (ending.kind === 'test')
    return (values & ending.mayHold ? TRUE : 0) | (values & ending.mayFail ? FALSE : 0);
  const { operand, certain = ANYTHING, isLiteral } = ending.other;
  // That any other comparand is there is the business of `judgeComparison`.
  const other = isLiteral ? certain : possible(holdingOf(operand)) & certain & ~missingFor(ending);
  const mayBeEqual = ending.isStrict ? values & other : values & ~NULLISH || other & NULLISH;
  return mayBeEqual ? BOOLEAN : ending.isNegated ? TRUE : FALSE;
}

function oldResult(single: ValueSet, stopper: Guard | undefined, { fallback }: GuardedRead): Result {
  const otherwise = stopper?.otherwise ?? 'itself';
  if (otherwise === 'fallback') return { values: ANYTHING, ...fallback, isFallback: true };
  return { values: otherwise === 'itself' ? single : otherwise };
}

function newResult(single: ValueSet, depth: number, read: GuardedRead, holdingOf: HoldingOf): Result {
  const chain = follow(single, read.steps.slice(depth));
  if (chain.hasEffects) return chain;
  if (!read.fallback || (chain.values & NULLISH) === 0)
    return { values: afterEnding(chain.values, read.ending, holdingOf) };
  if (chain.values & ~NULLISH) return { values: ANYTHING, hasEffects: true };
  return { ...read.fallback, isFallback: true };
}

/** `Object.keys(a)?.length`, and `a ?? undefined` where `a` is never null. */
function doesNothing(
  { guards, fallback }: GuardedRead,
  operand: Operand,
  values: ValueSet,
  isWhole: boolean,
): boolean {
  if (operand.isNeverMissing) return true;
  const isAlone = guards.every(({ depth }) => depth === guards[0]?.depth);
  const given = isWhole && (isAlone || fallback?.values === UNDEFINED) ? (fallback?.values ?? 0) : 0;
  return (given === UNDEFINED || given === NULL) && (values & NULLISH & ~given) === 0;
}

/** Whether an unknown value is taken to be none of the falsy primitives that nothing suggests. */
function assumesNoPrimitive(
  { use, ending }: GuardedRead,
  { known, declared }: Holding,
  isWhole: boolean,
): boolean {
  // In `a || d`, only a type can support that.
  if (isWhole) return ((declared ?? FALSY) & FALSY_PRIMITIVE) === 0;
  // Guess: if `s` is `''` somewhere, `s && s.trim()` may meet 0 too. A test such as `s && s.endsWith('.js')` is let through.
  return declared !== undefined || !(known & FALSY_PRIMITIVE) || ending !== undefined || isOnlyTested(use);
}

/** One prefix of a chain. In `a && a.b && a.b.c`, the prefixes that guards test are `a` and `a.b`. */
interface Prefix {
  read: GuardedRead;
  holding: Holding;
  /** It is the whole chain, and so meets the default: the `a` of `a || d`. */
  isWhole: boolean;
}

/** The risk that a user would have to accept, where the old and the new code differ for one value of a prefix. */
function riskOf(single: ValueSet, before: Result, after: Result, seenBy: SeenBy, prefix: Prefix): Risk {
  const { read, holding, isWhole } = prefix;
  const isNullish = (single & NULLISH) !== 0;
  const onlyResultDiffers =
    !read.fallback && (isNullish || (after.values === UNDEFINED && seenBy !== 'effect'));
  const risk: Risk = onlyResultDiffers ? 'result' : isNullish ? 'null' : 'falsy';
  if (!(holding.doubtful & single)) return risk;

  // Nothing shows that the value occurs, and nothing rules it out. The grade untyped takes two such chances:
  // that nobody tells the null of `return a && a.b` from undefined, and that the `f` of `if (f) f()` is not 0.
  const isNullToUndefined =
    seenBy === 'escape' && risk === 'result' && before.values === NULL && after.values === UNDEFINED;
  if (isNullish ? isNullToUndefined || holding.isNeverMissing : assumesNoPrimitive(read, holding, isWhole))
    return 'untyped';
  return risk === 'falsy' && isWhole && read.fallback?.showsKind ? 'default' : risk;
}

/**
 * Compares the old and the new code for each falsy value of one prefix. A truthy value gets past both in the same way.
 *
 * Take `return name && name.length`, where `name` is `string | null`. The prefix is `name`, and it can hold:
 *
 * - null. The guard stops it, and the old code gives null. `name?.length` gives undefined. The caller gets
 *   the result and could tell, so that is the risk `result`.
 * - `''`. The guard stops it, and the old code gives `''`. The new code goes on, and `''.length` is 0:
 *   the risk `falsy`.
 *
 * In `if (name && name.length)` the results are the same four, but an `if` sees only that all are falsy. No risk is left.
 */
function judgeDepth(read: GuardedRead, depth: number, operand: Operand, holdingOf: HoldingOf): Verdict {
  const guards = read.guards.filter((guard) => guard.depth === depth);
  const holding = inUse(holdingOf(operand), guards, read.steps.slice(depth));
  const isWhole = depth === read.steps.length;
  // `name || 'x'` on a plain string or boolean is not about null at all.
  if (isWhole && guards[0]?.passes === TRUTHY && (possible(holding) & NULLISH) === 0)
    return {
      noSite: `${operand.name} is never null or undefined by its type, so ?? would never give the default`,
    };
  if (guards[0]?.isWritten && doesNothing(read, operand, possible(holding), isWhole))
    return { noSite: `?. or ?? would do nothing after ${operand.name}` };

  const differences = new Map<Risk, Difference>();
  for (const single of eachValueIn((possible(holding) & FALSY) | NULLISH)) {
    const stopper = guards.find(({ passes }) => !(passes & single));
    // In `a !== undefined && a.b`, 0 gets past and is read in the same way. Null throws, where `?.` gives undefined.
    if (!stopper && !isWhole) continue;
    const before = oldResult(single, stopper, read);
    const after = newResult(single, depth, read, holdingOf);
    if (before.isFallback && after.isFallback) continue;
    // `a && a.b !== 1` is falsy for a missing `a`, and `a?.b !== 1` is true. No type makes that a rewrite to offer.
    const flips = after.values & (before.values & TRUTHY ? FALSY : TRUTHY);
    if (single & NULLISH && !read.fallback && flips && !isUnused(read.use))
      return {
        noSite: `for a missing ${operand.name}, ?. would turn the result from true to false, or the other way`,
      };
    if (!(possible(holding) & single)) continue;
    const seenBy =
      before.hasEffects || after.hasEffects ? 'effect' : tellsApart(read.use, before.values, after.values);
    if (!seenBy) continue;

    const risk = riskOf(single, before, after, seenBy, { read, holding, isWhole });
    const earlier = differences.get(risk) ?? { differing: 0, before: 0, after: 0 };
    differences.set(risk, {
      risk,
      differing: earlier.differing | single,
      before: earlier.before | before.values,
      after: earlier.after | after.values,
    });
  }
  // `default` is the guess that no falsy value arrives. One that is shown to arrive puts an end to it.
  if (differences.has('falsy')) differences.delete('default');
  return [...differences.values()].map((difference) =>
    findingOf(difference, operand, holding, isWhole ? read.fallback : undefined),
  );
}

function judgeRead(read: GuardedRead, holdingOf: HoldingOf): Verdict[] {
  const operands = new Map(read.result ? [[read.steps.length, read.result]] : []);
  // The first test of a prefix sees its type before the others have narrowed it.
  for (const { depth, operand } of read.guards.toReversed()) operands.set(depth, operand);
  const judgeFor = (use: Use): Verdict[] =>
    [...operands]
      .sort(([a], [b]) => a - b)
      .map(([depth, operand]) => judgeDepth({ ...read, use }, depth, operand, holdingOf));

  const doubted = read.use.lists?.filter((list) => holdingOf(list).isList !== true) ?? [];
  if (doubted.length === 0) return judgeFor(read.use);
  const ifHandedOn = judgeFor(joinUses(read.use, HANDED_ON));
  const isAssumed =
    ifHandedOn.some((verdict) => !isNoSite(verdict) && verdict.length > 0) &&
    doubted.every((list) => holdingOf(list).isList === undefined);
  if (!isAssumed) return ifHandedOn;
  const message = `The types do not say that ${doubted[0]?.name} is an array, which only tests what its callback gives.`;
  return [...judgeFor(read.use), [{ reason: 'untyped', message }]];
}

export function judge(claim: Claim, holdingOf: HoldingOf): Verdict {
  const verdicts = [
    ...claim.reads.flatMap((read) => [...judgeRead(read, holdingOf), judgeComparison(read, holdingOf)]),
    ...(claim.premises ?? []).map((premise) => judgePremise(premise, holdingOf)),
    claim.findings ?? [],
  ];
  return verdicts.find(isNoSite) ?? (verdicts as Finding[][]).flat();
}
