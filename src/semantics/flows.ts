// Where a value comes from, as far as one file shows. Properties and methods are matched by name alone.
import { isCall, isFunction, isMember, keyName, memberName, parentOf } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf, localFunction } from '../syntax/scope.js';
import type { Binding } from '../syntax/scope.js';
import { argumentsAt } from './callers.js';
import { mentionsOf, resultsOf, valueSetAt } from './mentions.js';

/** How a variable gets a value other than by assignment: as a parameter, or from a destructured property. */
export function inletsOf(
  { identifier, declaration }: Binding,
  module: Module,
): { passed: Node[]; property?: string } {
  const parent = parentOf(identifier);
  const slot = parent?.type === 'AssignmentPattern' ? parent : identifier;
  const holder = parentOf(slot);
  if (holder?.type === 'ObjectProperty')
    return { passed: [], property: keyName(holder.key, holder.computed) };
  if (holder !== declaration || !isFunction(declaration)) return { passed: [] };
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

function propertySources(name: string | undefined, module: Module): Node[] {
  const getters = functionsNamed(name, module).filter((node) => 'kind' in node && node.kind === 'get');
  return [
    ...valuesSetAt(mentionsOf(name, module)),
    ...getters.flatMap((getter) => resultsOf(getter, module)),
  ];
}

/** A variable, a property name or a function: what all reads of it share. */
export interface Holder {
  key: Binding | Node | string;
  sources(): readonly Node[];
}

export function holderOf(node: Node, module: Module): Holder | undefined {
  if (isMember(node))
    return { key: `.${memberName(node)}`, sources: () => propertySources(memberName(node), module) };
  if (isCall(node) && isMember(node.callee)) {
    const name = memberName(node.callee);
    return {
      key: `${name}()`,
      sources: () => functionsNamed(name, module).flatMap((method) => resultsOf(method, module)),
    };
  }
  const callee = isCall(node) ? localFunction(node.callee, module) : undefined;
  if (callee) return { key: callee, sources: () => resultsOf(callee, module) };
  const binding = bindingOf(node, module);
  return (
    binding && {
      key: binding,
      sources(): Node[] {
        const { passed, property } = inletsOf(binding, module);
        return [
          ...valuesSetAt([binding.identifier, ...binding.writes]),
          ...passed,
          ...propertySources(property, module),
        ];
      },
    }
  );
}

/** A memory for one analysis, which asks once for each holder. One that depends on itself adds `nothing`. */
export function memory<Answer>(
  nothing: Answer,
): (key: Holder['key'], module: Module, ask: () => Answer) => Answer {
  const answers = (): Map<Holder['key'], Answer> => new Map();
  return (key, module, ask) => {
    const known = module.once(answers);
    if (!known.has(key)) {
      known.set(key, nothing);
      known.set(key, ask());
    }
    return known.get(key) ?? nothing;
  };
}

/** Far enough for real code, and short of the stack's end on a file of chained assignments. */
export const MAX_STEPS = 40;
