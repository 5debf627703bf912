import { forEachChild, parentOf } from './ast.js';
import type { Node } from './ast.js';

/** `calls` can be accepted as a risk when it is repeated. `other` (`i++`, `await x`) never can. */
export type Effects = 'none' | 'calls' | 'other';

const CALLS = new Set(['CallExpression', 'OptionalCallExpression']);
const OTHERS = new Set([
  'AssignmentExpression',
  'UpdateExpression',
  'AwaitExpression',
  'YieldExpression',
  'NewExpression',
  'TaggedTemplateExpression',
  'ClassExpression',
  'SpreadElement',
  'JSXElement',
  'JSXFragment',
]);
const DEFERRED = new Set(['FunctionExpression', 'ArrowFunctionExpression']);

/** What evaluating the expression may do, besides reading variables and properties. */
export function effectsOf(expression: Node): Effects {
  let effects: Effects = 'none';
  const pending = [expression];
  for (let node = pending.pop(); node; node = pending.pop()) {
    // `{ ...props }` only reads properties, where `[...list]` runs an iterator.
    const isCopy = node.type === 'SpreadElement' && parentOf(node)?.type === 'ObjectExpression';
    if ((OTHERS.has(node.type) && !isCopy) || (node.type === 'UnaryExpression' && node.operator === 'delete'))
      return 'other';
    if (CALLS.has(node.type)) effects = 'calls';
    if (node.type === 'ObjectMethod') pending.push(node.key);
    else if (!DEFERRED.has(node.type)) forEachChild(node, (child) => pending.push(child));
  }
  return effects;
}

export const isInert = (expression: Node): boolean => effectsOf(expression) === 'none';
