import { isCall, isMember, parentOf, spanOf, withoutAssertions } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import type { Piece } from './edited-text.js';

/** The outermost operator of new code: `a?.b`, `!a?.b`, `a?.b === 1`, `a?.b || c`, `a ?? b` or `a ??= b`. */
export type Shape = 'chain' | 'unary' | 'comparison' | 'logical' | 'nullish' | 'assignment';

/** Whether code of that shape needs parentheses in the place of `slot`, for the parser or for a reader. */
export function needsParentheses(shape: Shape, slot: Node): boolean {
  const parent = parentOf(slot);
  if ((isMember(parent) && parent.object === slot) || (isCall(parent) && parent.callee === slot)) {
    return shape !== 'chain' || !('optional' in parent && parent.optional);
  }
  switch (parent?.type) {
    case 'NewExpression':
      return parent.callee === slot;
    case 'TaggedTemplateExpression':
    case 'TSNonNullExpression':
    case 'TSInstantiationExpression':
    case 'ClassDeclaration':
    case 'ClassExpression':
    case 'Decorator':
      return true;
    case 'UnaryExpression':
    case 'AwaitExpression':
      return shape !== 'chain' && shape !== 'unary';
    case 'BinaryExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
      return shape !== 'chain';
    case 'LogicalExpression':
      if (shape === 'logical') return true;
      if (parent.operator === '??') return shape === 'assignment' || shape === 'comparison';
      return shape === 'assignment' || shape === 'nullish';
    case 'ConditionalExpression':
      return parent.test === slot && (shape === 'assignment' || shape === 'nullish');
    default:
      return false;
  }
}

/** At the start of a statement or an arrow's body, these would be read as something else. */
export const startsAmbiguously = (code: string): boolean => /^(\{|(async\s+)?function\b|class\b)/.test(code);

export const parenthesised = (pieces: Piece[]): Piece[] => ['(', ...pieces, ')'];

const LOOSER_THAN_NULLISH = new Set([
  'SequenceExpression',
  'AssignmentExpression',
  'ConditionalExpression',
  'ArrowFunctionExpression',
  'YieldExpression',
  // These two bind tighter, but `a ?? b as T` reads as a cast of the whole.
  'TSAsExpression',
  'TSSatisfiesExpression',
]);

/** The code of `node`, fit to stand on either side of `??`. */
export function asNullishOperand(node: Node, pieces: Piece[]): Piece[] {
  const isLooser =
    node.type === 'LogicalExpression' ? node.operator !== '??' : LOOSER_THAN_NULLISH.has(node.type);
  return isLooser ? parenthesised(pieces) : pieces;
}

const PRIMARY = new Set([
  'Identifier',
  'ThisExpression',
  'MetaProperty',
  'ArrayExpression',
  'StringLiteral',
  'TemplateLiteral',
  'TaggedTemplateExpression',
]);

/** The code of the expression, fit to stand before `?.`. A `!` has no more to say there. */
export function asChainStart(expression: Node, module: Module): Piece[] {
  const node = withoutAssertions(expression);
  // Comments in parentheses stay with them: one may be a JSDoc cast.
  if (node !== expression && module.commentsIn(spanOf(expression)).length > 0) return [spanOf(expression)];
  const isTight = PRIMARY.has(node.type) || isMember(node) || isCall(node);
  return isTight && !startsAmbiguously(module.textOf(node)) ? [spanOf(node)] : parenthesised([spanOf(node)]);
}

/** Of an operand that takes the place of its whole run. */
export function shapeOf(node: Node): Shape {
  if (node.type === 'LogicalExpression') return 'logical';
  if (node.type === 'UnaryExpression' || node.type === 'TSTypeAssertion') return 'unary';
  return /^(Binary|TSAs|TSSatisfies)Expression$/.test(node.type) ? 'comparison' : 'chain';
}
