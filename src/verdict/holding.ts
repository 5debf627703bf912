// Joins what the checker says to what the syntax says, allowing for the ways in which types lie.
import type { Question, TypeFacts } from './facts.js';
import type { Operand } from './operand.js';
import { ANYTHING, FALSY, FALSY_PRIMITIVE, isUntypedKind, TRUTHY, UNDEFINED } from './values.js';
import type { Kind, ValueSet } from './values.js';

/** What an operand can hold. */
export interface Holding {
  known: ValueSet;
  /** Members that nothing rules out and nothing suggests. */
  doubtful: ValueSet;
  /** null or undefined that the file shows. It counts where the old code did not stop both, and `??` would. */
  latent: ValueSet;
  /** What its type admits, if it has one. */
  declared: ValueSet;
  /** It is a member of an enum. */
  isConstant?: boolean;
  isUntyped: boolean;
  isIndexed: boolean;
  kinds: readonly Kind[];
}

type FactsOf = (question: Question) => TypeFacts;

export function questionsFor(operand: Operand, hasNullChecks: boolean): Question[] {
  const { evident, question, uncast, source, basis, hidden } = operand;
  if (evident !== undefined) return [];
  const lefts = hasNullChecks ? undefined : hidden?.lefts;
  return [question, uncast ?? [], source ?? [], basis === 'guess' ? [] : basis, lefts ?? []].flat();
}

/** What is worth asking only once the operand has turned out to be untyped. */
export const laterQuestionsFor = (operand: Operand, factsOf: FactsOf, hasNullChecks: boolean): Question[] =>
  operand.hidden?.inputs.length && holdingOf(operand, factsOf, hasNullChecks).isUntyped
    ? operand.hidden.inputs
    : [];

/** The type of `{}` admits every primitive, and suggests none. */
const suggestedBy = ({ kinds, values }: TypeFacts): ValueSet =>
  kinds.includes('object') && kinds.includes('bigint') ? 0 : values & FALSY_PRIMITIVE;

export function holdingOf(operand: Operand, factsOf: FactsOf, hasNullChecks: boolean): Holding {
  const { evident, basis, hidden } = operand;
  if (evident !== undefined)
    return {
      known: evident,
      declared: evident,
      doubtful: 0,
      latent: 0,
      isUntyped: false,
      isIndexed: false,
      kinds: [],
    };
  const facts = factsOf(operand.question);
  const lefts = hasNullChecks ? [] : (hidden?.lefts.map(factsOf) ?? []);
  const dropped = lefts.reduce((set, left) => set | left.values, hidden?.primitives ?? 0);
  const values =
    facts.values | (operand.uncast ? factsOf(operand.uncast).values : 0) | (dropped & FALSY_PRIMITIVE);
  const isIndexed =
    operand.mayBeMissing ||
    [facts, operand.source && factsOf(operand.source)].some((read) => read?.origin === 'index');
  const isGuess =
    basis === 'guess' ||
    (!hasNullChecks && hidden?.passesNull === true) ||
    basis.some((question) => factsOf(question).origin === 'guess') ||
    // Unless a library's types say what `this` is, the checker takes the literal, and finds nothing falsy in it.
    (operand.mayBeRebound && (values & FALSY) === 0);
  // A guard that can never pass was narrowed by an assignment that a call has since undone.
  const isStale = facts.kinds.length === 0;
  if (!isGuess && !isStale && ![facts, ...lefts].some(({ kinds }) => kinds.some(isUntypedKind))) {
    const known = values | (isIndexed ? UNDEFINED : 0);
    return {
      known,
      declared: hasNullChecks ? facts.values : 0,
      isConstant: facts.origin === 'enum',
      doubtful: 0,
      latent: hidden?.nullish ?? 0,
      isUntyped: false,
      isIndexed,
      kinds: facts.kinds,
    };
  }
  const known = [{ ...facts, values }, ...(hidden?.inputs.map(factsOf) ?? [])].reduce(
    (set, read) => set | suggestedBy(read),
    TRUTHY | UNDEFINED | operand.shown,
  );
  const kinds: Kind[] = facts.kinds.includes('unknown') ? [...facts.kinds] : ['any', ...facts.kinds];
  return { known, declared: 0, doubtful: ANYTHING & ~known, latent: 0, isUntyped: true, isIndexed, kinds };
}
