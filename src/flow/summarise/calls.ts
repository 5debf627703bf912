// Calls, `new` and JSX.
import { evidentValues } from '../../patterns/literals.js';
import { endOf, isMember, memberName, parentOf, referenceName, startOf, unwrap } from '../../syntax/ast.js';
import type { Call, Node, NodeOf } from '../../syntax/ast.js';
import { bindingOf, isGlobal } from '../../syntax/scope.js';
import { ANYTHING, FALSE, NULL, NULLISH, TRUTHY, UNDEFINED } from '../../verdict/values.js';
import { unchecked, suspected } from '../abstract-value.js';
import { EdgeKind, GLOBALS, INSTANCE, PROVIDED, Role } from '../summary.js';
import type { NodeId } from '../summary.js';
import { readProps } from './components.js';
import { serialise } from './library-calls.js';
import type { CallModel } from './library-calls.js';
import { FUNCTION_MODELS } from './library-functions.js';
import { METHOD_MODELS } from './library-methods.js';
import { constantText, readMember } from './references.js';
import type { Walk } from './walk.js';

/** Guess: `isOpen()` and `hasRows()` give booleans. */
const NAMED_LIKE_TEST = /^[_#]?(is|has|can|should)(?![a-z])/;

/** These take a type argument for what the caller itself gives them. Any other is taken for a cast: `get<User>(url)`. */
const CHECKS_TYPE_ARGUMENT =
  /^(use(?!Query|SWR|Selector|Params|LoaderData|Fetch)[A-Z]\w*|(create|define)\w+|querySelector(All)?|closest|forwardRef|memo|ref|shallowRef|reactive|computed|\$\w+|from|all|resolve|map|reduce)$/;

/** These compare their arguments to any depth, as `assert.deepEqual(a, b)` does. */
const ASSERTS =
  /^(expect|should|(assert|t|test)\.\w*([eE]qual|[sS]ame|is|not|like)\w*|\w*(deep|strict)\w*Equal)$/;

/** Built-ins that convert their arguments, or search for them. */
const TELLS_NULL =
  /^(Number|String|Date|BigInt|parse(Int|Float)|is(NaN|Finite)|encodeURI(Component)?|Math\.\w+|Object\.(is|create))$|\.(includes|indexOf|slice|substr(ing)?|concat)$/;

function modelOf(callee: Node, name: string, { module }: Walk): CallModel | undefined {
  if (!isMember(callee)) {
    const kind = bindingOf(callee, module)?.kind;
    return kind === 'other' || kind === 'parameter' ? undefined : FUNCTION_MODELS.get(name);
  }
  const owner = referenceName(callee.object) ?? '';
  return (
    FUNCTION_MODELS.get(/^(React|Vue)$/.test(owner) ? name : `${owner}.${name}`) ?? METHOD_MODELS.get(name)
  );
}

function readCallee(written: Node, walk: Walk): { callee: NodeId; receiver: NodeId } {
  const { graph } = walk;
  const receiver = isMember(written) ? walk.value(written.object) : undefined;
  const callee = isMember(written) ? readMember(written, walk, receiver) : walk.value(written);
  const role = graph.summary.roles[callee];
  if (role === Role.Member || role === Role.Name) graph.summary.roles[callee] = Role.Callee;
  if (isMember(written)) graph.summary.expressions.push(startOf(written), endOf(written), callee);
  return { callee, receiver: receiver ?? callee };
}

/** The `a` of `JSON.parse(JSON.stringify(a))`, which makes a copy and reads no text from outside. */
function copiedThroughJson(call: Call | NodeOf<'NewExpression'>, { module }: Walk): Node | undefined {
  const argumentOf = (node: Node | undefined, method: string): Node | undefined =>
    node?.type === 'CallExpression' &&
    isMember(node.callee) &&
    memberName(node.callee) === method &&
    isGlobal(node.callee.object, 'JSON', module) &&
    node.arguments.length === 1
      ? node.arguments[0]
      : undefined;
  return argumentOf(argumentOf(call, 'parse'), 'stringify');
}

function readCopied(original: Node, walk: Walk): NodeId {
  const first = walk.value(original);
  serialise({ graph: walk.graph, first });
  return first;
}

export function readCall(call: Call | NodeOf<'NewExpression'>, walk: Walk): NodeId {
  const { graph, module, frame } = walk;
  const texts = call.arguments.map((argument) =>
    argument.type === 'StringLiteral' ? argument.value : undefined,
  );
  if (texts[0] !== undefined && isGlobal(call.callee, 'require', module)) return graph.imported(texts[0]);
  if (call.callee.type === 'Import') return graph.promise(graph.imported(texts[0] ?? ''));

  const copied = copiedThroughJson(call, walk);
  if (copied) return graph.hole('`any`', graph.view(readCopied(copied, walk), ANYTHING, EdgeKind.Hole));

  const { callee, receiver } =
    call.callee.type === 'Super'
      ? { callee: frame.superClass ?? graph.node(), receiver: frame.self() }
      : readCallee(call.callee, walk);
  const values = call.arguments.map((argument) => walk.value(argument));
  walk.narrowing.noteCall();
  graph.offset = startOf(call);
  const written = unwrap(call.callee);
  const name = referenceName(written) ?? '';
  // With an argument, `next` is more often an observer's than an iterator's.
  const model = name === 'next' && values.length > 0 ? undefined : modelOf(written, name, walk);
  const fullName = isMember(written) ? `${referenceName(written.object) ?? ''}.${name}` : name;
  if (TELLS_NULL.test(fullName)) for (const value of values) graph.tellsNull(value);
  if (ASSERTS.test(fullName)) for (const first of values) serialise({ graph, first });
  const spreadAt = call.arguments.findIndex(({ type }) => type === 'SpreadElement');
  const isNew = call.type === 'NewExpression';
  const returned = graph.call(callee, values, model !== undefined, spreadAt < 0 ? values.length : spreadAt);
  const node = isNew
    ? graph.view(graph.load(callee, INSTANCE, model !== undefined), TRUTHY)
    : graph.typed(returned, Role.Call);
  const [argument] = call.arguments;
  const code = model && argument ? (constantText(argument, walk) ?? module.textOf(argument)) : '';
  const modelled = model?.({ graph, receiver, values, first: values[0] ?? graph.node(), texts, code });
  // The last overload of `Object.assign` gives `any`, and the model says more.
  if (isNew || /^(assign|fromEntries)$/.test(name)) return modelled ?? node;
  if (modelled !== undefined) graph.flow(modelled, node);
  if (name === 'defineProps' && call.arguments[0]) graph.flow(readProps(call.arguments[0], walk), node);

  const label = graph.summary.labels.get(graph.representativeOf(receiver));
  if (label && modelled !== undefined)
    graph.summary.labels.set(
      node,
      graph.representativeOf(modelled) === graph.representativeOf(receiver) ? label : `${label}[]`,
    );
  if (call.type === 'OptionalCallExpression') graph.enter(node, unchecked(UNDEFINED));
  if (NAMED_LIKE_TEST.test(name)) graph.enter(node, suspected(FALSE));
  const hasTypeArguments = Boolean(call.typeArguments ?? call.typeParameters);
  if (hasTypeArguments && !CHECKS_TYPE_ARGUMENT.test(name)) graph.hole('a type argument', node);
  if (call.arguments.some((argument) => (evidentValues(argument, module) ?? 0) & NULLISH))
    graph.summary.givenNull.push(node);
  return node;
}

function readTag(name: Node, walk: Walk): NodeId | undefined {
  if (name.type === 'JSXMemberExpression') {
    const owner = readTag(name.object, walk);
    return owner === undefined ? undefined : walk.graph.load(owner, name.property.name);
  }
  if (name.type !== 'JSXIdentifier') return undefined;
  if (name.name === 'this') return walk.frame.self();
  const isIntrinsic = /^[a-z]/.test(name.name) && parentOf(name)?.type !== 'JSXMemberExpression';
  const binding = isIntrinsic ? undefined : bindingOf(name, walk.module);
  return binding
    ? walk.graph.typed(walk.graph.view(walk.variables.nodeOf(binding)), Role.Callee, startOf(name))
    : isIntrinsic
      ? undefined
      : walk.graph.load(GLOBALS, name.name);
}

/** The attributes are the properties of the component's first parameter, or of a class's `props`. */
export function readElement(element: NodeOf<'JSXElement' | 'JSXFragment'>, walk: Walk): NodeId {
  const { graph } = walk;
  const opening = element.type === 'JSXElement' ? element.openingElement : undefined;
  const props = graph.allocate('object');
  const tag = opening?.name;
  for (const attribute of opening?.attributes ?? []) {
    if (attribute.type === 'JSXSpreadAttribute') graph.copy(props, walk.value(attribute.argument), false);
    else {
      const value = attribute.value ? walk.value(attribute.value) : graph.node(suspected(FALSE));
      const key = attribute.name.type === 'JSXIdentifier' ? attribute.name.name : ':';
      graph.store(props, key, value);
      // React and Vue set a ref to null once its element has gone.
      for (const cell of key === 'ref' ? ['current', 'value'] : [])
        graph.store(value, cell, graph.node(unchecked(NULL)));
      // The context of `<Theme.Provider value={…}>` stands for its value.
      const context =
        key === 'value' && tag?.type === 'JSXMemberExpression' && tag.property.name === 'Provider'
          ? readTag(tag.object, walk)
          : undefined;
      if (context !== undefined) graph.store(context, PROVIDED, value);
    }
  }
  for (const child of element.children)
    if (child.type !== 'JSXText') graph.store(props, 'children', walk.value(child));
  const component = tag && readTag(tag, walk);
  if (component !== undefined) {
    graph.call(component, [props]);
    graph.store(graph.load(component, INSTANCE, true), 'props', props);
    graph.inherit(props, graph.load(component, 'defaultProps', true));
  }
  return graph.node();
}
