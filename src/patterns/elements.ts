// What a file puts into an array, dictionary, map or set, for the code that takes it out again.
import { addTo, groupBy } from '../support/group-by.js';
import {
  endOf,
  isCall,
  isFunction,
  isIndexAccess,
  isMember,
  memberName,
  parentOf,
  startOf,
  unwrap,
  withWrappers,
} from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf, localFunction } from '../syntax/scope.js';
import { holdersOf } from './flows.js';
import type { Holder } from './holder.js';
import { resultsOf } from './mentions.js';

/** The methods that store arguments, each with the range of those. */
const STORING = new Map<string | undefined, [from: number, to?: number]>([
  ['push', [0]],
  ['unshift', [0]],
  ['splice', [2]],
  ['fill', [0, 1]],
  ['add', [0, 1]],
  ['set', [1, 2]],
]);
const among = (names: string): Set<string | undefined> => new Set(names.split(' '));
const TAKING = among('get pop shift at');
const VISITING = among('forEach map flatMap filter some every find findLast findIndex');
const COPYING = among('slice concat reverse sort toReversed toSorted values');
/** Properties are matched by name, so a container can seem to come from half the file. */
const MAX_ORIGINS = 24;

/** The object on which a call runs one of the methods. */
const receiverOf = (call: Node | undefined, methods: ReadonlySet<string | undefined>): Node | undefined =>
  isCall(call) && isMember(call.callee) && methods.has(memberName(call.callee))
    ? call.callee.object
    : undefined;

/** What a variable takes its values out of: in a `for…of`, an array pattern or a callback. */
function containerOfVariable(name: Node, module: Module): Node | undefined {
  const binding = bindingOf(name, module);
  if (!binding) return undefined;
  const { identifier, declaration } = binding;
  if (isFunction(declaration))
    return declaration.params[0] === identifier
      ? receiverOf(parentOf(withWrappers(declaration)), VISITING)
      : undefined;
  if (declaration.type !== 'VariableDeclarator') return undefined;
  if (declaration.id.type === 'ArrayPattern' && parentOf(identifier) === declaration.id)
    return declaration.init ?? undefined;
  const loop = parentOf(parentOf(declaration) ?? declaration);
  return declaration.id === identifier && !declaration.init && loop?.type === 'ForOfStatement'
    ? loop.right
    : undefined;
}

/** The same for all mentions of one container. */
function nameOf(container: Node, module: Module, depth = 0): string {
  const node = unwrap(container);
  const outer = isIndexAccess(node) ? node.object : receiverOf(node, TAKING);
  if (outer && depth < 3) return `${nameOf(outer, module, depth + 1)}[]`;
  if (isMember(node)) return `.${memberName(node)}`;
  const declared = bindingOf(node, module)?.identifier;
  if (node.type === 'Identifier' && !declared) return node.name;
  return `${node.type}@${startOf(declared ?? node)}:${endOf(declared ?? node)}`;
}

const knownSources = (): Map<Holder['key'], readonly Node[]> => new Map();

function firstSourcesOf(holder: Holder, module: Module): readonly Node[] {
  const known = module.once(knownSources);
  const sources = known.get(holder.key) ?? holder.sources().slice(0, MAX_ORIGINS);
  known.set(holder.key, sources);
  return sources;
}

function directOrigins(node: Node, module: Module): readonly Node[] {
  const copied = receiverOf(node, COPYING);
  if (copied && isCall(node)) return [copied, ...node.arguments];
  switch (node.type) {
    case 'LogicalExpression':
      return [node.left, node.right];
    case 'ConditionalExpression':
      return [node.consequent, node.alternate];
    case 'AssignmentExpression':
      return [node.left, node.right];
    case 'ArrayExpression':
      return node.elements.flatMap((item) => (item?.type === 'SpreadElement' ? item.argument : []));
    default:
      return holdersOf(node, module).flatMap((holder) => firstSourcesOf(holder, module));
  }
}

/** The container, and the expressions that it may have come from. */
function originsOf(container: Node, module: Module): Node[] {
  const origins = new Set([unwrap(container)]);
  for (const node of origins)
    for (const origin of directOrigins(node, module))
      if (origins.size < MAX_ORIGINS) origins.add(unwrap(origin));
  return [...origins];
}

/** What a container holds from the start. */
function initialElements(node: Node, module: Module): readonly Node[] {
  if (node.type === 'ArrayExpression') return node.elements.filter((item) => item !== null);
  if (node.type === 'ObjectExpression')
    return node.properties.flatMap((property) => (property.type === 'ObjectProperty' ? property.value : []));
  if (!isCall(node) || !isMember(node.callee)) return [];
  const [name, first] = [memberName(node.callee), node.arguments[0]];
  if (name === 'fill') return node.arguments.slice(0, 1);
  return name === 'map' && first ? resultsOf(localFunction(first, module) ?? first, module) : [];
}

interface Store {
  container: Node;
  values: readonly Node[];
}

function storesIn(module: Module): Store[] {
  const stores: Store[] = [];
  for (const { left, right } of module.nodesOf('AssignmentExpression'))
    if (isIndexAccess(left)) stores.push({ container: left.object, values: [right] });
  for (const type of ['CallExpression', 'OptionalCallExpression'] as const) {
    for (const { callee, arguments: values } of module.nodesOf(type)) {
      const range = isMember(callee) && STORING.get(memberName(callee));
      if (range) stores.push({ container: callee.object, values: values.slice(...range) });
    }
  }
  return stores;
}

/** The stored values, under the name of their container and of all that it may have come from. */
function storedByName(module: Module): Map<string, Node[][]> {
  const stored = new Map<string, Node[][]>();
  for (const stores of groupBy(
    storesIn(module).map((store) => [nameOf(store.container, module), store]),
  ).values()) {
    const values = stores.flatMap((store) => store.values);
    for (const origin of originsOf((stores[0] as Store).container, module))
      addTo(stored, nameOf(origin, module), values);
  }
  return stored;
}

/** For an expression that reads an element: each container that it may be read from. */
export function elementHoldersOf(node: Node, module: Module): Holder[] {
  const container = isIndexAccess(node)
    ? node.object
    : (receiverOf(node, TAKING) ?? containerOfVariable(node, module));
  return (container ? originsOf(container, module) : []).map((origin) => {
    const name = nameOf(origin, module);
    const sources = (): Node[] =>
      [initialElements(origin, module), ...(module.once(storedByName).get(name) ?? [])].flat();
    return { key: `${name}[]`, sources };
  });
}
