import { operandsOf, unwrap, withoutParentheses } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { ANYTHING, memberFor, NULLISH, TRUTHY, UNDEFINED } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import { literalOf } from './literals.js';

/** A condition, as a question about one expression. */
export interface Check {
  kind:
    | 'value' // a
    | 'truthiness' // !a, !!a
    | 'nullish' // a == null, undefined !== a, a === void 0
    | 'typeof'; // typeof a !== 'undefined'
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

export const negate = (check: Check): Check => ({ ...check, holds: ANYTHING & ~check.holds });

export function readCheck(condition: Node, module: Module): Check {
  const node = withoutParentheses(condition);
  if (node.type === 'UnaryExpression' && node.operator === '!') {
    const inner = negate(readCheck(node.argument, module));
    return inner.kind === 'value' ? { ...inner, kind: 'truthiness' } : inner;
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
      check = { kind: 'nullish', subject, holds: equality?.isStrict ? memberFor(literal.value) : NULLISH };
    }
    if (check) return equality?.isNegated ? negate(check) : check;
  }
  return { kind: 'value', subject: node, holds: TRUTHY };
}

/** A guard lets everything truthy through, and stops some of the rest. */
export const isGuard = (check: Check): boolean => (check.holds & TRUTHY) === TRUTHY;

/** Checks that all hold exactly when the condition comes out as `outcome`. */
export function checksFor(condition: Node, outcome: boolean, module: Module): Check[] {
  const node = withoutParentheses(condition);
  if (node.type === 'UnaryExpression' && node.operator === '!')
    return checksFor(node.argument, !outcome, module);
  if (node.type === 'LogicalExpression' && node.operator === (outcome ? '&&' : '||')) {
    return operandsOf(node).flatMap((operand) => checksFor(operand, outcome, module));
  }
  const check = readCheck(node, module);
  return [outcome ? check : negate(check)];
}
