// What a file passes to its own functions, methods and constructors.
import { groupBy } from '../support/group-by.js';
import {
  closest,
  isCall,
  isConstructor,
  isMember,
  keyName,
  memberName,
  parentOf,
  startOf,
  unwrap,
  withWrappers,
} from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf } from '../syntax/scope.js';
import type { Holder } from './holder.js';
import { mentionsOf } from './mentions.js';

/** Expressions that may stand for a function or class, under a key that all its namesakes share. */
interface References {
  key: string;
  nodes: readonly Node[];
}

const property = (name: string | undefined, module: Module): References[] => [
  { key: `.${name}`, nodes: mentionsOf(name, module) },
];

/** The reads of the variable or property that a declaration, member or assignment sets. */
function readsOf(owner: Node | undefined, module: Module): References[] {
  if (!owner) return [];
  if ('key' in owner) return property(keyName(owner.key, 'computed' in owner && owner.computed), module);
  const isAssignment = owner.type === 'AssignmentExpression' || owner.type === 'AssignmentPattern';
  const target = isAssignment ? owner.left : 'id' in owner ? owner.id : undefined;
  if (!target) return [];
  if (isMember(target)) return property(memberName(target), module);
  const binding = bindingOf(target, module);
  return binding ? [{ key: `name@${startOf(binding.identifier)}`, nodes: binding.reads }] : [];
}

/** Its own name and, for an expression, itself and what it is stored in. */
function referencesTo(value: Node, module: Module): References[] {
  const own = readsOf(value, module);
  if (!value.type.endsWith('Expression')) return own;
  const itself = { key: `value@${startOf(value)}`, nodes: [value] };
  return [itself, ...own, ...readsOf(parentOf(withWrappers(value)), module)];
}

const isClass = (node: Node): node is Node & { superClass?: Node | null } =>
  node.type === 'ClassDeclaration' || node.type === 'ClassExpression';

/** Each `super`, under the expression that its class extends. */
const supersByBase = (module: Module): Map<Node, Node[]> =>
  groupBy(module.nodesOf('Super').map((node) => [closest(node, isClass)?.superClass ?? undefined, node]));

function argumentsOf(reference: Node): readonly Node[] {
  const use = parentOf(withWrappers(reference));
  if (isCall(use) || use?.type === 'NewExpression')
    return unwrap(use.callee) === reference ? use.arguments : [];
  const isForwarded = isMember(use) && (memberName(use) === 'call' || memberName(use) === 'bind');
  return isForwarded ? argumentsOf(use).slice(1) : [];
}

export function argumentsAt(position: number, callee: Node, module: Module): Holder[] {
  const called = isConstructor(callee) ? (closest(callee, isClass) ?? callee) : callee;
  return referencesTo(called, module).map(({ key, nodes }) => ({
    key: `${key}(${position})`,
    sources: () =>
      nodes
        .flatMap((node) => module.once(supersByBase).get(node) ?? node)
        .flatMap((node) => argumentsOf(node)[position] ?? []),
  }));
}
