import {
  closest,
  endOf,
  isCall,
  isFunction,
  isIndexAccess,
  isMember,
  keyName,
  memberName,
  parentOf,
  startOf,
  unwrap,
  withoutAssertions,
  withWrappers,
} from '../syntax/ast.js';
import type { Member, Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { readReference } from '../syntax/reference.js';
import { bindingOf, initializerOf } from '../syntax/scope.js';
import type { Question } from '../verdict/facts.js';
import type { Operand } from '../verdict/operand.js';
import { quote } from '../verdict/reasons.js';
import { primitivesShown } from './evidence.js';
import { destructuredProperty } from './flows.js';
import { hiddenIn } from './hidden.js';
import { evidentValues } from './literals.js';

const isPrivate = (member: Member): boolean => member.property.type === 'PrivateName';

/** A private name is left out: the native compiler finds no type at its position. */
function tokenOf(node: Node): number | undefined {
  if (isMember(node)) return node.computed || isPrivate(node) ? undefined : startOf(node.property);
  return node.type === 'Identifier' || node.type === 'ThisExpression' ? startOf(node) : undefined;
}

function routeTo(node: Node): Question['route'] {
  const isIndex = node.type === 'MemberExpression' && isIndexAccess(node);
  if (!isIndex && node.type !== 'CallExpression') return undefined;
  const target = node.type === 'CallExpression' ? node.callee : node.object;
  const from = tokenOf(target);
  const route = from === undefined ? routeTo(target) : { from, steps: [] };
  return route && { from: route.from, steps: [...route.steps, isIndex ? 'index' : 'call'] };
}

function questionAbout(node: Node, path?: Question['path']): Question {
  return { start: startOf(node), end: endOf(node), token: tokenOf(node), route: routeTo(node), path };
}

function followsJsdocType(node: Node, module: Module): boolean {
  const start = startOf(node);
  const comment = module.commentsIn({ start: Math.max(0, start - 1000), end: start }).at(-1);
  return (
    comment !== undefined &&
    /@type\b/.test(comment.value) &&
    module.text.slice(comment.end, start).trim() === ''
  );
}

/** The names whose declarations decide the expression's type, or undefined if the checker can only guess. */
function basisOf(node: Node, module: Module, steps = 0): Node[] | undefined {
  if (steps > 30) return undefined;
  const from = (part: Node): Node[] | undefined => basisOf(part, module, steps + 1);
  if (node.type === 'ParenthesizedExpression')
    return followsJsdocType(node, module) ? [] : from(node.expression);
  if (isCall(node)) return from(node.callee);
  if (isMember(node)) {
    const basis = isPrivate(node) ? undefined : from(node.object);
    return basis && (node.computed ? basis : [...basis, node]);
  }
  if (node.type === 'AwaitExpression') return from(node.argument);
  if (node.type !== 'Identifier') return /^(This|New)Expression$|Literal$/.test(node.type) ? [] : undefined;
  const binding = bindingOf(node, module);
  const initializer = initializerOf(binding);
  const statement = binding && parentOf(binding.declaration);
  const isAnnotated =
    statement &&
    [statement, parentOf(statement) ?? statement].some((owner) => followsJsdocType(owner, module));
  return initializer && !isAnnotated ? from(initializer) : [node];
}

/** `list[i]` and what is set from it may be undefined, whatever the type says. */
function mayBeMissing(expression: Node, module: Module, steps = 0): boolean {
  const node = unwrap(expression);
  if (steps > 10) return true;
  const from = (part: Node): boolean => mayBeMissing(part, module, steps + 1);
  if (node.type === 'ConditionalExpression') return from(node.consequent) || from(node.alternate);
  if (node.type === 'LogicalExpression')
    return from(node.right) || (node.operator === '&&' && from(node.left));
  if (isMember(node) && node.computed) return true;
  if (readReference(node).links.some((link) => link.isOptional)) return true;
  const binding = bindingOf(node, module);
  if (binding?.declaration.type !== 'VariableDeclarator') return false;
  const { id, init } = binding.declaration;
  if (parentOf(binding.identifier)?.type === 'ArrayPattern') return true;
  return id === binding.identifier && init !== null && init !== undefined && from(init);
}

/** Vue and its like call the methods of an object literal on another object, where `this.isOpen` is no function. */
function mayBeRebound(expression: Node, module: Module, steps = 0): boolean {
  const { root } = readReference(expression);
  if (root.type === 'ThisExpression') {
    const owner = closest(
      root,
      (node) => node.type === 'ClassBody' || (isFunction(node) && node.type !== 'ArrowFunctionExpression'),
    );
    return (
      owner?.type === 'ObjectMethod' || (owner && parentOf(withWrappers(owner)))?.type === 'ObjectProperty'
    );
  }
  const declaration = bindingOf(root, module)?.declaration;
  const value = declaration?.type === 'VariableDeclarator' && steps < 10 ? declaration.init : undefined;
  return value ? mayBeRebound(value, module, steps + 1) : false;
}

function sourceOf(node: Node, module: Module): Question | undefined {
  const binding = bindingOf(node, module);
  if (binding?.declaration.type !== 'VariableDeclarator' || !binding.declaration.init) return undefined;
  const { id } = binding.declaration;
  const init = withoutAssertions(binding.declaration.init);
  // `mayBeMissing` covers `a[i]`, whose type could cost a syntax tree.
  if (id === binding.identifier) return isMember(init) && !init.computed ? questionAbout(init) : undefined;
  const property = parentOf(binding.identifier);
  if (property?.type !== 'ObjectProperty' || parentOf(property) !== id) return undefined;
  return questionAbout(init, [keyName(property.key, property.computed) ?? null]);
}

function propertyOf(node: Node, module: Module): string | undefined {
  const binding = bindingOf(node, module);
  return isMember(node) ? memberName(node) : binding && destructuredProperty(binding);
}

/** @param path Keys to follow from the expression, for code that names them in a string; null for any key. */
export function operandOf(expression: Node, module: Module, path: (string | null)[] = []): Operand {
  const node = withoutAssertions(expression);
  const inner = unwrap(node);
  const basis = module.language === 'js' ? basisOf(expression, module) : [node];
  const isDirect = path.length === 0;
  const hidden = isDirect ? hiddenIn(node, module) : undefined;
  const code = module.text.slice(startOf(node), Math.min(endOf(node), startOf(node) + 200));
  return {
    name: quote(code + path.map((key) => (key === null ? '[…]' : `.${key}`)).join('')),
    question: questionAbout(node, path),
    evident: isDirect ? evidentValues(node, module) : undefined,
    uncast: inner === node ? undefined : questionAbout(inner, path),
    basis: basis?.map((name) => questionAbout(name)) ?? 'guess',
    source: isDirect && module.language !== 'js' ? sourceOf(node, module) : undefined,
    shown: isDirect ? primitivesShown(node, module) : 0,
    hidden: hidden && {
      nullish: hidden.nullish,
      primitives: hidden.primitives,
      passesNull: hidden.passesNull,
      lefts: hidden.lefts.map((left) => questionAbout(withoutAssertions(left))),
      inputs: hidden.inputs.map((input) => questionAbout(input)),
    },
    properties: isDirect
      ? [inner, ...(hidden?.inputs ?? [])].flatMap((read) => propertyOf(read, module) ?? [])
      : path.slice(-1).filter((key) => key !== null),
    mayBeMissing: isDirect && mayBeMissing(node, module),
    mayBeRebound: mayBeRebound(node, module),
  };
}
