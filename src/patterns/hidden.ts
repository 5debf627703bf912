// Values that the file puts into a variable or property, and that its type leaves out.
import { closest, isCall, isConstructor, isFunction, isMember, parentOf, unwrap } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { FALSY, FALSY_PRIMITIVE, NULLISH, UNDEFINED } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import { elementHoldersOf } from './elements.js';
import { lastName } from './evidence.js';
import { holdersOf } from './flows.js';
import { MAX_STEPS, memory } from './holder.js';
import { evidentValues } from './literals.js';
import { mentionsOf, valueSetAt } from './mentions.js';

export interface Hidden {
  /** From `null as any`, or from a declaration that nothing is sure to set. */
  nullish: ValueSet;
  /** Each `a` of an `a && b` on the way. Without `strictNullChecks`, that has the type of `b` alone. */
  lefts: readonly Node[];
  /** The nearest names and calls on the way. Once they meet `any`, their types are lost. */
  inputs: readonly Node[];
  /** Falsy primitives that need no question. A call can put one back after the type was narrowed. */
  primitives: ValueSet;
  /** It comes from a call that is given null. Without `strictNullChecks`, that fits the wrong overloads too. */
  passesNull?: boolean;
}

const NOTHING: Hidden = { nullish: 0, lefts: [], inputs: [], primitives: 0 };
const UNSET: Hidden = { ...NOTHING, nullish: UNDEFINED };
const MAX_LEFTS = 12;
const MAX_INPUTS = 12;

const join = (a: readonly Node[], b: readonly Node[]): readonly Node[] =>
  a.length === 0 ? b : b.length === 0 ? a : [...new Set([...a, ...b])];

function merge(a: Hidden, b: Hidden): Hidden {
  if (a === NOTHING || b === NOTHING) return a === NOTHING ? b : a;
  const lefts = join(a.lefts, b.lefts);
  return {
    nullish: a.nullish | b.nullish,
    lefts: lefts.slice(0, MAX_LEFTS),
    inputs: join(a.inputs, b.inputs).slice(0, MAX_INPUTS),
    primitives: lefts.length > MAX_LEFTS ? FALSY_PRIMITIVE : a.primitives | b.primitives,
    passesNull: a.passesNull || b.passesNull,
  };
}

function isSetByConstructor(key: Node, module: Module): boolean {
  return mentionsOf(lastName(key), module).some(
    (mention) => valueSetAt(mention) !== undefined && isConstructor(closest(mention, isFunction)),
  );
}

const remembered = memory(NOTHING, merge);

export function hiddenIn(expression: Node, module: Module, steps = 0): Hidden {
  if (steps > MAX_STEPS) return NOTHING;
  const node = unwrap(expression);
  const from = (parts: readonly Node[]): Hidden =>
    parts.reduce((all, part) => merge(all, hiddenIn(part, module, steps + 1)), NOTHING);
  switch (node.type) {
    case 'LogicalExpression': {
      if (node.operator === '||') return from([node.right]);
      if (node.operator === '??') return merge({ ...from([node.left]), nullish: 0 }, from([node.right]));
      return merge({ ...NOTHING, lefts: [node.left] }, from([node.left, node.right]));
    }
    case 'ConditionalExpression':
      return from([node.consequent, node.alternate]);
    case 'AssignmentExpression':
      return from([node.right]);
    case 'SequenceExpression':
      return from(node.expressions.slice(-1));
    case 'AwaitExpression':
      return from([node.argument]);
    case 'VariableDeclarator':
      return parentOf(parentOf(node) ?? node)?.type.startsWith('For') ? NOTHING : UNSET;
    case 'ClassProperty':
    case 'ClassPrivateProperty':
      return isSetByConstructor(node.key, module) ? NOTHING : UNSET;
    default:
  }
  const evident = evidentValues(node, module) ?? 0;
  if (evident & FALSY)
    return { ...NOTHING, nullish: evident & NULLISH, primitives: evident & FALSY_PRIMITIVE };
  const isNull = (argument: Node): boolean => ((evidentValues(argument, module) ?? 0) & NULLISH) !== 0;
  const passesNull = isCall(node) && node.arguments.some(isNull);
  const isInput = steps > 0 && (isCall(node) || isMember(node) || node.type === 'Identifier');
  const own = isInput || passesNull ? { ...NOTHING, inputs: isInput ? [node] : [], passesNull } : NOTHING;
  return [...holdersOf(node, module), ...elementHoldersOf(node, module)]
    .map((holder) => remembered(holder.key, module, () => from(holder.sources())))
    .reduce(merge, own);
}
