// A difference between the old and the new code, as a sentence.
import { groupBy } from '../support/group-by.js';
import type { Holding } from './holding.js';
import type { Fallback } from './model.js';
import type { Operand } from './operand.js';
import type { Finding, Risk } from './reasons.js';
import { describeValues, FALSE, eachValueIn, NULLISH, TRUE, TRUTHY, ZERO } from './values.js';
import type { ValueSet } from './values.js';

export interface Difference {
  risk: Risk;
  /** The values of the operand for which the results differ, and those results. */
  differing: ValueSet;
  before: ValueSet;
  after: ValueSet;
}

/** As in `volume || 50`. An empty text is nearly always meant to be replaced, and `a || b` on booleans is logic. */
function lostBy(
  { differing }: Difference,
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
  return isStored ? lost & declared & differing : 0;
}

/** "When" states that a type admits the values, or that one is traced to the operand. What only a guess supports gets an "If". */
function occurring(differing: ValueSet, name: string, holding: Holding): string {
  const { known, declared = 0, isLax, originOf } = holding;
  const values = differing & known;
  const stated = values & declared & (isLax ? ~NULLISH : values);
  const origins = eachValueIn(values & ~stated).map((single) => ({ single, origin: originOf?.(single) }));
  const traced = origins.filter(({ origin }) => origin?.isGuess === false);
  const facts = traced.reduce((set, { single }) => set | single, stated);
  const { single = 0, origin } = (facts ? traced[0] : origins.find((other) => other.origin)) ?? {};
  const subject = `${name} is ${describeValues(facts || values)}`;
  const which = (facts || values) === single || origin?.outsideSource ? '' : `${describeValues(single)} `;
  const source = origin?.outsideSource ? `${origin.outsideSource} at ${origin.place}` : origin?.place;
  if (facts)
    return `When ${subject}${origin && (origin.outsideSource ?? !origin.isOnSameLine) ? ` (${which}from ${source})` : ''},`;
  if (origin?.isByName)
    return `If ${subject}, as a property of the same name may be (${which}from ${source}),`;
  if (origin && !origin.isOnSameLine) return `If ${subject}, as it may be (${which}from ${source}),`;
  return isLax && values & NULLISH
    ? `If ${subject}, as anything may be without strictNullChecks,`
    : `If ${subject},`;
}

/** Why nothing rules the values out, with the hole that a user could close. */
function doubtAbout(differing: ValueSet, name: string, { declared, originOf }: Holding): string {
  const origin = eachValueIn(differing)
    .map((single) => originOf?.(single))
    .find((other) => other?.hole);
  const hole = origin && `${origin.hole} at ${origin.place}`;
  if (declared === undefined) return `${name} is untyped${hole ? ` (${hole})` : ''}`;
  return hole
    ? `${name} can come unchecked from ${hole}`
    : `${name} is tested here for what its type rules out`;
}

function waysOf(
  { differing }: Difference,
  name: string,
  { originOf }: Holding,
): ReturnType<NonNullable<Finding['ways']>> {
  const byWay = groupBy(
    eachValueIn(differing).map((single) => [originOf?.(single)?.way().join('\n'), single]),
  );
  return [...byWay].map(([way, own]) => {
    const { hole, isGuess } = originOf?.(own[0] as ValueSet) ?? {};
    const values = describeValues(own.reduce((set, single) => set | single));
    const how = hole ? `could be ${values}, from ${hole}` : `${isGuess ? 'may' : 'can'} be ${values}`;
    return [`${name} ${how}`, way.split('\n')];
  });
}

/** How the messages end. A list of sites says each once, and gives a site only its own part. */
const ENDINGS = {
  isSeen: 'and the code around it can tell.',
  goesOn: 'the guard stops here, but ?. would go on.',
  mayBeFalsy: "so it may be 0, '' or false, which ?? would not replace.",
  isReplaced: 'the default replaces it, and with ?? it would not.',
  branches: '?? would take the other branch.',
  matches: 'a failed guard would count as a match.',
};

/** A message without the endings that it shares with many others. */
export const ownPartOf = (message: string): string =>
  Object.values(ENDINGS).reduce((text, ending) => text.replaceAll(`, ${ending}`, '.'), message);

export const matchMessage = (name: string, missing: ValueSet): string =>
  `If ${name} is ever ${describeValues(missing)}, ${ENDINGS.matches}`;

function explain(
  { risk, differing, before, after }: Difference,
  name: string,
  holding: Holding,
  isDefault: boolean,
): string {
  const isKnown = (differing & holding.known) !== 0;
  const doubt = (): string => doubtAbout(differing, name, holding);
  const when = (): string =>
    isKnown ? occurring(differing, name, holding) : `${doubt()}. If it is ${describeValues(differing)},`;
  switch (risk) {
    case 'untyped':
      return `${doubt()}, so it could be ${describeValues(differing)}.`;
    case 'result': {
      const old = describeValues(before & holding.known & differing || before);
      return `${when()} the result would be ${describeValues(after)} instead of ${old}, ${ENDINGS.isSeen}`;
    }
    case 'default':
    case 'falsy':
      if (!isDefault) return `${when()} ${ENDINGS.goesOn}`;
      if (!isKnown) return `${doubt()}, ${ENDINGS.mayBeFalsy}`;
      return `${when()} ${ENDINGS.isReplaced}`;
    default:
      return `${when()} ${ENDINGS.branches}`;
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
  const finding: Finding = { reason, message, ways: () => waysOf(difference, operand.name, holding) };
  return lost
    ? {
        ...finding,
        message: `${message} This may be a bug: ${describeValues(lost)} is lost.`,
        mayBeBug: true,
      }
    : finding;
}
