// Where the result of a function goes, for a function that nothing outside its file can call.
import { groupBy } from '../support/group-by.js';
import {
  isCall,
  isIndexAccess,
  isMember,
  keyName,
  memberName,
  parentOf,
  unwrap,
  withWrappers,
} from '../syntax/ast.js';
import type { Call, FunctionNode, Member, Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf, hasUnseenReaders } from '../syntax/scope.js';

/** A call of the function, or an array method that calls it and only tests what it gives. */
export type Consumer = { call: Call } | { list: Node };

const TESTING_METHODS = /^(filter|find|findIndex|findLast|findLastIndex|some|every)$/;

export const membersByName = (module: Module): Map<string, Member[]> =>
  groupBy(
    [...module.nodesOf('MemberExpression'), ...module.nodesOf('OptionalMemberExpression')].map((node) => [
      memberName(node),
      node,
    ]),
  );

const indexesThis = (module: Module): boolean =>
  module
    .nodesOf('MemberExpression')
    .some((node) => isIndexAccess(node) && unwrap(node.object).type === 'ThisExpression');

function consumerOf(mention: Node): Consumer | undefined {
  const node = withWrappers(mention);
  const call = parentOf(node);
  if (!isCall(call)) return undefined;
  if (call.callee === node) return { call };
  const isTest =
    call.arguments[0] === node &&
    isMember(call.callee) &&
    TESTING_METHODS.test(memberName(call.callee) ?? '');
  return isTest ? { list: (call.callee as Member).object } : undefined;
}

/** The expressions that stand for the function, if all are in sight. */
function mentionsOf(owner: FunctionNode, module: Module): readonly Node[] | undefined {
  if (
    owner.type === 'ClassPrivateMethod' ||
    (owner.type === 'ClassMethod' && owner.accessibility === 'private')
  ) {
    const name = keyName(owner.key, false) ?? '';
    // As in `const { run } = this` and `this[name]()`.
    const isSpelledElsewhere =
      module.nodesOf('ObjectProperty').some(({ key }) => keyName(key, false) === name) ||
      (owner.type === 'ClassMethod' && module.once(indexesThis));
    return owner.kind === 'method' && !owner.decorators?.length && !isSpelledElsewhere
      ? module.once(membersByName).get(name)
      : undefined;
  }
  const parent = parentOf(withWrappers(owner));
  const name =
    owner.type === 'FunctionDeclaration'
      ? owner.id
      : parent?.type === 'VariableDeclarator'
        ? parent.id
        : undefined;
  if (owner.type === 'FunctionExpression' && owner.id && bindingOf(owner.id, module)?.reads.length)
    return undefined;
  if (!name) return owner.type.endsWith('Expression') ? [owner] : undefined;
  const binding = bindingOf(name, module);
  return binding && !parent?.type.startsWith('Export') && !hasUnseenReaders(binding, module)
    ? binding.reads
    : undefined;
}

const known = (): Map<Node, Consumer[] | undefined> => new Map();

/** Undefined if the result can go anywhere else. */
export function consumersOf(owner: FunctionNode, module: Module): Consumer[] | undefined {
  const cache = module.once(known);
  if (cache.has(owner)) return cache.get(owner);
  const consumers =
    (owner.async || owner.generator ? undefined : mentionsOf(owner, module))?.map(consumerOf) ?? [];
  const all = consumers.length > 0 && !consumers.includes(undefined) ? (consumers as Consumer[]) : undefined;
  cache.set(owner, all);
  return all;
}
