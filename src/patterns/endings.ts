// The last operand of a chain: the reference that it reads, and what it then does with the value.
import { isMember, memberName, referenceName } from '../syntax/ast.js';
import type { Node, NodeOf } from '../syntax/ast.js';
import { existsAt } from '../syntax/dead-zone.js';
import { isInert } from '../syntax/effects.js';
import type { Module } from '../syntax/module.js';
import { readReference, startsWith } from '../syntax/reference.js';
import type { Reference } from '../syntax/reference.js';
import { bindingOf, isGlobal } from '../syntax/scope.js';
import type { Ending } from '../verdict/model.js';
import { quote, throwingArithmetic } from '../verdict/reasons.js';
import type { Finding } from '../verdict/reasons.js';
import {
  ANYTHING,
  FALSY,
  falsyOfType,
  eachValueIn,
  NAN,
  OTHER,
  TRUTHY,
  UNDEFINED,
  valueOf,
} from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import { readCheck, readEquality, typeofOperand } from './checks.js';
import type { Equality } from './checks.js';
import { comparandOf } from './comparand.js';
import { isBuiltInClass, literalOf } from './literals.js';

export interface ChainEnd {
  subject: Node;
  ending?: Ending;
  /** What is now evaluated where the guard fails, and could throw there. */
  findings?: Finding[];
  /** It compares with `<` or the like, which strict TypeScript allows for nothing that may be undefined. */
  isOrdering?: boolean;
  /** The other side could run code of its own, such as `valueOf`, where the guard fails. */
  isInexact?: boolean;
}

type TestEnding = Extract<Ending, { kind: 'test' }>;

const test = (mayHold: ValueSet, mayFail: ValueSet): TestEnding => ({ kind: 'test', mayHold, mayFail });
const FOR_OBJECTS = test(OTHER, ANYTHING);

const ORDERINGS: Record<string, (a: number, b: number) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** Undefined is neither less nor greater than anything. */
function readOrdering(
  { left, operator, right }: NodeOf<'BinaryExpression'>,
  isGuarded: (node: Node) => boolean,
  module: Module,
): ChainEnd | undefined {
  const compare = ORDERINGS[operator];
  const [subject, other] = isGuarded(left) ? [left, right] : [right, left];
  const comparand = compare && !isGuarded(other) ? comparandOf(other, module) : undefined;
  if (!compare || comparand?.certain === undefined) return undefined;
  const bound = literalOf(other, module);
  const truths = (single: ValueSet): boolean[] => {
    const [value, limit] = [valueOf(single), bound?.value] as [number, number];
    if (bound) return [subject === left ? compare(value, limit) : compare(limit, value)];
    return single & (UNDEFINED | NAN) ? [false] : [true, false];
  };
  const giving = (truth: boolean): ValueSet =>
    eachValueIn(FALSY).reduce((set, single) => (truths(single).includes(truth) ? set | single : set), TRUTHY);
  return {
    subject,
    ending: test(giving(true), giving(false)),
    findings: comparand.mayThrow ? [throwingArithmetic(comparand.operand.name)] : [],
    isOrdering: true,
    isInexact: !bound,
  };
}

function readInstanceof({ left, right }: NodeOf<'BinaryExpression'>, module: Module): ChainEnd | undefined {
  if (!isInert(right) || !referenceName(right)) return undefined;
  const binding = bindingOf(right, module);
  const isClass = binding
    ? binding.writes.length === 0 && /^(import|other)$/.test(binding.kind) && existsAt(binding, right, module)
    : isBuiltInClass(right, module);
  const message = `${quote(module.textOf(right))} would be read where the guard fails, and instanceof throws if it is not there.`;
  const findings: Finding[] = isClass ? [] : [{ reason: 'compare', message }];
  return { subject: left, ending: FOR_OBJECTS, findings, isInexact: binding !== undefined };
}

function readComparison(
  { sides, isStrict, isNegated }: Equality,
  isGuarded: (node: Node) => boolean,
  module: Module,
): ChainEnd | undefined {
  const [side, other] = sides.find(([own]) => isGuarded(typeofOperand(own) ?? own)) ?? [];
  if (!side || !other) return undefined;
  const operand = typeofOperand(side);
  if (operand) {
    const name = literalOf(other, module)?.value;
    if (typeof name !== 'string') return undefined;
    const equal = falsyOfType(name) | TRUTHY;
    const unequal = ANYTHING & ~falsyOfType(name);
    return { subject: operand, ending: isNegated ? test(unequal, equal) : test(equal, unequal) };
  }
  const comparand = isGuarded(other) ? undefined : comparandOf(other, module);
  return comparand && { subject: side, ending: { kind: 'equality', other: comparand, isStrict, isNegated } };
}

function readValue(node: Node, isGuarded: (node: Node) => boolean, module: Module): ChainEnd | undefined {
  const equality = readEquality(node);
  if (equality) return readComparison(equality, isGuarded, module);
  if (node.type === 'BinaryExpression')
    return node.operator === 'instanceof'
      ? readInstanceof(node, module)
      : readOrdering(node, isGuarded, module);
  const isArrayTest =
    node.type === 'CallExpression' &&
    isMember(node.callee) &&
    memberName(node.callee) === 'isArray' &&
    isGlobal(node.callee.object, 'Array', module);
  const [tested, ...more] = isArrayTest ? node.arguments : [];
  return tested && more.length === 0 ? { subject: tested, ending: FOR_OBJECTS } : { subject: node };
}

/** @param guarded What the first guard tests. */
export function readEnd(node: Node, guarded: Reference, module: Module): ChainEnd | undefined {
  const { kind, subject, holds } = readCheck(node, module);
  const own = test(holds, ANYTHING & ~holds);
  if (kind !== 'value' && kind !== 'truthiness') return { subject, ending: own };
  const end = readValue(subject, (other) => startsWith(readReference(other), guarded, module), module);
  if (!end || kind === 'value') return end;
  const { ending } = end;
  if (!ending || holds === TRUTHY) return { ...end, ending: ending ?? own };
  return {
    ...end,
    ending:
      ending.kind === 'test'
        ? test(ending.mayFail, ending.mayHold)
        : { ...ending, isNegated: !ending.isNegated },
  };
}
