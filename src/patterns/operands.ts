import {
  closest,
  endOf,
  isCall,
  isFunction,
  isIndexAccess,
  isMember,
  isTopLevel,
  memberName,
  parentOf,
  startOf,
  unwrap,
  withoutAssertions,
  withWrappers,
} from '../syntax/ast.js';
import type { Member, Node } from '../syntax/ast.js';
import { followsJsdocType } from '../syntax/module.js';
import type { Module } from '../syntax/module.js';
import { readReference } from '../syntax/reference.js';
import { bindingOf, initializerOf, isGlobal } from '../syntax/scope.js';
import type { Question } from '../verdict/facts.js';
import type { Operand } from '../verdict/operand.js';
import { quote } from '../verdict/reasons.js';
import { OTHER } from '../verdict/values.js';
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

function isMadeOnTheSpot(node: Node, module: Module): boolean {
  if (!isCall(node) || !isMember(node.callee)) return evidentValues(node, module) === OTHER;
  const { object } = node.callee;
  const name = memberName(node.callee) ?? '';
  if (isGlobal(object, 'Object', module))
    return /^(keys|values|entries|assign|create|fromEntries|getOwnPropertyNames)$/.test(name);
  return isGlobal(object, 'Array', module)
    ? /^(from|of)$/.test(name)
    : /^(map|filter|flatMap|concat|slice|split|querySelectorAll)$/.test(name);
}

/** A component's parent and template set its variables too, so a default does not narrow their declared types. */
function declaredToken(node: Node, module: Module): number | undefined {
  const binding = module.host === undefined ? undefined : bindingOf(node, module);
  const isShared = binding?.kind === 'variable' && binding.scope === module.program && isTopLevel(node);
  return isShared && 'typeAnnotation' in binding.identifier && binding.identifier.typeAnnotation
    ? startOf(binding.identifier)
    : undefined;
}

function builtInMember(node: Node): Operand['member'] {
  if (!isMember(node)) return undefined;
  const isFirst = node.property.type === 'NumericLiteral' && node.property.value === 0;
  const kind = isFirst ? 'first' : /^(length|size)$/.test(memberName(node) ?? '') ? 'count' : undefined;
  return kind && { kind, owner: questionAbout(withoutAssertions(node.object)) };
}

function rootOf(node: Node, module: Module): Operand['root'] {
  const { root } = readReference(node);
  if (root.type === 'MetaProperty') return 'global';
  if (root.type !== 'Identifier') return undefined;
  const binding = bindingOf(root, module);
  if (binding?.kind === 'import')
    return binding.declaration.type === 'ImportNamespaceSpecifier' ? 'namespace import' : 'import';
  return (binding?.isAmbient ?? !/^(window|document|navigator|globalThis|self)$/.test(root.name))
    ? 'global'
    : undefined;
}

/** @param path Keys to follow from the expression, for code that names them in a string; null for any key. */
export function operandOf(expression: Node, module: Module, path: (string | null)[] = []): Operand {
  const node = withoutAssertions(expression);
  const basis = module.language === 'js' ? basisOf(expression, module) : [node];
  const isDirect = path.length === 0;
  const code = module.text.slice(startOf(node), Math.min(endOf(node), startOf(node) + 200));
  const question = questionAbout(node, path);
  const isOptional = isDirect && readReference(node).links.some((link) => link.isOptional);
  return {
    name: quote(code + path.map((key) => (key === null ? '[…]' : `.${key}`)).join('')),
    question: { ...question, token: declaredToken(node, module) ?? question.token },
    evident: isDirect ? evidentValues(node, module) : undefined,
    basis: basis?.map((name) => questionAbout(name)) ?? 'guess',
    isOptional,
    root: rootOf(node, module),
    member: isDirect ? builtInMember(node) : undefined,
    // In a component, `$user` is the value of the store `user`.
    isGlobal:
      module.language === 'js' &&
      isDirect &&
      node.type === 'Identifier' &&
      !/^\$\w/.test(node.name) &&
      !bindingOf(node, module),
    isNeverMissing: isDirect && !isOptional && isMadeOnTheSpot(unwrap(node), module),
    isStored:
      node.type === 'Identifier' || (isMember(node) && !/^(length|size)$/.test(memberName(node) ?? '')),
    mayBeRebound: mayBeRebound(node, module),
  };
}
