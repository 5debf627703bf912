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
}

export interface TypeFacts {
  /** Empty for `any` and `unknown`. */
  values: ValueSet;
  kinds: readonly Kind[];
  /** `index`: from an index signature. `guess`: declared in JavaScript without a JSDoc type. `enum`: a member of one. */
  origin: 'declared' | 'index' | 'guess' | 'enum';
}

export const UNTYPED: TypeFacts = { values: 0, kinds: ['any'], origin: 'declared' };
