// The judge's half of the grade exact: it finds no difference even if every operand can hold every value.
import type { Holding } from './holding.js';
import { judge } from './judge.js';
import type { Claim, GuardedRead } from './model.js';
import type { Operand } from './operand.js';
import { isNoSite } from './reasons.js';
import { nearbyUse } from './use.js';
import { ANYTHING, NULLISH } from './values.js';

const anyValue = ({ evident = ANYTHING }: Operand): Holding => ({
  known: evident,
  doubtful: 0,
  isUntyped: true,
  isIndexed: false,
  kinds: [],
});

/** In `a !== undefined && a.b`, null gets past and throws. The other grades let `a?.b` give undefined there. */
const threwOnMissing = ({ guards, steps }: GuardedRead): boolean =>
  guards.some(
    ({ depth }) =>
      depth < steps.length &&
      guards.reduce((past, guard) => (guard.depth === depth ? past & guard.passes : past), NULLISH) !== 0,
  );

/** What the syntax of the site and its statement shows about the result, the calls and the throws, for every value. */
export function judgeForEveryValue(claim: Claim): 'same' | 'loses a TypeError' | 'may differ' {
  const { reads, premises = [], findings, isInexact, losesTypeError } = claim;
  const comparesWithUnknown = ({ ending }: GuardedRead): boolean =>
    ending?.kind === 'equality' && !ending.other.isLiteral && !ending.other.isLiteralConstant;
  // Whether `a?.b > 0` compiles has no bearing on what it does.
  const hasPremises = premises.some(({ holdsFor }) => holdsFor !== 'orderable');
  if (isInexact || hasPremises || reads.some(comparesWithUnknown)) return 'may differ';
  const nearby = reads.map((read) => ({ ...read, use: nearbyUse(read.use) }));
  const verdict = judge({ reads: nearby, findings }, anyValue);
  if (isNoSite(verdict) || verdict.length > 0) return 'may differ';
  return losesTypeError || reads.some(threwOnMissing) ? 'loses a TypeError' : 'same';
}
