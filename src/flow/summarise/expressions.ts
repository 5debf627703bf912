import { literalOf } from '../../patterns/literals.js';
import type { Node, NodeOf } from '../../syntax/ast.js';
import { followsJsdocType } from '../../syntax/module.js';
import { ANYTHING, EMPTY } from '../../verdict/values.js';
import { checked, FOREIGN, suspected } from '../abstract-value.js';
import { EdgeKind, ELEMENT, MAX_TUPLE, Outside, Role } from '../summary.js';
import type { NodeId } from '../summary.js';
import { readCall, readElement } from './calls.js';
import { readClass, readFunction, readObject } from './functions.js';
import {
  literalValue,
  readAssignment,
  readBinary,
  readConditional,
  readLogical,
  readUnary,
  readUpdate,
} from './operators.js';
import { readMember, readName } from './references.js';
import type { Walk } from './walk.js';

function readCast(cast: Node, inner: Node, walk: Walk): NodeId {
  const { graph, module } = walk;
  const value = walk.value(inner);
  if (cast.type === 'TSAsExpression' && module.textOf(cast.typeAnnotation) === 'const') return value;
  const node = graph.view(value, ANYTHING, EdgeKind.Cast);
  // `[] as Row[]` has nothing in it that the cast could misdescribe.
  const literal = literalOf(inner, module);
  const isErased =
    'typeAnnotation' in cast && /^TS(Any|Unknown|Never)Keyword$/.test(cast.typeAnnotation?.type ?? '');
  if (isErased && (!literal || literal.value)) return graph.hole('a cast', node);
  const isPlain = literal ?? (inner.type === 'ArrayExpression' && inner.elements.length === 0);
  return isPlain ? node : graph.hole('a cast', node, FOREIGN);
}

function readArray({ elements }: NodeOf<'ArrayExpression'>, walk: Walk): NodeId {
  const { graph } = walk;
  const array = graph.allocate('collection');
  const isTuple = elements.length <= MAX_TUPLE && !elements.some((item) => item?.type === 'SpreadElement');
  for (const [index, item] of elements.entries())
    if (item) graph.store(array, isTuple ? String(index) : ELEMENT, walk.value(item));
  return array;
}

function readTemplate({ expressions, quasis }: NodeOf<'TemplateLiteral'>, walk: Walk): NodeId {
  for (const expression of expressions) walk.graph.tellsNull(walk.value(expression));
  return walk.graph.node(quasis.some(({ value }) => value.raw) ? suspected(EMPTY) : checked(EMPTY));
}

function afterPause(value: NodeId, { narrowing }: Walk): NodeId {
  narrowing.noteCall();
  return value;
}

/** The node of an expression's value. */
export function readExpression(node: Node, walk: Walk): NodeId {
  const { graph } = walk;
  switch (node.type) {
    case 'Identifier':
      return readName(node, walk);
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return readMember(node, walk);
    case 'MetaProperty':
      return graph.fromOutside(graph.node(), Outside.Process);
    case 'ThisExpression':
      return walk.frame.self();
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      return readCall(node, walk);
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
    case 'BigIntLiteral':
    case 'NullLiteral':
      return graph.node(literalValue(literalOf(node, walk.module)?.value));
    case 'BinaryExpression':
      return readBinary(node, walk);
    case 'LogicalExpression':
      return readLogical(node, walk);
    case 'AssignmentExpression':
      return readAssignment(node, walk);
    case 'UnaryExpression':
      return readUnary(node, walk);
    case 'ConditionalExpression':
      return readConditional(node, walk);
    case 'ObjectExpression':
      return readObject(node, walk);
    case 'ArrayExpression':
      return readArray(node, walk);
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return readFunction(node, walk).node;
    case 'ClassExpression':
      return readClass(node, walk);
    case 'TemplateLiteral':
      return readTemplate(node, walk);
    case 'ParenthesizedExpression':
      return followsJsdocType(node, walk.module)
        ? readCast(node, node.expression, walk)
        : walk.value(node.expression);
    case 'TSAsExpression':
    case 'TSTypeAssertion':
    case 'TypeCastExpression':
      return readCast(node, node.expression, walk);
    case 'TSNonNullExpression':
      return graph.view(walk.value(node.expression), ANYTHING, EdgeKind.NonNull);
    case 'TSSatisfiesExpression':
    case 'TSInstantiationExpression':
    case 'JSXExpressionContainer':
      return walk.value(node.expression);
    case 'Super':
      return walk.frame.inherited ?? graph.node();
    case 'UpdateExpression':
      return readUpdate(node, walk);
    case 'SequenceExpression':
      return node.expressions.map((part) => walk.value(part)).at(-1) as NodeId;
    case 'SpreadElement':
      return graph.iterated(walk.value(node.argument));
    case 'AwaitExpression': {
      const promise = walk.value(node.argument);
      return afterPause(
        graph.typed(graph.flow(promise, graph.awaited(promise), EdgeKind.Owner), Role.Await),
        walk,
      );
    }
    case 'YieldExpression':
      if (node.argument) {
        const value = walk.value(node.argument);
        graph.flow(node.delegate ? graph.load(value, ELEMENT) : value, walk.frame.result);
      }
      return afterPause(graph.hole('a yield'), walk);
    case 'JSXElement':
    case 'JSXFragment':
      return readElement(node, walk);
    case 'TaggedTemplateExpression':
      return afterPause(
        graph.call(walk.value(node.tag), [
          graph.node(),
          ...node.quasi.expressions.map((part) => walk.value(part)),
        ]),
        walk,
      );
    default:
      return graph.node();
  }
}
