// What a React, Vue or Svelte component says about its values outside ordinary code.
import { literalOf } from '../../patterns/literals.js';
import { keyName, parentOf, referenceName, startOf, unwrap, withWrappers } from '../../syntax/ast.js';
import type { FunctionNode, Node } from '../../syntax/ast.js';
import type { Module } from '../../syntax/module.js';
import { EMPTY, FALSE, FALSY, falsyOfType, NULL, valueSetOf, ZERO } from '../../verdict/values.js';
import type { ValueSet } from '../../verdict/values.js';
import { unchecked, suspected, UNKNOWN_VALUE } from '../abstract-value.js';
import type { AbstractValue } from '../abstract-value.js';
import type { NodeId } from '../summary.js';
import type { Walk } from './walk.js';

const entriesOf = (object: Node): [string, Node][] =>
  (object.type === 'ObjectExpression' ? object.properties : []).flatMap((property) =>
    property.type === 'ObjectProperty'
      ? [[keyName(property.key, property.computed) ?? '', property.value]]
      : [],
  );

/** `Boolean`, `[Function, Boolean]`, or `{ type: Object, default: false }`. */
function admittedBy(declaration: Node, module: Module): ValueSet {
  const node = unwrap(declaration);
  const options = new Map(entriesOf(node));
  const fallback = options.get('default');
  const literal = fallback && literalOf(fallback, module);
  const types = node.type === 'ArrayExpression' ? node.elements : [options.get('type')];
  const name = referenceName(node) ?? '';
  return types.reduce(
    (set, type) => set | (type ? admittedBy(type, module) : 0),
    (/^(Boolean|Number|String)$/.test(name) ? falsyOfType(name.toLowerCase()) : 0) |
      (literal ? valueSetOf(literal.value) : 0),
  );
}

/** The object that Vue makes from a declaration of props. */
export function readProps(declarations: Node, { graph, module }: Walk): NodeId {
  const props = graph.allocate('object');
  for (const [name, declaration] of entriesOf(unwrap(declarations))) {
    const values = admittedBy(declaration, module) & FALSY;
    graph.offset = startOf(declaration);
    if (values) graph.store(props, name, graph.node(suspected(values)));
  }
  return props;
}

/** By name, what the template puts in variables: `@click="panel = false"`, `bind:value={seats}` and `v-model="seats"`. */
export function setByTemplate({ host = '' }: Module): Map<string, AbstractValue> {
  const found = new Map<string, AbstractValue>();
  const add = (name: string, entering: AbstractValue): unknown =>
    found.set(name, (found.get(name) ?? 0) | entering);
  for (const [, name = '', value = ''] of host.matchAll(
    /(?<![\w$.])([\w$]+) = (false\b|0(?![.\d])|''|""|!)/g,
  ))
    add(name, unchecked(value === '0' ? ZERO : /['"]/.test(value) ? EMPTY : FALSE));
  for (const [, name = ''] of host.matchAll(/\b(?:bind:(?:\w+=["']?\{)?|v-model[\w:.]*=["'])\s*([\w$]+)/g))
    add(name, UNKNOWN_VALUE);
  // Once the element has gone, its variable is null.
  for (const [, name = ''] of host.matchAll(/(?:\s:?ref=|\bbind:this=)["'{]+([\w$]+)["'}]/g))
    add(name, unchecked(NULL));
  return found;
}

/** By its name or its place: `Row`, `render`, `export default …`, or `memo(…)`. */
export function mayBeComponent(node: FunctionNode): boolean {
  const parent = parentOf(withWrappers(node));
  if (parent?.type === 'ExportDefaultDeclaration') return true;
  if (parent?.type === 'CallExpression')
    return /^(memo|forwardRef|observer)$/.test(referenceName(parent.callee) ?? '');
  const nameOf = (owner: Node | undefined): string | undefined => {
    if (!owner) return undefined;
    if ('key' in owner) return keyName(owner.key, false);
    const target = 'id' in owner ? owner.id : 'left' in owner ? owner.left : undefined;
    return target ? referenceName(target) : undefined;
  };
  return [node, parent].some((owner) => /^([A-Z]|render$|exports$)/.test(nameOf(owner) ?? ''));
}
