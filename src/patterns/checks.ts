import { operandsOf, unwrap, withoutParentheses } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { isGlobal } from '../syntax/scope.js';
import { ANYTHING, valueSetOf, NULLISH, TRUTHY, UNDEFINED } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import { nilTests } from './helper-calls.js';
import { literalOf } from './literals.js';

/** A condition, as a question about one expression. */
export interface Check {
  kind:
    | 'value' // a
    | 'truthiness' // !a, !!a, Boolean(a)
    | 'nullish' // a == null, undefined !== a, a === void 0, isNil(a)
    | 'typeof' // typeof a !== 'undefined'
    | 'callable'; // typeof a === 'function', where a is a function or missing
  subject: Node;
  /** The values of the subject for which the condition is truthy. */
  holds: ValueSet;
}

export interface Equality {
  isStrict: boolean;
  isNegated: boolean;
  /** Both ways round. */
  sides: [subject: Node, other: Node][];
}

export function readEquality(node: Node | undefined): Equality | undefined {
  if (node?.type !== 'BinaryExpression' || !/^[=!]==?$/.test(node.operator)) return undefined;
  return {
    isStrict: node.operator.length === 3,
    isNegated: node.operator.startsWith('!'),
    sides: [
      [node.left, node.right],
      [node.right, node.left],
    ],
  };
}

/** `a` in `typeof a`. */
export function typeofOperand(expression: Node): Node | undefined {
  const node = unwrap(expression);
  return node.type === 'UnaryExpression' && node.operator === 'typeof' ? node.argument : undefined;
}

const negate = (check: Check): Check => ({ ...check, holds: ANYTHING & ~check.holds });

export function readCheck(condition: Node, module: Module): Check {
  const node = withoutParentheses(condition);
  if (node.type === 'UnaryExpression' && node.operator === '!') {
    const inner = negate(readCheck(node.argument, module));
    return inner.kind === 'value' ? { ...inner, kind: 'truthiness' } : inner;
  }
  if (node.type === 'CallExpression') {
    const nil = module.once(nilTests).get(node);
    if (nil) return { kind: 'nullish', subject: nil.subject, holds: NULLISH };
    const [given, ...more] = isGlobal(node.callee, 'Boolean', module) ? node.arguments : [];
    const inner =
      given && given.type !== 'SpreadElement' && more.length === 0 ? readCheck(given, module) : undefined;
    if (inner) return inner.kind === 'value' ? { ...inner, kind: 'truthiness' } : inner;
  }
  const equality = readEquality(node);
  for (const [subject, other] of equality?.sides ?? []) {
    const literal = literalOf(other, module);
    if (!literal) continue;
    const operand = typeofOperand(subject);
    let check: Check | undefined;
    if (operand && literal.value === 'undefined')
      check = { kind: 'typeof', subject: operand, holds: UNDEFINED };
    if (!operand && (literal.value === undefined || literal.value === null)) {
      check = { kind: 'nullish', subject, holds: equality?.isStrict ? valueSetOf(literal.value) : NULLISH };
    }
    if (check) return equality?.isNegated ? negate(check) : check;
  }
  return { kind: 'value', subject: node, holds: TRUTHY };
}

/** The check that holds when a run of `&&` or of `||` goes on past the operand. */
export const checkToGoOn = (operand: Node, operator: string, module: Module): Check =>
  operator === '&&' ? readCheck(operand, module) : negate(readCheck(operand, module));

/** The check as a guard before a call, if it holds for functions alone. Any other comes back as it is. */
export function asCallable(check: Check, module: Module): Check {
  const equality =
    check.kind === 'value' || check.kind === 'truthiness' ? readEquality(unwrap(check.subject)) : undefined;
  const [side] = equality?.sides.find(([, other]) => literalOf(other, module)?.value === 'function') ?? [];
  const subject = side && typeofOperand(side);
  return subject && (check.holds === TRUTHY) !== equality?.isNegated
    ? { kind: 'callable', subject, holds: TRUTHY }
    : check;
}

/** A guard lets everything truthy through, and stops some of the rest. */
export const isGuard = (check: Check): boolean => (check.holds & TRUTHY) === TRUTHY;

/** Checks that all hold exactly when the condition comes out as `truth`. */
export function checksFor(condition: Node, truth: boolean, module: Module): Check[] {
  const node = withoutParentheses(condition);
  if (node.type === 'UnaryExpression' && node.operator === '!')
    return checksFor(node.argument, !truth, module);
  if (node.type === 'LogicalExpression' && node.operator === (truth ? '&&' : '||')) {
    return operandsOf(node).flatMap((operand) => checksFor(operand, truth, module));
  }
  const check = readCheck(node, module);
  return [truth ? check : negate(check)];
}
