// Where a file names a property, sets a value or returns one.
import { addTo, groupBy } from '../support/group-by.js';
import { closest, isFunction, keyName, memberName, parentOf, withWrappers } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';

type Entry<Key> = [Key | undefined, Node];

const KEYED = [
  'ObjectProperty',
  'ClassProperty',
  'ClassPrivateProperty',
  'ObjectMethod',
  'ClassMethod',
  'ClassPrivateMethod',
] as const;

function mentionsByName(module: Module): Map<string, Node[]> {
  const mentions = new Map<string, Node[]>();
  for (const type of ['MemberExpression', 'OptionalMemberExpression'] as const)
    module.nodesOf(type).forEach((node) => addTo(mentions, memberName(node), node));
  for (const type of KEYED) {
    module
      .nodesOf(type)
      .forEach((node) => addTo(mentions, keyName(node.key, 'computed' in node && node.computed), node.key));
  }
  return mentions;
}

/** Each access to a property of that name, and each key that declares one. */
export const mentionsOf = (name: string | undefined, module: Module): readonly Node[] =>
  (name !== undefined && module.once(mentionsByName).get(name)) || [];

const resultsByFunction = (module: Module): Map<Node, Node[]> =>
  groupBy(
    module
      .nodesOf('ReturnStatement')
      .flatMap((node): Entry<Node>[] => (node.argument ? [[closest(node, isFunction), node.argument]] : [])),
  );

export const resultsOf = (node: Node | undefined, module: Module): readonly Node[] =>
  isFunction(node) ? (module.once(resultsByFunction).get(node) ?? [node.body]) : [];

/** What one mention of a variable or property sets it to. A declaration with no value stands for itself. */
export function valueSetAt(mention: Node): Node | undefined {
  const node = withWrappers(mention);
  const parent = parentOf(node);
  switch (parent?.type) {
    case 'VariableDeclarator':
      return parent.id === node ? (parent.init ?? parent) : undefined;
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return parent.left === node ? parent.right : undefined;
    case 'ObjectProperty':
      return parent.key === node && parentOf(parent)?.type === 'ObjectExpression' ? parent.value : undefined;
    case 'ClassProperty':
    case 'ClassPrivateProperty':
      return parent.key === node ? (parent.value ?? parent) : undefined;
    default:
      return undefined;
  }
}
