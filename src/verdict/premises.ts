import type { Holding } from './holding.js';
import type { Premise } from './model.js';
import type { Operand } from './operand.js';
import type { Verdict } from './reasons.js';
import { FALSY_PRIMITIVE, isUntypedKind, NULLISH } from './values.js';

export function judgePremise(
  { operand, holdsFor, ifUntyped, ifFalse }: Premise,
  holdingOf: (operand: Operand) => Holding,
): Verdict {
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
        : {
            noSite: `${operand.name} may be something else than a function or nothing, which typeof stops and ?.() would call`,
          };
    case 'orderable':
      return isLax || !((declared ?? 0) & NULLISH)
        ? []
        : { noSite: `strict TypeScript does not let what ?. reads from ${operand.name} stand beside < or >` };
    default:
  }
  const isFalse = holdsFor === 'declared' ? isIndexed : typedKinds.some((kind) => !holdsFor.includes(kind));
  if (isFalse) return ifFalse ? [ifFalse] : { noSite: `${operand.name} has the wrong type for this pattern` };
  if (!isUntyped) return [];
  return ifUntyped ? [ifUntyped] : { noSite: `this pattern needs a type for ${operand.name}` };
}
