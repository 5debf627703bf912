// Operators: what they give, and what their tests say about their operands.
import { readEquality, typeofOperand } from '../../patterns/checks.js';
import type { Equality } from '../../patterns/checks.js';
import { isTest, literalOf } from '../../patterns/literals.js';
import {
  endOf,
  isIndexAccess,
  isMember,
  memberName,
  operandsOf,
  parentOf,
  referenceName,
  startOf,
  unwrap,
} from '../../syntax/ast.js';
import type { Node, NodeOf } from '../../syntax/ast.js';
import { sameExpression } from '../../syntax/reference.js';
import {
  ANYTHING,
  EMPTY,
  FALSE,
  FALSY,
  falsyOfType,
  valueSetOf,
  NAN,
  NULLISH,
  TRUTHY,
  UNDEFINED,
  ZERO,
} from '../../verdict/values.js';
import type { Primitive, ValueSet } from '../../verdict/values.js';
import { checked, unchecked, suspected } from '../abstract-value.js';
import type { AbstractValue } from '../abstract-value.js';
import { EdgeKind, Role } from '../summary.js';
import type { NodeId } from '../summary.js';
import { readFunction } from './functions.js';
import { assign, readMember, suspect } from './references.js';
import type { Walk } from './walk.js';

const NUMBER = checked(ZERO | NAN);
/** `flags &= mask` and `level--` are allowed on an enum or a literal type that has no 0. */
const COUNTED = suspected(ZERO | NAN) | unchecked(ZERO | NAN);

/** Guess: where `f(3)` sends a number, 0 may come too. */
export const literalValue = (value: Primitive): AbstractValue =>
  value ? suspected(falsyOfType(typeof value)) : checked(valueSetOf(value));

function noteComparison(equality: Equality, nodes: readonly NodeId[], walk: Walk): void {
  equality.sides.forEach(([side, other], index) => {
    const literal = literalOf(other, walk.module);
    const operand = typeofOperand(side);
    const node = nodes[index] as NodeId;
    // In `a === b`, `b` may be null, or undefined.
    if (!literal && (operand ?? equality.isStrict)) walk.graph.tellsNull(node);
    if (!literal) return;
    const kind = operand ? String(literal.value) : literal.value === null ? 'object' : typeof literal.value;
    if (falsyOfType(kind) & NULLISH && (operand ?? equality.isStrict)) walk.graph.tellsNull(node);
    suspect(unwrap(operand ?? side), node, falsyOfType(kind), walk);
  });
}

/** Null counts as 0 in an ordering, and undefined fails each. So `a > 0` cannot tell them apart, and `a >= 0` can. */
function ordersNull({ operator, right }: NodeOf<'BinaryExpression'>, { module }: Walk): boolean {
  const bound = literalOf(right, module)?.value;
  if (!/^[<>]=?$/.test(operator)) return false;
  if (typeof bound !== 'number') return true;
  return bound === 0 ? operator.endsWith('=') : bound > 0 === operator.startsWith('<');
}

export function readBinary(run: NodeOf<'BinaryExpression'>, walk: Walk): NodeId {
  const { graph } = walk;
  const equality = readEquality(run);
  if (equality) {
    noteComparison(
      equality,
      [run.left, run.right].map((side) => walk.value(typeofOperand(side) ?? side)),
      walk,
    );
    return graph.node(checked(FALSE));
  }
  // Without recursion: a sum may have thousands of terms.
  const terms: Node[] = [];
  let left: Node = run;
  for (; left.type === 'BinaryExpression' && !isTest(left); left = left.left) terms.push(left.right);
  if (left === run) terms.push(run.right);
  terms.push(left === run ? run.left : left);
  const nodes = terms.reverse().map((term) => walk.value(term));
  graph.offset = startOf(run);
  if (!isTest(run) || ordersNull(run, walk)) for (const node of nodes) graph.tellsNull(node);
  if (isTest(run)) return graph.node(checked(FALSE));
  if (run.operator !== '+') return graph.node(NUMBER);
  const kinds = terms.map((term) => typeof literalOf(term, walk.module)?.value);
  return graph.node(
    kinds.includes('string')
      ? suspected(EMPTY)
      : kinds.includes('number')
        ? NUMBER
        : checked(ZERO | NAN | EMPTY),
  );
}

export function readUnary({ operator, argument }: NodeOf<'UnaryExpression'>, walk: Walk): NodeId {
  const { graph } = walk;
  const target = unwrap(argument);
  if (operator === 'delete' && isMember(target)) assign(target, graph.node(checked(UNDEFINED)), walk);
  else if (operator === 'typeof' || operator === '-' || operator === '+')
    graph.tellsNull(walk.value(argument));
  else walk.value(argument);
  if (operator === 'void') return graph.node(checked(UNDEFINED));
  if (operator === '-' && target.type === 'NumericLiteral') return graph.node(literalValue(target.value));
  return graph.node(operator === 'typeof' ? 0 : '+-~'.includes(operator) ? NUMBER : checked(FALSE));
}

export function readUpdate({ argument }: NodeOf<'UpdateExpression'>, walk: Walk): NodeId {
  const { graph } = walk;
  graph.tellsNull(walk.value(argument));
  assign(argument, graph.node(COUNTED), walk);
  return graph.node(NUMBER);
}

/** In `enabled && panel`, unlike `page && page.panel`, the left is put to no use. It is likely a boolean. */
function isBareCondition(operand: Node, run: Node, { module }: Walk): boolean {
  const name = referenceName(unwrap(operand));
  const rest = module.text.slice(endOf(operand), Math.min(endOf(run), endOf(operand) + 2000));
  return name !== undefined && !(rest.match(/[\p{ID_Continue}$#]+/gu) ?? ['']).includes(name);
}

const GETS_PAST: Record<string, ValueSet> = { '&&': FALSY, '||': TRUTHY, '??': ANYTHING & ~NULLISH };

export function readLogical(run: NodeOf<'LogicalExpression'>, walk: Walk): NodeId {
  const { graph, narrowing } = walk;
  const node = graph.node(0, Role.Branches);
  const isValue = !/^(If|While|Expression)Statement$/.test(parentOf(run)?.type ?? '');
  narrowing.scoped(() => {
    for (const operand of operandsOf(run)) {
      const value = walk.value(operand);
      if (operand === run.right) return graph.flow(value, node);
      if (run.operator !== '&&') graph.flow(value, node, EdgeKind.Plain, GETS_PAST[run.operator]);
      else if (isValue) {
        graph.offset = startOf(operand);
        const stopped = graph.flow(
          value,
          graph.node(isBareCondition(operand, run, walk) ? suspected(FALSE) : 0, Role.Stopped),
          EdgeKind.Plain,
          FALSY,
        );
        graph.flow(stopped, node);
      }
      if (run.operator !== '??') narrowing.assume(operand, run.operator === '&&');
    }
    return node;
  });
  return node;
}

export function readConditional(
  { test, consequent, alternate }: NodeOf<'ConditionalExpression'>,
  walk: Walk,
): NodeId {
  const { graph, narrowing } = walk;
  const node = graph.node(0, Role.Branches);
  walk.value(test);
  for (const branch of [consequent, alternate]) {
    narrowing.scoped(() => {
      narrowing.assume(test, branch === consequent);
      graph.flow(walk.value(branch), node);
    });
  }
  return node;
}

export function readAssignment(
  { left, operator, right }: NodeOf<'AssignmentExpression'>,
  walk: Walk,
): NodeId {
  const { graph } = walk;
  const target = unwrap(left);
  if (operator !== '=') {
    const passes = GETS_PAST[operator.slice(0, -1)];
    const old = walk.value(left);
    const given = walk.value(right);
    if (!passes) for (const node of [old, given]) graph.tellsNull(node);
    const value = passes ? given : graph.node(operator === '+=' ? suspected(ZERO | NAN | EMPTY) : COUNTED);
    assign(left, value, walk);
    return passes ? graph.join([graph.view(old, passes), value]) : value;
  }
  if (!isMember(target)) {
    const value = walk.value(right);
    assign(left, value, walk);
    return value;
  }
  const base = walk.value(target.object);
  // `to[key] = from[key]` copies each property to one of the same name.
  if (
    isIndexAccess(target) &&
    isIndexAccess(right) &&
    sameExpression(target.property, right.property, walk.module)
  ) {
    const source = walk.value(right.object);
    graph.copy(base, source);
    return readMember(right, walk, source);
  }
  const value =
    right.type === 'FunctionExpression' && !/^[A-Z]/.test(memberName(target) ?? '')
      ? readFunction(right, walk, { self: () => base }).node
      : walk.value(right);
  assign(left, value, walk, base);
  return value;
}
