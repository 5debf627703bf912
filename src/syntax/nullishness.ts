// From 5.6 on, TypeScript rejects a `??` whose left side is, by its syntax, always or never nullish. Version 7 lets some by.
import { spanOf, unwrap } from './ast.js';
import type { Node, Span } from './ast.js';
import type { Module } from './module.js';

const MAY_BE_EITHER =
  /^(Await|(Optional)?(Call|Member)|TaggedTemplate|New|Yield|This|Logical|Assignment|Import)Expression$|^MetaProperty$/;

function nullishnessOf(expression: Node): 'always' | 'never' | 'either' {
  const node = unwrap(expression);
  if (node.type === 'Identifier') return node.name === 'undefined' ? 'always' : 'either';
  if (node.type === 'SequenceExpression') return nullishnessOf(node.expressions.at(-1) as Node);
  if (node.type === 'ConditionalExpression') {
    const first = nullishnessOf(node.consequent);
    return first === nullishnessOf(node.alternate) ? first : 'either';
  }
  return node.type === 'NullLiteral' ? 'always' : MAY_BE_EITHER.test(node.type) ? 'either' : 'never';
}

export const isNeverNullish = (expression: Node): boolean => nullishnessOf(expression) === 'never';

/** The operands before a `??` that leave it nothing to decide. */
export function foregoneOperands(module: Module): Span[] {
  return module.nodesOf('LogicalExpression').flatMap(({ operator, left }) => {
    if (operator !== '??') return [];
    const operand = left.type === 'LogicalExpression' ? left.right : left;
    return nullishnessOf(operand) === 'either' ? [] : spanOf(operand);
  });
}
