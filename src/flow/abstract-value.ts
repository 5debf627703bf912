// What travels along an edge, as one number. Only falsy values are told apart: no rewrite turns on the others.
import { FALSY, OTHER } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';

/** Four sets of falsy values side by side, and some marks. */
export type AbstractValue = number;

const WIDTH = 7;
const inEverySet = (values: ValueSet): AbstractValue =>
  (values & FALSY) * (1 + 2 ** WIDTH + 4 ** WIDTH + 8 ** WIDTH);

/** Values that a type knows about. The next type on the way speaks for them. */
export const checked = (values: ValueSet): AbstractValue => values & FALSY;
/** Values that came through a hole, and that no type has admitted since. */
export const unchecked = (values: ValueSet): AbstractValue => (values & FALSY) << WIDTH;
/** Values that the code only suggests: it compares with one, or passes another of the same kind. */
export const suspected = (values: ValueSet): AbstractValue => (values & FALSY) << (2 * WIDTH);
/** Values that something unknown, having come through a hole, could be. */
export const unknown = (values: ValueSet): AbstractValue => (values & FALSY) << (3 * WIDTH);

export const checkedIn = (value: AbstractValue): ValueSet => value & FALSY;
export const uncheckedIn = (value: AbstractValue): ValueSet => (value >> WIDTH) & FALSY;
export const suspectedIn = (value: AbstractValue): ValueSet => (value >> (2 * WIDTH)) & FALSY;
export const unknownIn = (value: AbstractValue): ValueSet => (value >> (3 * WIDTH)) & FALSY;
export const shownIn = (value: AbstractValue): ValueSet =>
  checkedIn(value) | uncheckedIn(value) | suspectedIn(value);

/** An object that came through a hole. What is read from it came through the hole too. */
export const FOREIGN = 1 << (4 * WIDTH);
/** No type speaks for the expression, and so none for a `&&` or a `?:` that it is a branch of. */
export const ANY = FOREIGN << 1;
/** The type is not even a hint: the compiler may have picked the wrong overload. */
export const MISTYPED = ANY << 1;

/** The type admits every value, as `T` and `{}` do, and suggests none. */
export const OPEN = MISTYPED << 1;

export const UNKNOWN_VALUE = unknown(FALSY) | FOREIGN;

/** The part that gets past a test. */
export const passing = (value: AbstractValue, passes: ValueSet): AbstractValue =>
  value & (inEverySet(passes) | ANY | MISTYPED | OPEN | (passes & OTHER ? FOREIGN : 0));

/** The value once the compiler has lost sight of some of its values. */
export const throughHole = (value: AbstractValue, values: ValueSet = FALSY): AbstractValue =>
  (value & ~checked(values)) | unchecked(value & values);
