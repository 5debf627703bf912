// Joins what the types say of an operand to what the flow graph finds to reach it through holes.
import { excludedFrom, questionsAboutOwner } from './built-ins.js';
import type { Inflow, Question, TypeFacts } from './facts.js';
import type { Guard } from './model.js';
import type { Operand } from './operand.js';
import { primitivesHaving } from './primitives.js';
import type { Step } from './primitives.js';
import {
  ANYTHING,
  FALSE,
  FALSY,
  FALSY_PRIMITIVE,
  falsyOfType,
  isOpen,
  isUntypedKind,
  eachValueIn,
  NULLISH,
  OTHER,
  TRUTHY,
  UNDEFINED,
} from './values.js';
import type { Kind, ValueSet } from './values.js';

/** What an operand can hold. */
export interface Holding {
  known: ValueSet;
  /** Values that nothing rules out and nothing suggests. */
  doubtful: ValueSet;
  /** What its type admits, if it has one. */
  declared?: ValueSet;
  /** `declared` has null and undefined only because `strictNullChecks` is off. */
  isLax?: boolean;
  /** It is a member of an enum. */
  isConstant?: boolean;
  /** It has no type, or an unknown value gets past the one that it has. */
  isUntyped: boolean;
  /** Its name says that it is made on the spot, as `list.map(f)` is. */
  isNeverMissing?: boolean;
  isIndexed: boolean;
  /** Whether it is an array, if its type tells. */
  isList?: boolean;
  /** Something that is no function can get past its type. */
  mayBeUncallable?: boolean;
  kinds: readonly Kind[];
  originOf?: Inflow['originOf'];
}

export function questionsFor(operand: Operand): Question[] {
  const { evident, question, basis } = operand;
  if (evident !== undefined && evident !== OTHER) return [];
  return basis === 'guess' ? [question] : [question, ...basis, ...questionsAboutOwner(operand)];
}

/** The values to ignore: `form.items = ''` elsewhere says nothing about a `this.items` that the checker takes for an array. */
function ruledOut(kinds: readonly Kind[], { shown, originOf }: Inflow): ValueSet {
  if (kinds.length === 0 || kinds.some(isUntypedKind)) return 0;
  const unfit = kinds.reduce((set, kind) => set & ~falsyOfType(kind), shown & FALSY_PRIMITIVE);
  return eachValueIn(unfit).reduce((set, single) => (originOf?.(single)?.isByName ? set | single : set), 0);
}

export function holdingOf(
  operand: Operand,
  factsOf: (question: Question) => TypeFacts,
  inflow: Inflow,
): Holding {
  const { evident, basis } = operand;
  if (evident !== undefined)
    return {
      known: evident,
      declared: evident,
      doubtful: 0,
      isUntyped: false,
      isIndexed: false,
      isList: factsOf(operand.question).isList,
      kinds: [],
    };
  const { values, kinds, origin, isLax, isList } = factsOf(operand.question);
  const { originOf } = inflow;
  const isIndexed = origin === 'index';
  const isGuess =
    basis === 'guess' ||
    inflow.isMistyped ||
    basis.some((question) => factsOf(question).origin === 'guess') ||
    // Unless a library's types say what `this` is, the checker takes the literal, and finds nothing falsy in it.
    (operand.mayBeRebound && (values & FALSY) === 0);
  // In `a = null; load(); a && a.b`, the guard is narrowed by an assignment that the call has undone.
  const isStale = kinds.length === 0;
  if (isGuess || isStale || kinds.some(isUntypedKind)) {
    const known =
      TRUTHY |
      (operand.isNeverMissing ? 0 : UNDEFINED) |
      (inflow.shown & ~ruledOut(kinds, inflow)) |
      (isOpen(kinds) ? 0 : values & FALSY_PRIMITIVE);
    const untyped: Kind[] = kinds.includes('unknown') ? [...kinds] : ['any', ...kinds];
    return {
      known,
      doubtful: ANYTHING & ~known,
      isUntyped: true,
      isNeverMissing: operand.isNeverMissing,
      isIndexed,
      isList: isList === false || inflow.objects.includes('object') ? false : undefined,
      kinds: untyped,
      originOf,
    };
  }
  // Without `strictNullChecks` every type admits null, even that of `list.map(f)`.
  const admitted = isLax && operand.isNeverMissing ? values & ~NULLISH : values;
  const arriving = (admitted | inflow.unchecked) & ~excludedFrom(operand, factsOf);
  const known = arriving | (isIndexed || operand.isOptional ? UNDEFINED : 0);
  const doubtful = inflow.unknown & ~known;
  return {
    known,
    doubtful,
    declared: values,
    isLax,
    isNeverMissing: operand.isNeverMissing,
    isConstant: origin === 'enum',
    mayBeUncallable: inflow.objects.some((kind) => kind !== 'function'),
    isUntyped: doubtful !== 0,
    isIndexed,
    isList,
    kinds,
    originOf,
  };
}

/**
 * What the operand holds, with the evidence of the code that uses it.
 * @param steps What is read from it.
 */
export function inUse(holding: Holding, guards: readonly Guard[], steps: readonly Step[]): Holding {
  let { known, doubtful } = holding;
  const written = guards.filter(({ isWritten }) => isWritten);
  const stopped = written.reduce((set, { passes }) => set | (FALSY & ~passes), 0);
  // `Buffer && …` would throw if `Buffer` were missing, so some build sets it to false.
  if (written[0]?.operand.isGlobal && written[0].passes === TRUTHY && !((holding.declared ?? 0) & NULLISH))
    known |= FALSE;
  if (stopped !== 0 && (known & stopped) === 0) {
    // Guess: `if (row)` on a `Row` shows a hole, since nobody tests for what cannot be. `true` and `'a'` may be a boolean or a string.
    doubtful = FALSY;
    if (stopped === FALSY)
      known |= holding.kinds.reduce((set, kind) => set | (falsyOfType(kind) & FALSY_PRIMITIVE), 0);
  }
  for (const { passes } of written) if (passes !== TRUTHY) known |= FALSY & ~passes;
  if (holding.declared === undefined) known |= primitivesHaving(steps);
  return { ...holding, known, doubtful: doubtful & ~known };
}
