import type { Question } from './facts.js';
import type { ValueSet } from './values.js';

/** An expression whose values matter, with all that the syntax says about them. Plain data. */
export interface Operand {
  /** Quoted, for messages. */
  name: string;
  question: Question;
  /** Set where the syntax decides, and the checker need not be asked. */
  evident?: ValueSet;
  /** The names that the type rests on, or `guess` for JavaScript in which it rests on no declaration. */
  basis: Question[] | 'guess';
  /** Set for `a.length` and `a.size`, and for `a[0]`. */
  member?: { kind: 'count' | 'first'; owner: Question };
  /** It is made on the spot, as `Object.keys(a)` and `a.map(f)` are. */
  isNeverMissing: boolean;
  /** It is a name or a property, as in `volume || 50`. A 0 there was put there on purpose, unlike the 0 of `list.length || 1`. */
  isStored: boolean;
  /** It is a name in JavaScript that the file does not declare. */
  isGlobal: boolean;
  /** What its first name is, where a bundler puts other code in the place of that. */
  root?: 'import' | 'namespace import' | 'global';
  /** It has a `?.`, which gives undefined even where the type says that it never stops. */
  isOptional: boolean;
  /** It is read from `this` in a method of an object literal. */
  mayBeRebound: boolean;
}
