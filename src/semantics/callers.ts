// What a file passes to its own functions, methods and constructors.
import {
  closest,
  isCall,
  isConstructor,
  isMember,
  keyName,
  memberName,
  parentOf,
  unwrap,
  withWrappers,
} from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf } from '../syntax/scope.js';
import { mentionsOf } from './mentions.js';

/** Where the variable or property that a declaration, member or assignment sets is read. */
function readsOf(owner: Node | undefined, module: Module): readonly Node[] {
  if (!owner) return [];
  if ('key' in owner) return mentionsOf(keyName(owner.key, 'computed' in owner && owner.computed), module);
  const target =
    'id' in owner ? owner.id : owner.type.startsWith('Assignment') && 'left' in owner && owner.left;
  if (!target) return [];
  return isMember(target) ? mentionsOf(memberName(target), module) : (bindingOf(target, module)?.reads ?? []);
}

/** The expressions that may stand for a function or class: itself, its own name, and what it is stored in. */
function referencesTo(value: Node, module: Module): readonly Node[] {
  const own = readsOf(value, module);
  return value.type.endsWith('Expression')
    ? [value, ...own, ...readsOf(parentOf(withWrappers(value)), module)]
    : own;
}

/** Each `super` that a class calls, by the `extends` clause of that class. */
const superCallsUnder = (heritage: Node, module: Module): Node[] =>
  module.nodesOf('Super').filter((node) => {
    const owner = closest(node, ({ type }) => type === 'ClassDeclaration' || type === 'ClassExpression');
    return owner && 'superClass' in owner && owner.superClass === heritage;
  });

function calleesFor(callee: Node, module: Module): readonly Node[] {
  if (!isConstructor(callee)) return referencesTo(callee, module);
  const owner = parentOf(parentOf(callee) ?? callee) ?? callee;
  return referencesTo(owner, module).flatMap((name) =>
    parentOf(name)?.type.startsWith('Class') ? superCallsUnder(name, module) : name,
  );
}

function argumentsOf(reference: Node): readonly Node[] {
  const use = parentOf(withWrappers(reference));
  if (isCall(use) || use?.type === 'NewExpression')
    return unwrap(use.callee) === reference ? use.arguments : [];
  const isForwarded = isMember(use) && (memberName(use) === 'call' || memberName(use) === 'bind');
  return isForwarded ? argumentsOf(use).slice(1) : [];
}

export const argumentsAt = (position: number, callee: Node, module: Module): Node[] =>
  calleesFor(callee, module).flatMap((reference) => argumentsOf(reference)[position] ?? []);
