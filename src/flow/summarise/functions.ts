// Functions, object literals and classes.
import { lazily } from '../../support/lookup.js';
import { endOf, isConstructor, isField, isMember, keyName, memberName, startOf } from '../../syntax/ast.js';
import type { FunctionNode, Node, NodeOf } from '../../syntax/ast.js';
import { completes, isSwitchWithoutDefault } from '../../syntax/completion.js';
import { bindingOf } from '../../syntax/scope.js';
import { ANYTHING, FALSY, UNDEFINED } from '../../verdict/values.js';
import { checked, unchecked, unknown } from '../abstract-value.js';
import { ANY_KEY, EdgeKind, ELEMENT, INSTANCE, RECEIVER, Role } from '../summary.js';
import type { Callable, NodeId } from '../summary.js';
import { annotate, hasTypeOfContents, isAnyType } from './annotations.js';
import { mayBeComponent, readProps } from './components.js';
import { fieldsSetFirst } from './initialised-fields.js';
import { assign, constantText } from './references.js';
import { giveResult, within } from './walk.js';
import type { Frame, Walk } from './walk.js';

type Receiver = Pick<Frame, 'self' | 'inherited' | 'superClass'>;
type ClassNode = NodeOf<'ClassDeclaration' | 'ClassExpression'>;

const isDecorated = (node: Node): boolean => 'decorators' in node && Boolean(node.decorators?.length);

function readBody(node: FunctionNode, callable: Callable, walk: Walk): void {
  const { graph } = walk;
  const written = node.params.filter(
    (parameter) => parameter.type !== 'Identifier' || parameter.name !== 'this',
  );
  for (const parameter of written) {
    graph.offset = startOf(parameter);
    const slot = graph.typed(graph.node(), Role.Parameter);
    // A framework fills `@Body() order: Order` with whatever it was sent.
    if (isDecorated(parameter) && !isConstructor(node)) graph.hole('a decorated parameter', slot);
    if (hasTypeOfContents(parameter, node, walk)) graph.summary.contents.add(slot);
    callable.isAnnotated ||= walk.module.language !== 'js' && walk.module.textOf(parameter).includes(':');
    if (parameter.type === 'RestElement') callable.rest = { from: callable.parameters.length, node: slot };
    else callable.parameters.push(slot);
    assign(parameter, parameter.type === 'RestElement' ? graph.collection([slot]) : slot, walk);
  }
  if (node.body.type !== 'BlockStatement') return giveResult(node.body, walk);
  walk.run(node.body);
  graph.offset = endOf(node) - 1;
  const last = node.body.body.at(-1);
  // The compiler takes `switch (kind)` over all the members of a type to be the end.
  const mayFallOff = isSwitchWithoutDefault(last);
  if (completes(node.body))
    graph.flow(graph.node((mayFallOff ? unchecked : checked)(UNDEFINED)), walk.frame.result);
}

/** @param receiver What `this` is, where the function's place says so. Otherwise it may be a constructor. */
export function readFunction(
  node: FunctionNode,
  walk: Walk,
  receiver?: Receiver,
  target?: NodeId,
): { node: NodeId; callable: Callable } {
  const { graph } = walk;
  const returned = graph.node();
  annotate(returned, node.returnType, walk);
  const hole = isAnyType(node.returnType) ? '`any`' : isDecorated(node) && 'a decorated method';
  const declared = hole ? graph.hole(hole, graph.view(returned, ANYTHING, EdgeKind.Hole)) : returned;
  const result = node.generator
    ? graph.collection([declared])
    : node.async
      ? graph.promise(declared)
      : declared;
  if (mayBeComponent(node)) graph.summary.rendered.push(result);
  const callable: Callable = { parameters: [], result };
  const own = graph.allocate('object', callable, target);
  if (node.type === 'FunctionExpression' && node.id) assign(node.id, own, walk);

  const asConstructor = lazily(() => {
    graph.store(own, INSTANCE, graph.allocate('instance'));
    return graph.load(own, INSTANCE, true);
  });
  const isConstructorLike = node.type === 'FunctionDeclaration' && /^[A-Z]/.test(node.id?.name ?? '');
  if (isConstructorLike) asConstructor();
  const allArguments = lazily(() =>
    graph.collection([(callable.rest ??= { from: 0, node: graph.typed(graph.node(), Role.Parameter) }).node]),
  );
  const isMethod = node.type === 'ClassMethod' || node.type === 'ClassPrivateMethod';
  const owner = receiver?.self ?? asConstructor;
  // Guess: in `{ run() { this.a } }`, `this` is often another object than the literal.
  const self =
    isMethod || isConstructorLike
      ? owner
      : lazily(() => graph.join([owner(), graph.imported(), graph.load(own, RECEIVER, true)]));
  const others = graph.node();
  graph.flow(others, returned);
  // Only in JavaScript, where no type speaks for the value on its way through.
  const handBack: Frame['handBack'] = (name, value) => {
    const binding =
      walk.module.language === 'js' && result === returned ? bindingOf(name, walk.module) : undefined;
    const position = binding?.writes.length === 0 ? node.params.indexOf(binding.identifier as never) : -1;
    if (position < 0 || name.type !== 'Identifier') return false;
    callable.handsBack ??= { arguments: [], otherResults: others };
    callable.handsBack.arguments.push({ position, passes: walk.narrowing.about(name, name.name).passes });
    graph.flow(value, returned);
    return true;
  };
  const frame: Frame =
    node.type === 'ArrowFunctionExpression'
      ? { ...walk.frame, result: others, handBack }
      : { ...receiver, self, result: others, handBack, allArguments };
  within(walk, frame, () => readBody(node, callable, walk));
  return { node: own, callable };
}

function readMethod(
  method: NodeOf<'ObjectMethod' | 'ClassMethod' | 'ClassPrivateMethod'>,
  owner: NodeId,
  receiver: Receiver,
  walk: Walk,
): void {
  const { graph } = walk;
  const key = keyName(method.key, 'computed' in method && method.computed);
  if (key === undefined) walk.value(method.key);
  const { node, callable } = readFunction(method, walk, receiver);
  if (isMember(method.key) && /^(asyncI|i)terator$/.test(memberName(method.key) ?? ''))
    graph.store(owner, ELEMENT, graph.iterated(callable.result));
  // `[Symbol.iterator]() {}` is none of the named methods.
  if (key === undefined) return;
  if (method.kind === 'set') graph.call(node, [graph.load(owner, key, true)]);
  else graph.store(owner, key, method.kind === 'get' ? callable.result : node);
}

export function readObject({ properties }: NodeOf<'ObjectExpression'>, walk: Walk): NodeId {
  const { graph } = walk;
  const object = graph.allocate('object');
  const receiver: Receiver = { self: () => object };
  for (const property of properties) {
    if (property.type === 'SpreadElement')
      graph.copy(object, walk.value(property.argument), property !== properties[0]);
    else if (property.type === 'ObjectMethod') readMethod(property, object, receiver, walk);
    else {
      if (property.computed) walk.value(property.key);
      else if (keyName(property.key, false) === 'props')
        graph.inherit(object, readProps(property.value, walk));
      const value =
        property.value.type === 'FunctionExpression'
          ? readFunction(property.value, walk, receiver).node
          : walk.value(property.value);
      graph.store(
        object,
        keyName(property.key, property.computed) ?? constantText(property.key, walk) ?? ANY_KEY,
        value,
      );
    }
  }
  return object;
}

function readField(
  field: NodeOf<'ClassProperty' | 'ClassPrivateProperty' | 'ClassAccessorProperty'>,
  owner: NodeId,
  setFirst: ReadonlySet<string>,
  walk: Walk,
): void {
  const { graph } = walk;
  const key = keyName(field.key, 'computed' in field && field.computed);
  graph.offset = startOf(field);
  const isUnset =
    !('abstract' in field && field.abstract) && !(isStatic(field) ? field.value : setFirst.has(key ?? ''));
  const slot = graph.node(isUnset ? unchecked(UNDEFINED) : 0);
  if (isAnyType(field.typeAnnotation)) graph.hole('`any`', slot);
  else if (isDecorated(field)) graph.hole('a decorated field', slot, unknown(FALSY));
  annotate(slot, field.typeAnnotation, walk);
  if (field.value) graph.flow(walk.value(field.value), slot);
  if (key !== undefined) graph.store(owner, key, slot, startOf(field.key));
}

const isStatic = (member: Node): boolean =>
  member.type === 'StaticBlock' || ('static' in member && member.static === true);

export function readClass(node: ClassNode, walk: Walk): NodeId {
  const { graph } = walk;
  const own = graph.node();
  const instance = graph.allocate('instance');
  graph.store(own, INSTANCE, instance);
  if (node.id) assign(node.id, own, walk);
  for (const { expression } of node.decorators ?? []) walk.value(expression);
  const superClass = node.superClass ? walk.value(node.superClass) : undefined;
  const inherited = superClass === undefined ? undefined : graph.load(superClass, INSTANCE, true);
  if (superClass !== undefined && inherited !== undefined) {
    graph.inherit(own, superClass);
    graph.store(superClass, RECEIVER, own);
    graph.inherit(instance, inherited);
  }
  const ofInstance: Receiver = { self: () => instance, inherited, superClass };
  const ofClass: Receiver = {
    self: lazily(() => graph.join([own, graph.load(own, RECEIVER, true)])),
    inherited: superClass,
  };

  const members: readonly Node[] = node.body.body;
  const constructor = members.find(isConstructor) as NodeOf<'ClassMethod'> | undefined;
  if (constructor) readFunction(constructor, walk, ofInstance, own);
  else {
    const parameters = superClass === undefined ? [] : Array.from({ length: 4 }, () => graph.node());
    graph.allocate('object', { parameters, result: instance }, own);
    if (superClass !== undefined) graph.call(superClass, parameters);
  }
  const setFirst = fieldsSetFirst(members, constructor?.body.body);
  for (const member of members.filter((other) => other !== constructor)) {
    const [owner, receiver] = isStatic(member) ? [own, ofClass] : [instance, ofInstance];
    if (member.type === 'ClassMethod' || member.type === 'ClassPrivateMethod')
      readMethod(member, owner, receiver, walk);
    else
      within(walk, { ...receiver, result: walk.frame.result }, () => {
        if (isField(member) && !('declare' in node && node.declare)) readField(member, owner, setFirst, walk);
        if (member.type === 'StaticBlock') member.body.forEach((statement) => walk.run(statement));
      });
  }
  return own;
}
