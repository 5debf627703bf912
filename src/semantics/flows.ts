// Where a value comes from, as far as one file shows. Properties and methods are matched by name alone.
import { isCall, isFunction, isMember, keyName, memberName, parentOf } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf, localFunction } from '../syntax/scope.js';
import type { Binding } from '../syntax/scope.js';
import { argumentsAt } from './callers.js';
import type { Holder } from './holder.js';
import { mentionsOf, resultsOf, valueSetAt } from './mentions.js';

/** How a variable gets a value other than by assignment: as a parameter, or from a destructured property. */
export function inletsOf(
  { identifier, declaration }: Binding,
  module: Module,
): { passed: Holder[]; property?: string } {
  const parent = parentOf(identifier);
  const slot = parent?.type === 'AssignmentPattern' ? parent : identifier;
  const owner = parentOf(slot);
  if (owner?.type === 'ObjectProperty') return { passed: [], property: keyName(owner.key, owner.computed) };
  if (owner !== declaration || !isFunction(declaration)) return { passed: [] };
  return { passed: argumentsAt((declaration.params as Node[]).indexOf(slot), declaration, module) };
}

const valuesSetAt = (mentions: readonly Node[]): Node[] =>
  mentions.flatMap((mention) => valueSetAt(mention) ?? []);

/** The functions that a property of that name may be: methods, getters and function values. */
const functionsNamed = (name: string | undefined, module: Module): Node[] =>
  mentionsOf(name, module).flatMap((key) => {
    const owner = parentOf(key);
    return [owner && 'key' in owner ? owner : undefined, valueSetAt(key)].filter(isFunction);
  });

function propertyNamed(name: string | undefined, module: Module): Holder[] {
  const sources = (): Node[] => {
    const getters = functionsNamed(name, module).filter((node) => 'kind' in node && node.kind === 'get');
    return [
      ...valuesSetAt(mentionsOf(name, module)),
      ...getters.flatMap((getter) => resultsOf(getter, module)),
    ];
  };
  return name === undefined ? [] : [{ key: `.${name}`, sources }];
}

/** What a variable, a property or a call takes its value from. */
export function holdersOf(node: Node, module: Module): Holder[] {
  if (isMember(node)) return propertyNamed(memberName(node), module);
  if (isCall(node) && isMember(node.callee)) {
    const name = memberName(node.callee);
    const sources = (): Node[] => functionsNamed(name, module).flatMap((method) => resultsOf(method, module));
    return [{ key: `${name}()`, sources }];
  }
  const callee = isCall(node) ? localFunction(node.callee, module) : undefined;
  if (callee) return [{ key: callee, sources: () => resultsOf(callee, module) }];
  const binding = bindingOf(node, module);
  if (!binding) return [];
  const { passed, property } = inletsOf(binding, module);
  const assigned: Holder = {
    key: binding,
    sources: () => valuesSetAt([binding.identifier, ...binding.writes]),
  };
  return [assigned, ...passed, ...propertyNamed(property, module)];
}
