// With `?.`, a falsy primitive that used to stop at the guard goes on into the chain.
import { ANYTHING, memberFor, UNDEFINED, valueOf } from './values.js';
import type { Primitive, ValueSet } from './values.js';

/** One link of a chain, as far as the syntax shows it. */
export type Step = { isOptional: boolean } & (
  | { kind: 'member'; name?: string; hasEffects?: boolean }
  | { kind: 'call'; literals?: (Primitive | RegExp)[] }
);

export interface Outcome {
  values: ValueSet;
  /** It throws, or runs code of the program's own. */
  hasEffects?: boolean;
}

const UNKNOWN: Outcome = { values: ANYTHING, hasEffects: true };

/** Whether strings or numbers have the member as their own, which suggests that the guard holds one. */
export function isPrimitiveMember(step: Step | undefined): boolean {
  const name = step?.kind === 'member' ? step.name : undefined;
  return (
    name !== undefined &&
    name !== 'constructor' &&
    [String, Number].some(({ prototype }) => Object.hasOwn(prototype, name))
  );
}

/** Works out the chain on the real primitive. Only its own built-in methods run, and only on literals. */
export function follow(member: ValueSet, steps: readonly Step[]): Outcome {
  let current = valueOf(member);
  let receiver: unknown;
  let name: string | undefined;
  for (const [index, step] of steps.entries()) {
    if (current === undefined || current === null) return step.isOptional ? { values: UNDEFINED } : UNKNOWN;
    if (step.kind === 'member') {
      if (step.hasEffects) return UNKNOWN;
      const isOpaque =
        Object(current) === current && !(Array.isArray(current) && /^(length|\d+)$/.test(step.name ?? ''));
      if (step.name === undefined || isOpaque)
        return index === steps.length - 1 ? { values: ANYTHING } : UNKNOWN;
      [receiver, name] = [current, step.name];
      current = (current as Record<string, unknown>)[name];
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
  return { values: memberFor(current) };
}
