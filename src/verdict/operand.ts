import type { Question } from './facts.js';
import type { ValueSet } from './values.js';

/** An expression whose values matter, with all that the syntax says about them. Plain data. */
export interface Operand {
  /** Quoted, for messages. */
  name: string;
  question: Question;
  /** Set where the syntax decides, and the checker need not be asked. */
  evident?: ValueSet;
  /** What is under a cast: a cast may hide values, but cannot take them away. */
  uncast?: Question;
  /** The names that the type rests on, or `guess` for JavaScript in which it rests on no declaration. */
  basis: Question[] | 'guess';
  /** For a variable: the property that it was read from, which may be an index signature's. */
  source?: Question;
  /** The falsy primitives that the file shows it to hold. They count where it has no type. */
  shown: ValueSet;
  hidden?: {
    nullish: ValueSet;
    primitives: ValueSet;
    passesNull?: boolean;
    lefts: Question[];
    inputs: Question[];
  };
  /** The names of the properties that its value is read from, directly or on the way. */
  properties: string[];
  mayBeMissing: boolean;
  /** It is read from `this` in a method of an object literal. */
  mayBeRebound: boolean;
}
