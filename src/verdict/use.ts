import type { Span } from '../syntax/ast.js';
import type { Operand } from './operand.js';
import { ANYTHING, FALSY, eachValueIn, NULL, NULLISH, OTHER, TRUTHY } from './values.js';
import type { ValueSet } from './values.js';

/** What the surrounding code sees of a result. */
export interface Use {
  /** Each set is a question that code in this file asks: is the result one of these? */
  tests: readonly ValueSet[];
  /** The values that are handed on as they are, to code that may do anything with them. */
  escapes: ValueSet;
  /** What the result is returned to by a callback. Unless each is an array, it is handed on as well. */
  lists?: readonly Operand[];
  /** The `private` methods that return it. Another file can still call one, through a cast or an index. */
  privateNames?: readonly string[];
  /**
   * Set if the use rests on code beyond the result's own statement: a variable, a caller, an assertion or a class.
   * It is then what that statement alone shows, which is all that the grade exact may rest on.
   */
  nearby?: Use;
  /** The expression that hands them on. */
  span?: Span;
}

export const UNUSED: Use = { tests: [], escapes: 0 };
export const TESTED_FOR_NULL: Use = { tests: [NULL], escapes: 0 };
export const HANDED_ON: Use = { tests: [], escapes: ANYTHING };
export const TESTED: Use = { tests: [TRUTHY], escapes: 0 };
/** Made into text or a number, or compared with null: the file itself tells the falsy values apart. */
export const INSPECTED: Use = { tests: eachValueIn(FALSY), escapes: ANYTHING };

export const nearbyUse = (use: Use): Use => use.nearby ?? use;

export const joinUses = (...uses: Use[]): Use => ({
  tests: [...new Set(uses.flatMap(({ tests }) => tests))],
  escapes: uses.reduce((set, { escapes }) => set | escapes, 0),
  lists: uses.flatMap(({ lists }) => lists ?? []),
  privateNames: uses.flatMap(({ privateNames }) => privateNames ?? []),
  nearby: uses.some(({ nearby }) => nearby) ? joinUses(...uses.map(nearbyUse)) : undefined,
});

export const followed = (use: Use): Use => ({ ...use, nearby: HANDED_ON });

/** The use as it is for a value of which only some values get that far. */
export const limitedTo = (values: ValueSet, use: Use): Use => ({
  privateNames: use.privateNames,
  nearby: use.nearby && limitedTo(values, use.nearby),
  tests: use.tests.map((test) => test & values).filter((test) => test !== 0),
  escapes: use.escapes & values,
  lists: use.lists,
});

/** The use of the left operand, given the use of the whole. */
export function leftOf(operator: '&&' | '||' | '??', whole: Use): Use {
  if (operator === '??')
    return joinUses({ tests: [NULLISH], escapes: 0 }, limitedTo(ANYTHING & ~NULLISH, whole));
  return { ...joinUses(TESTED, limitedTo(operator === '&&' ? FALSY : TRUTHY, whole)), span: whole.span };
}

export const isOnlyTested = (use: Use): boolean =>
  use.escapes === 0 && use.tests.every((test) => test === TRUTHY);

/** As in `a == null || a.run();`. A variable that nothing reads does not count: its value is meant for something. */
export const isUnused = (use: Use): boolean => use.escapes === 0 && use.tests.length === 0 && !use.nearby;

/** How a result from one set could be told from a result from the other, if at all. */
export function tellsApart(use: Use, before: ValueSet, after: ValueSet): 'test' | 'escape' | undefined {
  const splits = (test: ValueSet): boolean =>
    Boolean((before & test && after & ~test) || (before & ~test && after & test));
  if (use.tests.some(splits)) return 'test';
  // Two results that are both `OTHER` may still be different values.
  const mayDiffer = (own: ValueSet, others: ValueSet): boolean =>
    eachValueIn(own & use.escapes).some((single) => others & (OTHER | ~single));
  return mayDiffer(before, after) || mayDiffer(after, before) ? 'escape' : undefined;
}
