// Where a value comes from, as far as one file shows. Properties and methods are matched by name alone.
import { isCall, isFunction, isMember, keyName, memberName, parentOf } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf, localFunction } from '../syntax/scope.js';
import type { Binding } from '../syntax/scope.js';
import { argumentsAt } from './callers.js';
import type { Holder } from './holder.js';
import { mentionsOf, resultsOf, valueSetAt } from './mentions.js';

/** A variable's place in a pattern or a list of parameters: its name, with any default. */
function slotOf({ identifier }: Binding): Node {
  const parent = parentOf(identifier);
  return parent?.type === 'AssignmentPattern' ? parent : identifier;
}

export function destructuredProperty(binding: Binding): string | undefined {
  const owner = parentOf(slotOf(binding));
  return owner?.type === 'ObjectProperty' ? keyName(owner.key, owner.computed) : undefined;
}

/** What the file passes for a variable, if it is a parameter. */
export function argumentsFor(binding: Binding, module: Module): Holder[] {
  const [slot, { declaration }] = [slotOf(binding), binding];
  if (parentOf(slot) !== declaration || !isFunction(declaration)) return [];
  return argumentsAt((declaration.params as Node[]).indexOf(slot), declaration, module);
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
  const assigned: Holder = {
    key: binding,
    sources: () => valuesSetAt([binding.identifier, ...binding.writes]),
  };
  return [
    assigned,
    ...argumentsFor(binding, module),
    ...propertyNamed(destructuredProperty(binding), module),
  ];
}
