// A difference between the old and the new code, as a sentence.
import type { Holding } from './holding.js';
import type { Fallback } from './model.js';
import type { Operand } from './operand.js';
import type { Finding, Risk } from './reasons.js';
import { describeValues, FALSE, membersOf, TRUE, TRUTHY, ZERO } from './values.js';
import type { ValueSet } from './values.js';

export interface Difference {
  risk: Risk;
  /** The values of the operand for which the results differ, and those results. */
  members: ValueSet;
  before: ValueSet;
  after: ValueSet;
}

/** As in `volume || 50`. An empty text is nearly always meant to be replaced, and `a || b` on booleans is logic. */
function lostBy(
  { members }: Difference,
  { isStored }: Operand,
  { declared = 0, kinds }: Holding,
  { values }: Fallback,
): ValueSet {
  const lost =
    kinds.join() === 'number' && values & TRUTHY
      ? ZERO
      : kinds.join() === 'boolean' && values === TRUE
        ? FALSE
        : 0;
  return isStored ? lost & declared & members : 0;
}

/** The values that are known to occur, with the source of one that the type does not show. */
function occurring(members: ValueSet, { known, declared = 0, originOf }: Holding): string {
  const [hidden] = membersOf(members & known & ~declared);
  const origin = hidden && originOf?.(hidden);
  const values = members & known || members;
  if (!hidden || !origin) return describeValues(values);
  return `${describeValues(values)} (${values === hidden ? '' : `${describeValues(hidden)} `}from ${origin})`;
}

function explain(
  { risk, members, before, after }: Difference,
  name: string,
  holding: Holding,
  isDefault: boolean,
): string {
  const isKnown = (members & holding.known) !== 0;
  const doubt =
    holding.declared === undefined
      ? `${name} is untyped`
      : `Nothing checks that ${name} is what its type says`;
  const when = (): string =>
    isKnown
      ? `When ${name} is ${occurring(members, holding)},`
      : `${doubt}. If it is ${describeValues(members)},`;
  switch (risk) {
    case 'untyped':
      if (holding.declared !== undefined) return `${doubt}, so it could be ${describeValues(members)}.`;
      return `The types do not say that ${name} is never ${describeValues(members)}.`;
    case 'result': {
      const old = describeValues(before & holding.known & members || before);
      return `${when()} the result would be ${describeValues(after)} instead of ${old}, and the code around it can tell.`;
    }
    case 'default':
    case 'falsy':
      if (!isDefault) return `${when()} the guard stops here, but ?. would go on.`;
      if (!isKnown) return `${doubt}, so it may be 0, '' or false, which ?? would not replace.`;
      return `${when()} the default replaces it, and with ?? it would not.`;
    default:
      return `${when()} ?? would take the other branch.`;
  }
}

/** @param fallback The default that takes the operand's place, if it is the operand that gets one. */
export function findingOf(
  difference: Difference,
  operand: Operand,
  holding: Holding,
  fallback: Fallback | undefined,
): Finding {
  const { risk: reason } = difference;
  const message = explain(difference, operand.name, holding, fallback !== undefined);
  const lost = fallback && reason === 'falsy' ? lostBy(difference, operand, holding, fallback) : 0;
  return lost
    ? { reason, message: `${message} This may be a bug: ${describeValues(lost)} is lost.`, mayBeBug: true }
    : { reason, message };
}
