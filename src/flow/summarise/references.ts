// Reads of variables and properties, and writes to them.
import {
  isIndexAccess,
  isMember,
  keyName,
  memberName,
  parentOf,
  spanOf,
  startOf,
  unwrap,
  withoutParentheses,
} from '../../syntax/ast.js';
import type { Member, Node, NodeOf } from '../../syntax/ast.js';
import type { Module } from '../../syntax/module.js';
import { bindingOf, initializerOf, isGlobal, isImportOrExport } from '../../syntax/scope.js';
import { ANYTHING, FALSY_PRIMITIVE, NAN, NULL, UNDEFINED, ZERO } from '../../verdict/values.js';
import type { ValueSet } from '../../verdict/values.js';
import { checked, unchecked, suspected } from '../abstract-value.js';
import { ANY_KEY, EdgeKind, EXPORTS, GLOBALS, Outside, OWN_KEY, Role } from '../summary.js';
import type { NodeId } from '../summary.js';
import { annotate, isAnyType } from './annotations.js';
import { setByTemplate } from './components.js';
import type { Walk } from './walk.js';

const GLOBAL_OBJECTS = new Set(['globalThis', 'window', 'global', 'self']);

const keyOfMember = (member: Member): string =>
  isIndexAccess(member) ? ANY_KEY : (memberName(member) ?? ANY_KEY);

/** The text of a string literal, or of a constant of this script that is bound to one. */
export function constantText(node: Node, { module }: Walk): string | undefined {
  const binding = bindingOf(node, module);
  const value = unwrap((binding?.kind === 'const' && initializerOf(binding)) || node);
  return value.type === 'StringLiteral' ? value.value : undefined;
}

const isModuleExports = (node: Node, { module }: Walk): boolean =>
  isMember(node) && memberName(node) === 'exports' && isGlobal(node.object, 'module', module);

export function readName(name: NodeOf<'Identifier'>, walk: Walk): NodeId {
  const { graph } = walk;
  const binding = bindingOf(name, walk.module);
  if (binding) {
    const { passes, source = walk.variables.nodeOf(binding) } = walk.narrowing.about(name, name.name);
    return graph.typed(graph.view(source, passes), Role.Name);
  }
  if (name.name === 'undefined') return graph.node(checked(UNDEFINED));
  if (name.name === 'NaN') return graph.node(checked(NAN));
  if (name.name === 'exports') return EXPORTS;
  if (name.name === 'arguments' && walk.frame.allArguments) return walk.frame.allArguments();
  if (GLOBAL_OBJECTS.has(name.name)) return GLOBALS;
  // `declare const app: App` does not show that `app` is set.
  const node = graph.enter(graph.typed(graph.load(GLOBALS, name.name), Role.Name), unchecked(UNDEFINED));
  if (name.name === 'JSON') graph.fromOutside(node, Outside.Json);
  return name.name === 'process' ? graph.fromOutside(node, Outside.Process) : node;
}

function readProperty(base: NodeId, key: string, { graph }: Walk): NodeId {
  const node = graph.load(base, key);
  // The compiler takes `rows[i]` to find something.
  if (key === ANY_KEY) graph.enter(node, unchecked(UNDEFINED));
  if (key === 'length' || key === 'size') graph.enter(node, suspected(ZERO));
  const { labels } = graph.summary;
  // Vue sets a template ref to null once its element has gone.
  if (labels.get(base) === '$refs') graph.enter(node, unchecked(NULL));
  const outer = key === ANY_KEY ? labels.get(graph.representativeOf(base)) : undefined;
  if (key !== ANY_KEY || outer) labels.set(node, outer ? `${outer}[]` : key);
  return node;
}

export function readMember(member: Member, walk: Walk, base: NodeId = walk.value(member.object)): NodeId {
  if (isModuleExports(member, walk)) return EXPORTS;
  const { graph } = walk;
  if (member.computed) graph.tellsNull(walk.value(member.property));
  const key = keyOfMember(member);
  graph.offset = startOf(member.property);
  const node = readProperty(base, key, walk);
  // The native compiler finds no type at the position of a private name.
  if (member.property.type !== 'PrivateName') graph.typed(node, member.computed ? Role.Index : Role.Member);
  const { passes } = walk.narrowing.about(member, memberName(member));
  if (member.type === 'OptionalMemberExpression') graph.enter(node, unchecked(UNDEFINED));
  return passes === ANYTHING ? node : graph.view(node, passes);
}

function assignName(name: NodeOf<'Identifier'>, value: NodeId, walk: Walk): void {
  const { graph, variables, module } = walk;
  const binding = bindingOf(name, module);
  if (!binding) return name.name === 'exports' ? undefined : graph.store(GLOBALS, name.name, value);
  const variable = variables.nodeOf(binding);
  const isDeclaration = name === binding.identifier;
  const label = graph.summary.labels.get(graph.representativeOf(value));
  // The type that it is declared with admits what a later read may have narrowed away.
  const isPlainDeclarator =
    parentOf(name)?.type === 'VariableDeclarator' &&
    !/^For(Of|In)/.test(parentOf(parentOf(binding.declaration) ?? name)?.type ?? '');
  if (
    isDeclaration &&
    (binding.kind === 'parameter' || binding.declaration.type === 'VariableDeclarator') &&
    (isAnyType(name.typeAnnotation) || !isPlainDeclarator)
  )
    value = graph.typed(graph.view(value), Role.Declared, startOf(name));
  graph.flow(
    value,
    variable,
    !isDeclaration && variables.isSetElsewhere(binding) ? EdgeKind.Hole : EdgeKind.Plain,
  );
  if (isDeclaration && variables.isBound(binding)) {
    // A parent gives `export let size: number | null = 1` whatever its declaration admits.
    const given = name.typeAnnotation
      ? graph.typed(graph.node(), Role.Declared, startOf(name))
      : graph.hole('a template');
    graph.flow(given, variable, EdgeKind.Hole);
  }
  const assigned =
    isDeclaration && binding.scope === module.program && module.once(setByTemplate).get(name.name);
  // In Vue's templates, a ref goes by its name alone.
  if (assigned) {
    const set = graph.hole('a template', graph.node(), assigned);
    if (binding.kind === 'const') graph.store(variable, 'value', set);
    else graph.flow(set, variable);
  }
  if (isDeclaration && label) graph.summary.labels.set(variable, label);
  if (isDeclaration) annotate(variable, name.typeAnnotation, walk);
  if (binding.scope === module.program && isDeclaration && module.once(isGlobalScript))
    graph.store(GLOBALS, name.name, variable);
}

const isGlobalScript = (module: Module): boolean =>
  !module.program.body.some(isImportOrExport) && !/\b(require\(|exports\b)/.test(module.text);

function assignMember(
  member: Member,
  value: NodeId,
  walk: Walk,
  base: NodeId = walk.value(member.object),
): void {
  const { graph } = walk;
  if (isModuleExports(member, walk)) return exportWhole(value, walk);
  if (member.computed) graph.tellsNull(walk.value(member.property));
  const key = isIndexAccess(member) ? (constantText(member.property, walk) ?? ANY_KEY) : keyOfMember(member);
  // In `(a as any).b = 0`, nothing holds the value to the type of `b`.
  if (key === ANY_KEY) value = graph.flow(base, graph.view(value), EdgeKind.Owner);
  const name = member.computed ? bindingOf(member.property, walk.module) : undefined;
  const isFixed =
    name?.kind === 'import' ||
    (name?.kind === 'const' && name.scope === walk.module.program && initializerOf(name) !== undefined);
  graph.store(base, key, value, key === ANY_KEY ? undefined : startOf(member.property), isFixed);
  if (key === ANY_KEY && unwrap(member.object).type === 'ThisExpression')
    graph.store(base, OWN_KEY, value, undefined, isFixed);
}

/** `module.exports = a` and `export = a`, which a default import gets too. */
export function exportWhole(value: NodeId, { graph }: Walk): void {
  graph.flow(value, EXPORTS);
  graph.flow(graph.collection([value], 'default'), EXPORTS);
}

function assignObject(pattern: NodeOf<'ObjectPattern'>, value: NodeId, walk: Walk): void {
  const { graph } = walk;
  for (const property of pattern.properties) {
    if (property.type === 'RestElement') {
      assign(property.argument, value, walk);
      continue;
    }
    if (property.computed) walk.value(property.key);
    graph.offset = startOf(property.key);
    const node = readProperty(value, keyName(property.key, property.computed) ?? ANY_KEY, walk);
    const name = property.value.type === 'AssignmentPattern' ? property.value.left : property.value;
    if (!property.computed && name.type === 'Identifier')
      graph.summary.patterns.set(graph.typed(node, Role.Part, startOf(name)), spanOf(pattern));
    assign(property.value, node, walk);
  }
}

/** Sends a value to a variable, a property, or the parts of a pattern. */
export function assign(written: Node, value: NodeId, walk: Walk, base?: NodeId): void {
  const { graph } = walk;
  const target = unwrap(written);
  // `(a as any) = b`
  if (target !== withoutParentheses(written)) value = graph.view(value, ANYTHING, EdgeKind.Hole);
  if (target.type === 'Identifier' || isMember(target)) {
    walk.narrowing.forget(target);
    return target.type === 'Identifier'
      ? assignName(target, value, walk)
      : assignMember(target, value, walk, base);
  }
  switch (target.type) {
    case 'AssignmentPattern':
      graph.tellsNull(value);
      return assign(
        target.left,
        graph.join([graph.view(value, ANYTHING & ~UNDEFINED), walk.value(target.right)]),
        walk,
      );
    case 'ObjectPattern':
      annotate(graph.representativeOf(value), target.typeAnnotation, walk);
      return assignObject(target, value, walk);
    case 'ArrayPattern':
      return target.elements.forEach((element, index) => {
        if (element?.type === 'RestElement') assign(element.argument, value, walk);
        else if (element)
          assign(element, graph.enter(graph.load(value, String(index)), unchecked(UNDEFINED)), walk);
      });
    case 'RestElement':
      return assign(target.argument, value, walk);
    case 'TSParameterProperty': {
      assign(target.parameter, value, walk);
      const name = target.parameter.type === 'Identifier' ? target.parameter : target.parameter.left;
      graph.offset = startOf(name);
      if (name.type === 'Identifier')
        graph.store(walk.frame.self(), name.name, readName(name, walk), startOf(name));
      return;
    }
    default:
  }
}

/** Guess: `a.b === 0` suggests that `a.b` can be 0, without putting it there. */
export function suspect(reference: Node, node: NodeId, values: ValueSet, walk: Walk): void {
  const { graph } = walk;
  if (!(values & FALSY_PRIMITIVE)) return;
  const entering = suspected(values & FALSY_PRIMITIVE);
  const binding = bindingOf(reference, walk.module);
  if (binding) graph.flow(graph.node(entering), walk.variables.nodeOf(binding));
  const load =
    isMember(reference) &&
    graph.summary.loads.findLast((other) => other.node <= graph.representativeOf(node));
  if (load && load.node === graph.representativeOf(node) && load.key !== ANY_KEY)
    graph.store(load.base, load.key, graph.node(entering));
}
