// Operands for which `||` is logic or arithmetic, whatever their types: `??` would never take its right side.
import { isCall, isMember, operandsOf, referenceName, unwrap } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { isNeverNullish } from '../syntax/nullishness.js';
import { isGlobal } from '../syntax/scope.js';
import { isTest } from './literals.js';

/** The built-in functions and methods that give a boolean, by name. */
const TESTS =
  /^(includes|startsWith|endsWith|test|has|hasOwn|hasOwnProperty|isPrototypeOf|propertyIsEnumerable|some|every|isArray|isView|isNaN|isFinite|is(Safe)?Integer|isFrozen|isSealed|isExtensible|Boolean|contains|matches|hasAttribute)$/;
/** Those that give a number or a text. */
const CONVERSIONS =
  /^(Number|String|parseInt|parseFloat|indexOf|lastIndexOf|findIndex|localeCompare|charAt|charCodeAt|trim(Start|End)?|to(Lower|Upper)Case|toFixed|toString|substr(ing)?|join|getTime)$/;

const callsOneOf = (node: Node, names: RegExp): boolean =>
  isCall(node) && names.test(referenceName(unwrap(node.callee)) ?? '');

const isBoolean = (node: Node): boolean => isTest(node) || callsOneOf(node, TESTS);

/** `a > b`, `a % 12`, `a <= b && c`, `name.endsWith('.js')` and `Math.abs(a)`. */
export function isComputed(operand: Node, module: Module): boolean {
  const node = unwrap(operand);
  if (node.type === 'LogicalExpression')
    return node.operator === '&&' && operandsOf(node).some((part) => isBoolean(unwrap(part)));
  if (node.type !== 'CallExpression') return isNeverNullish(node) || isBoolean(node);
  const isMath = isMember(node.callee) && isGlobal(node.callee.object, 'Math', module);
  return isMath || isBoolean(node) || callsOneOf(node, CONVERSIONS);
}
