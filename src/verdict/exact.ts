// The grade exact: the judge finds no difference even if every operand can hold every value.
import type { Holding } from './holding.js';
import { judge } from './judge.js';
import type { Claim, GuardedRead } from './model.js';
import type { Operand } from './operand.js';
import { HANDED_ON } from './use.js';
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

/** Whether the syntax of the site and its statement shows the same result, calls and throws for every value. */
export function isExact({ reads, premises = [], findings, isInexact }: Claim): boolean {
  const needsMore = (read: GuardedRead): boolean =>
    threwOnMissing(read) || (read.ending?.kind === 'equality' && !read.ending.other.isLiteral);
  // Whether `a?.b > 0` compiles has no bearing on what it does.
  if (isInexact || reads.some(needsMore) || premises.some(({ holdsFor }) => holdsFor !== 'orderable'))
    return false;
  const nearby = reads.map((read) => (read.use.isFollowed ? { ...read, use: HANDED_ON } : read));
  return judge({ reads: nearby, findings }, anyValue)?.length === 0;
}
