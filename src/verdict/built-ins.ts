// What the language promises about some of its members, beyond their declared types.
import type { Question, TypeFacts } from './facts.js';
import type { Operand } from './operand.js';
import { NAN, UNDEFINED } from './values.js';
import type { ValueSet } from './values.js';

/** How the `a` of `a.length` or `a[0]` is recognised: a collection or a string has one of the two methods, and a match of a regular expression has both properties. */
const SIGNS = { count: ['slice', 'forEach'], first: ['0', 'input'] };

export const questionsAboutOwner = ({ member }: Operand): Question[] =>
  member ? SIGNS[member.kind].map((key) => ({ ...member.owner, path: [key] })) : [];

/** `list.length` and `seen.size` are never NaN, and `match[0]` is always there. */
export function excludedFrom(operand: Operand, factsOf: (question: Question) => TypeFacts): ValueSet {
  const signs = questionsAboutOwner(operand).map(factsOf);
  if (operand.member?.kind === 'count')
    return factsOf(operand.question).origin === 'lib' &&
      signs.some(({ kinds }) => kinds.join() === 'function')
      ? NAN
      : 0;
  const isMatch =
    signs.length > 0 &&
    signs.every(({ origin, kinds }) => origin === 'declared' && kinds.join() === 'string');
  return isMatch ? UNDEFINED : 0;
}
