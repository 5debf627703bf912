import type { Holding } from './holding.js';
import type { Premise } from './model.js';
import type { Operand } from './operand.js';
import type { Finding } from './reasons.js';
import { FALSY_PRIMITIVE, isUntypedKind, NULLISH } from './values.js';

/** Undefined where the premise fails, and has nothing to say about that: there is no site. */
export function judgePremise(
  { operand, holdsFor, ifUntyped, ifFalse }: Premise,
  holdingOf: (operand: Operand) => Holding,
): Finding[] | undefined {
  const { kinds, known, declared, isUntyped, isIndexed, isLax, mayBeUncallable } = holdingOf(operand);
  const typedKinds = kinds.filter((kind) => !isUntypedKind(kind));
  switch (holdsFor) {
    case 'undeclared':
      return typedKinds.length > 0 && !isIndexed && ifFalse ? [ifFalse] : [];
    case 'callback':
      return !isUntyped &&
        !mayBeUncallable &&
        kinds.join() === 'function' &&
        known & NULLISH &&
        !(known & FALSY_PRIMITIVE)
        ? []
        : undefined;
    case 'orderable':
      return isLax || !((declared ?? 0) & NULLISH) ? [] : undefined;
    default:
  }
  const isFalse = holdsFor === 'declared' ? isIndexed : typedKinds.some((kind) => !holdsFor.includes(kind));
  if (isFalse) return ifFalse && [ifFalse];
  return isUntyped ? ifUntyped && [ifUntyped] : [];
}
