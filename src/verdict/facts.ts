// What a verdict asks of a compiler, and what it gets back.
import type { Span } from '../syntax/ast.js';
import type { Kind, ValueSet } from './values.js';

/** An expression whose type is wanted. */
export interface Question extends Span {
  /** For `a` and `x.a`, the offset of `a`: that finds the type without a syntax tree. */
  token?: number;
  /** For `x.a[i]()`: the offset of `a`, and the steps from there, which often serve as well. */
  route?: { from: number; steps: ('call' | 'index')[] };
  /** Keys to follow from the expression first. null is a key that is not known. */
  path?: readonly (string | null)[];
  /** Also ask whether it is an array. */
  asksList?: boolean;
}

export interface TypeFacts {
  /** Empty for `any` and `unknown`. */
  values: ValueSet;
  kinds: readonly Kind[];
  /** `index`: from an index signature. `guess`: declared in JavaScript without a JSDoc type. `enum`: a member of one. `lib`: declared by TypeScript's own library. */
  origin: 'declared' | 'index' | 'guess' | 'enum' | 'lib';
  /** `strictNullChecks` is off. */
  isLax?: boolean;
  /** Whether it is an array, unless it is untyped. */
  isList?: boolean;
}

/** The loosest reading of what two configs say. */
export const uniteFacts = (a: TypeFacts, b: TypeFacts): TypeFacts => ({
  values: a.values | b.values,
  kinds: [...new Set([...a.kinds, ...b.kinds])],
  origin: a.origin === 'declared' || b.origin === 'guess' ? b.origin : a.origin,
  isLax: a.isLax && b.isLax,
  isList: a.isList && b.isList,
});

export const UNTYPED: TypeFacts = { values: 0, kinds: ['any'], origin: 'declared' };

/** An expression that is found without a syntax tree: a name at an offset, and what is then done with it. */
export interface Place {
  token: number;
  steps: readonly ('call' | 'library call' | 'index' | 'await' | CallbackParameter)[];
}

/** `data` in `ajax({ success(data) {} })` is parameter 0 of the function under `success` in argument 0. */
export interface CallbackParameter {
  argument: number;
  keys: readonly string[];
  parameter: number;
}

/** As much of a type as the flow graph needs. */
export interface Sketch {
  /** `open`: it admits every value, as `T` and `{}` do. */
  form: 'closed' | 'open' | 'untyped';
  /** As written, whether or not `strictNullChecks` is on. */
  values: ValueSet;
  isEnum?: boolean;
  /** `any[]`, `Promise<any>` and their like. */
  holdsAny?: boolean;
  /** Of the function that it is the result of. */
  isGeneric?: boolean;
  isOverloaded?: boolean;
}

export const UNTYPED_SKETCH: Sketch = { form: 'untyped', values: 0 };

/** What the flow graph finds to reach an expression. */
export interface Inflow {
  /** All that the project puts there or suggests. It counts where there is no type. */
  shown: ValueSet;
  /** Known values that came through a hole. */
  unchecked: ValueSet;
  /** What unknown values that came through a hole could be. */
  unknown: ValueSet;
  /** The compiler may have picked the wrong overload on the way. */
  isMistyped: boolean;
  /** The kinds of object that the project makes and that arrive. `unknown` is one that came through a hole. */
  objects: readonly ('function' | 'collection' | 'object' | 'unknown')[];
  originOf?: (single: ValueSet) => Origin | undefined;
}

/** Where a value that is shown starts out, or the hole that lets an unknown one in. */
export interface Origin {
  /** As in `src/list.ts:12`. */
  place: string;
  isOnSameLine: boolean;
  /** The kind of hole, as in "a cast". */
  hole?: string;
  /** Its way leads between two properties that have nothing in common but their name. */
  isByName: boolean;
  /** The code only suggests the value, or its way has an edge that is a guess. */
  isGuess: boolean;
  /** As in "parsed text", for a known value that comes from outside the program. */
  outsideSource?: string;
  /** From there to the expression, a line for each place. */
  way: () => string[];
}

export const NO_INFLOW: Inflow = { shown: 0, unchecked: 0, unknown: 0, isMistyped: false, objects: [] };

export const questionKey = ({ start, end, path = [], asksList }: Question): string =>
  `${start}:${end}${asksList ? '[]' : ''}${path.length > 0 ? JSON.stringify(path) : ''}`;
