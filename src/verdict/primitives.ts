// With `?.`, a falsy primitive that used to stop at the guard goes on into the chain.
import { ANYTHING, EMPTY, valueSetOf, NAN, UNDEFINED, valueOf, ZERO } from './values.js';
import type { Primitive, ValueSet } from './values.js';

/** One link of a chain, as far as the syntax shows it. */
export type Step = { isOptional: boolean } & (
  | { kind: 'member'; name?: string; isSymbol?: boolean; hasEffects?: boolean } // `isSymbol`: a[Symbol.name]
  | { kind: 'call'; literals?: (Primitive | RegExp)[] }
);

export interface Evaluation {
  values: ValueSet;
  /** It throws, or runs code of the program's own. */
  hasEffects?: boolean;
}

const UNKNOWN: Evaluation = { values: ANYTHING, hasEffects: true };

const keyOf = ({ name = '', isSymbol }: Extract<Step, { kind: 'member' }>): string | symbol =>
  isSymbol ? (Reflect.get(Symbol, name) as symbol) : name;

const isOwnOf = ({ prototype }: { prototype: object }, step: Step | undefined): boolean =>
  step?.kind === 'member' && step.name !== 'constructor' && Object.hasOwn(prototype, keyOf(step));

/** The falsy primitives that a chain suggests at its start: `''` for `a.trim()` and for `a[0].toUpperCase()`. */
export function primitivesHaving([first, second]: readonly Step[]): ValueSet {
  const isIndex = first?.kind === 'member' && /^\d*$/.test(String(first.name ?? ''));
  const isText = isOwnOf(String, first) || (isIndex && isOwnOf(String, second) && !isOwnOf(Array, second));
  return (isText ? EMPTY : 0) | (isOwnOf(Number, first) ? ZERO | NAN : 0);
}

/** Works out the chain on the real primitive. Only its own built-in methods run, and only on literals. */
export function follow(single: ValueSet, steps: readonly Step[]): Evaluation {
  let current = valueOf(single);
  let receiver: unknown;
  let name: string | undefined;
  for (const [index, step] of steps.entries()) {
    if (current === undefined || current === null) return step.isOptional ? { values: UNDEFINED } : UNKNOWN;
    if (step.kind === 'member') {
      if (step.hasEffects) return UNKNOWN;
      const isOpaque =
        Object(current) === current && !(Array.isArray(current) && /^(length|\d+)$/.test(String(step.name)));
      if (step.name === undefined || isOpaque)
        return index === steps.length - 1 ? { values: ANYTHING } : UNKNOWN;
      [receiver, name] = [current, String(step.name)];
      current = (current as Record<string | symbol, unknown>)[keyOf(step)];
      continue;
    }
    const isSmall = step.literals?.every(
      (literal) => typeof literal !== 'number' || Math.abs(literal) <= 1000,
    );
    if (typeof current !== 'function' || !isSmall || name === 'constructor' || name?.startsWith('__'))
      return UNKNOWN;
    try {
      current = Reflect.apply(current, receiver, step.literals ?? []);
    } catch {
      return UNKNOWN;
    }
  }
  return { values: valueSetOf(current) };
}
