// Comparisons are tests: they split their operands as far as the outcome needs.
import type { Machine } from './machine.js';
import { isConstant, TRUTHY } from './path.js';
import type { Value } from './path.js';

// The operands are any values, and the language's own operators say what comes of them.
const OPERATORS: Record<string, (left: number, right: number) => boolean> = {
  '===': (left, right) => left === right,
  // oxlint-disable-next-line eqeqeq
  '==': (left, right) => left == right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};

/** `===` for `!==`, and `==` for `!=`. */
const withoutNegation = (operator: string): string => operator.replace('!', '=');

export const isComparison = (operator: string): boolean => withoutNegation(operator) in OPERATORS;

/** A question to which the answer is no for every falsy value, such as `Array.isArray(a)`. */
export function isTruthyAnd(question: string, value: Value, { path }: Machine): boolean {
  return path.isTruthy(value) && path.answer(`${path.keyOf(value)} ${question}`);
}

function hasType(value: Value, name: unknown, machine: Machine): boolean {
  const { path } = machine;
  if (isConstant(value) || name === 'undefined' || !path.isTruthy(value))
    return path.passes(value, (one) => one !== TRUTHY && typeof one === name);
  return isTruthyAnd(`has the type ${String(name)}`, value, machine);
}

function holds(operator: string, left: Value, right: Value, machine: Machine): boolean {
  const { path } = machine;
  const apply = OPERATORS[operator] as (left: unknown, right: unknown) => boolean;
  const [subject, other] = isConstant(left) ? [right, left] : [left, right];
  if (operator.startsWith('=') && !isConstant(subject) && subject.typeOf && isConstant(other))
    return hasType(subject.typeOf, other.constant, machine);
  // Under `==`, null and undefined equal each other and nothing else.
  if (operator === '==' && (path.isNullish(other) || path.isNullish(subject)))
    return path.isNullish(other) && path.isNullish(subject);
  if (isConstant(other)) {
    // No truthy value is the same as a falsy one, so `a === null` need not tell 0 from an object.
    const isDecided =
      isConstant(subject) || (operator === '===' && !other.constant) || !path.isTruthy(subject);
    const truth = (one: unknown): boolean =>
      subject === left ? apply(one, other.constant) : apply(other.constant, one);
    if (isDecided) return path.passes(subject, (one) => one !== TRUTHY && truth(one));
  }
  const question = `${path.keyOf(left)} ${operator} ${path.keyOf(right)}`;
  if (operator === '===') return path.answer(question);
  // The other operators call an object's `valueOf`.
  machine.idleStep(question, question);
  return path.answer(machine.now(question));
}

export const compare = (operator: string, left: Value, right: Value, machine: Machine): boolean =>
  holds(withoutNegation(operator), left, right, machine) !== operator.startsWith('!');
