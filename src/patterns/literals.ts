import { unwrap } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf, isGlobal } from '../syntax/scope.js';
import { BOOLEAN, valueSetOf, OTHER } from '../verdict/values.js';
import type { Primitive, ValueSet } from '../verdict/values.js';

/** The value of a literal, boxed, so that `undefined` differs from no literal at all. */
export function literalOf(expression: Node, module: Module): { value: Primitive } | undefined {
  const node = unwrap(expression);
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return { value: node.value };
    case 'BigIntLiteral':
      return { value: BigInt(node.value) };
    case 'NullLiteral':
      return { value: null };
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? { value: node.quasis[0]?.value.cooked } : undefined;
    case 'UnaryExpression': {
      const operand = literalOf(node.argument, module);
      if (operand && node.operator === 'void') return { value: undefined };
      // -0 is left out: it is not the same result as 0.
      return node.operator === '-' && typeof operand?.value === 'number' && operand.value !== 0
        ? { value: -operand.value }
        : undefined;
    }
    default:
      return isGlobal(node, 'undefined', module) ? { value: undefined } : undefined;
  }
}

export function isUndefined(expression: Node, module: Module): boolean {
  const literal = literalOf(expression, module);
  return literal !== undefined && literal.value === undefined;
}

const OBJECTS = new Set([
  'ObjectExpression',
  'ArrayExpression',
  'FunctionExpression',
  'ArrowFunctionExpression',
  'ClassExpression',
  'NewExpression',
  'RegExpLiteral',
]);
const COMPARISONS = new Set(['===', '!==', '==', '!=', '<', '<=', '>', '>=', 'in', 'instanceof']);

export function isTest(node: Node): boolean {
  return node.type === 'BinaryExpression'
    ? COMPARISONS.has(node.operator)
    : node.type === 'UnaryExpression' && node.operator === '!';
}

/** What the expression holds, where the syntax alone decides it. */
export function evidentValues(expression: Node, module: Module): ValueSet | undefined {
  const node = unwrap(expression);
  if (OBJECTS.has(node.type)) return OTHER;
  if (isTest(node)) return BOOLEAN;
  const literal = literalOf(node, module);
  return literal && valueSetOf(literal.value);
}

const BUILT_IN_CLASS =
  /^(Object|Array|Function|Date|RegExp|\w*Error|(Weak)?(Map|Set)|Promise|String|Number|Boolean|ArrayBuffer|DataView|(Big)?(Int|Uint|Float)\d+\w*Array)$/;

/** It exists, and takes no primitive for an instance. */
export const isBuiltInClass = (node: Node, module: Module): boolean =>
  node.type === 'Identifier' &&
  BUILT_IN_CLASS.test(node.name) &&
  node.name in globalThis &&
  !bindingOf(node, module);
