// What a file shows about values that have no types.
import {
  isCall,
  isMember,
  memberName,
  operandsOf,
  parentOf,
  referenceName,
  unwrap,
  withWrappers,
} from '../syntax/ast.js';
import type { Node, NodeOf } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf } from '../syntax/scope.js';
import type { Binding } from '../syntax/scope.js';
import {
  ANYTHING,
  EMPTY,
  FALSE,
  FALSY_PRIMITIVE,
  falsyOfType,
  NAN,
  NULLISH,
  ZERO,
} from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import { readCheck, readEquality, typeofOperand } from './checks.js';
import { elementHoldersOf } from './elements.js';
import { argumentsFor, destructuredProperty, holdersOf } from './flows.js';
import { MAX_STEPS, memory } from './holder.js';
import type { Holder } from './holder.js';
import { isTest, literalOf } from './literals.js';
import { mentionsOf, valueSetAt } from './mentions.js';
import { falsyResultsOf } from './results.js';

const remembered = memory<ValueSet>(0, (a, b) => a | b);

const union = <Item>(items: readonly Item[], ask: (item: Item) => ValueSet): ValueSet =>
  items.reduce((set, item) => set | ask(item), 0);

/** In `enabled && panel`, unlike `page && page.panel`, the left is put to no use. It is likely a boolean. */
function hasCondition(run: NodeOf<'LogicalExpression'>, module: Module): boolean {
  const usedLater = new Set<string>();
  for (const operand of operandsOf(run).reverse()) {
    const name = lastName(operand);
    if (operand !== run.right && name !== undefined && !usedLater.has(name)) return true;
    for (const word of module.textOf(operand).match(/[\p{ID_Continue}$#]+/gu) ?? []) usedLater.add(word);
  }
  return false;
}

/** The falsy primitives that the file gives reason to expect in the expression. */
export function primitivesShown(expression: Node, module: Module, steps = 0): ValueSet {
  if (steps > MAX_STEPS) return 0;
  const node = unwrap(expression);
  const shown = (part: Node): ValueSet => primitivesShown(part, module, steps + 1);
  const literal = literalOf(node, module);
  if (literal) return falsyOfType(typeof literal.value) & FALSY_PRIMITIVE;
  if (isTest(node)) return FALSE;
  const asElement = shownIn(elementHoldersOf(node, module), module, steps);
  if (isMember(node)) return asElement | shownForProperty(memberName(node), module, steps);
  if (isCall(node)) return asElement | falsyResultsOf(node) | shownIn(holdersOf(node, module), module, steps);
  switch (node.type) {
    case 'TemplateLiteral':
      return EMPTY;
    case 'BinaryExpression':
      return node.operator === '+' ? EMPTY | ZERO | NAN : ZERO | NAN;
    case 'UnaryExpression':
      return '+-~'.includes(node.operator) ? ZERO | NAN : 0;
    case 'LogicalExpression':
      if (node.operator === '||') return shown(node.right);
      return (
        union(operandsOf(node), shown) | (node.operator === '&&' && hasCondition(node, module) ? FALSE : 0)
      );
    case 'SequenceExpression':
      return union(node.expressions.slice(-1), shown);
    case 'AwaitExpression':
      return shown(node.argument);
    case 'ConditionalExpression':
      return shown(node.consequent) | shown(node.alternate);
    case 'AssignmentExpression':
      return shown(node.right);
    default: {
      const binding = bindingOf(node, module);
      if (!binding) return 0;
      return asElement | remembered(binding, module, () => shownForVariable(binding, module, steps));
    }
  }
}

function shownIn(holders: readonly Holder[], module: Module, steps: number): ValueSet {
  const shown = (source: Node): ValueSet => primitivesShown(source, module, steps + 1);
  return union(holders, (holder) => remembered(holder.key, module, () => union(holder.sources(), shown)));
}

function shownForProperty(name: string | undefined, module: Module, steps: number): ValueSet {
  if (name === undefined) return 0;
  if (name === 'length') return ZERO;
  return remembered(name, module, () =>
    union(mentionsOf(name, module), (node) => shownAt(node, module, steps)),
  );
}

function shownForVariable(binding: Binding, module: Module, steps: number): ValueSet {
  return (
    union([binding.identifier, ...binding.writes, ...binding.reads], (node) => shownAt(node, module, steps)) |
    shownIn(argumentsFor(binding, module), module, steps) |
    shownForProperty(destructuredProperty(binding), module, steps)
  );
}

/** A Flow annotation such as `?string` or `Shape | false`. Nothing checks it, but it shows intent. */
function shownByAnnotation(type: Node | null | undefined): ValueSet {
  if (!type) return 0;
  if (type.type === 'TypeAnnotation' || type.type === 'NullableTypeAnnotation')
    return shownByAnnotation(type.typeAnnotation);
  if (type.type === 'UnionTypeAnnotation') return union(type.types, shownByAnnotation);
  return falsyOfType(
    /^(String|Number|Boolean)(Literal)?TypeAnnotation$/.exec(type.type)?.[1]?.toLowerCase() ?? '',
  );
}

/** What one mention of a variable or property shows: what it is set from, or compared with. */
function shownAt(mention: Node, module: Module, steps: number): ValueSet {
  const node = withWrappers(mention);
  const parent = parentOf(node);
  const declared = parent?.type === 'ClassProperty' && parent.key === node ? parent : node;
  const annotated = 'typeAnnotation' in declared ? shownByAnnotation(declared.typeAnnotation) : 0;
  const value = valueSetAt(node);
  if (value) return annotated | primitivesShown(value, module, steps + 1);
  if (parent?.type === 'UpdateExpression') return ZERO | NAN;
  if (parent?.type === 'SwitchStatement')
    return (
      annotated |
      union(
        parent.cases.flatMap(({ test }) => test ?? []),
        (test) => primitivesShown(test, module, steps + 1),
      )
    );
  const isTypeof = parent !== undefined && typeofOperand(parent) === node;
  const side = isTypeof ? withWrappers(parent) : node;
  const other = readEquality(parentOf(side))?.sides.find(([subject]) => subject === side)?.[1];
  const literal = other && literalOf(other, module);
  if (!literal) return annotated;
  return falsyOfType(isTypeof ? String(literal.value) : typeof literal.value) & FALSY_PRIMITIVE;
}

/** The name by which an expression goes: `a` for `a`, `x.a` and `a()`. */
export function lastName(expression: Node): string | undefined {
  const node = unwrap(expression);
  return isCall(node) ? lastName(node.callee) : referenceName(node);
}

/** The names for which the file tells null from undefined: `a === null`, `typeof x.a !== 'undefined'`. */
export function namesComparedWithNull(module: Module): Set<string | undefined> {
  const checks = module.nodesOf('BinaryExpression').map((node) => readCheck(node, module));
  const strict = checks.filter(
    ({ kind, holds }) => kind !== 'value' && holds !== NULLISH && holds !== (ANYTHING & ~NULLISH),
  );
  return new Set(strict.map(({ subject }) => lastName(subject)).filter((name) => name !== undefined));
}
