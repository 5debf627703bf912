import { closest, isCall, isFunction, isMember, parentOf, withWrappers } from '../syntax/ast.js';
import type { Call, Node, NodeOf } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf, hasUnseenReaders, isGlobal, localFunction } from '../syntax/scope.js';
import type { Binding } from '../syntax/scope.js';
import { HANDED_ON, INSPECTED, joinUses, leftOf, limitedTo, TESTED, UNUSED } from '../verdict/use.js';
import type { Use } from '../verdict/use.js';
import { ANYTHING, falsyOfType, memberFor, NULL, NULLISH, OTHER, TRUTHY } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import { readEquality } from './checks.js';
import { lastName, namesComparedWithNull } from './evidence.js';
import { literalOf } from './literals.js';
import { valuesReaching } from './narrowing.js';

/** A result that goes where we cannot follow, under a name that the file may compare with null. */
function storedAs(name: Node | null | undefined, module: Module): Use {
  const isCompared = name && module.once(namesComparedWithNull).has(lastName(name));
  return isCompared ? { tests: [NULL], escapes: ANYTHING } : HANDED_ON;
}

function returnedFrom(owner: Node | undefined, module: Module): Use {
  const holder = owner && parentOf(owner);
  const names = [owner, holder].map((node) => {
    if (node && 'key' in node) return node.key;
    return node?.type === 'AssignmentExpression' ? node.left : node && 'id' in node ? node.id : undefined;
  });
  return storedAs(names.find(Boolean), module);
}

const variableUses = (): Map<Binding, Use> => new Map();
const MAX_VARIABLES_FOLLOWED = 20;

/** A variable passes the result on to every read of it. */
function useThroughVariable(target: Node, module: Module, following: readonly Binding[]): Use {
  const binding = bindingOf(target, module);
  if (!binding) return storedAs(target, module);
  // A value that comes round again, as in `node = node && node.next`, meets the same reads.
  if (following.includes(binding)) return UNUSED;
  if (following.length > MAX_VARIABLES_FOLLOWED) return HANDED_ON;
  const known = module.once(variableUses);
  let use = known.get(binding);
  if (!use) {
    // A `var` in a loop is set again while a closure still holds it.
    const reaching = binding.kind === 'const' ? valuesReaching(binding, module) : (): ValueSet => ANYTHING;
    const isLocal =
      (binding.kind === 'const' || binding.kind === 'variable') &&
      !binding.isAmbient &&
      !hasUnseenReaders(binding, module);
    const isSetOnce = binding.writes.length === 0;
    // Variables that are set again can feed each other in circles; those are not followed further.
    const next = isSetOnce || following.length === 0 ? [...following, binding] : undefined;
    if (!next) return storedAs(target, module);
    use = binding.reads.reduce(
      (all, read) => joinUses(all, limitedTo(reaching(read), useOf(read, module, next))),
      isLocal ? UNUSED : HANDED_ON,
    );
    if (following.every(({ writes }) => writes.length === 0)) known.set(binding, use);
  }
  return use;
}

function useInComparison(node: Node, comparison: NodeOf<'BinaryExpression'>, module: Module): Use {
  if (comparison.operator === 'instanceof')
    return comparison.left === node ? { tests: [], escapes: OTHER } : HANDED_ON;
  const equality = readEquality(comparison);
  if (!equality) return INSPECTED;
  const literal = literalOf(comparison.left === node ? comparison.right : comparison.left, module);
  const member = literal ? memberFor(literal.value) : 0;
  if (!equality.isStrict)
    return member & NULLISH ? { tests: [NULLISH], escapes: 0 } : leftOf('??', HANDED_ON);
  // The other side may be null or undefined itself.
  if (!literal) return INSPECTED;
  return member === OTHER ? { tests: [], escapes: OTHER } : { tests: [member], escapes: 0 };
}

function useInTypeof(node: Node, module: Module): Use {
  const side = withWrappers(node);
  const other = readEquality(parentOf(side))?.sides.find(([subject]) => subject === side)?.[1];
  const name = other && literalOf(other, module)?.value;
  return typeof name === 'string' ? { tests: [falsyOfType(name)], escapes: TRUTHY } : INSPECTED;
}

const MAKES_TEXT = /^(String|Number|JSON\.stringify|encodeURI(Component)?)$/;

function useAsArgument(node: Node, call: Call, module: Module): Use {
  const position = (call.arguments as Node[]).indexOf(node);
  if (position === 0 && isGlobal(call.callee, 'Boolean', module)) return TESTED;
  if (MAKES_TEXT.test(module.textOf(call.callee))) return INSPECTED;
  const callee = localFunction(call.callee, module);
  const parameter = isFunction(callee) ? callee.params[position] : undefined;
  // A default value replaces undefined, and not null.
  return parameter?.type === 'AssignmentPattern' ? INSPECTED : storedAs(parameter, module);
}

/** `JSON.stringify({ a })` drops an undefined `a` and keeps a null one. */
function useInLiteral(
  literal: Node,
  key: Node | undefined,
  module: Module,
  following: readonly Binding[],
): Use {
  const outer = useOf(literal, module, following);
  return outer.tests.length >= INSPECTED.tests.length ? INSPECTED : storedAs(key, module);
}

/** Follows a result up through operators, branches and local variables to the code that looks at it. */
export function useOf(expression: Node, module: Module, following: readonly Binding[] = []): Use {
  const node = withWrappers(expression);
  const parent = parentOf(node);
  if (!parent) return HANDED_ON;
  const whole = (): Use => useOf(parent, module, following);
  // Reading from null and from undefined both throw.
  if (isMember(parent)) return parent.object === node ? leftOf('??', HANDED_ON) : INSPECTED;
  if (isCall(parent))
    return parent.callee === node ? leftOf('??', HANDED_ON) : useAsArgument(node, parent, module);
  switch (parent.type) {
    case 'ExpressionStatement':
      return UNUSED;
    case 'IfStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return TESTED;
    case 'ForStatement':
      return parent.test === node ? TESTED : UNUSED;
    case 'ConditionalExpression':
      return parent.test === node ? TESTED : whole();
    case 'LogicalExpression': {
      let run: Node = parent;
      for (
        let next = parentOf(run);
        next?.type === 'LogicalExpression' && next.operator === parent.operator;
        next = parentOf(run)
      )
        run = next;
      const use = useOf(run, module, following);
      return run === parent && parent.right === node ? use : leftOf(parent.operator, use);
    }
    case 'SequenceExpression':
      return parent.expressions.at(-1) === node ? whole() : UNUSED;
    case 'UnaryExpression':
      if (parent.operator === 'typeof') return useInTypeof(parent, module);
      return parent.operator === '!' ? TESTED : parent.operator === 'void' ? UNUSED : INSPECTED;
    case 'BinaryExpression':
      return useInComparison(node, parent, module);
    case 'TemplateLiteral':
    case 'SwitchStatement':
    case 'UpdateExpression':
      return INSPECTED;
    case 'AwaitExpression':
      return joinUses(whole(), { tests: [], escapes: OTHER });
    case 'SpreadElement':
      return parentOf(parent)?.type === 'ObjectExpression' ? { tests: [], escapes: OTHER } : HANDED_ON;
    case 'VariableDeclarator':
      return useThroughVariable(parent.id, module, following);
    case 'AssignmentExpression':
      if (!/^(\|\||&&|\?\?)?=$/.test(parent.operator)) return INSPECTED;
      return parent.left === node
        ? HANDED_ON
        : joinUses(whole(), useThroughVariable(parent.left, module, following));
    case 'ObjectProperty':
      return parent.key === node
        ? INSPECTED
        : useInLiteral(parentOf(parent) as Node, parent.key, module, following);
    case 'ArrayExpression':
      return useInLiteral(parent, undefined, module, following);
    case 'ClassProperty':
      return storedAs(parent.key, module);
    case 'ArrowFunctionExpression':
      return returnedFrom(parent, module);
    case 'ReturnStatement':
      return returnedFrom(closest(parent, isFunction), module);
    default:
      return HANDED_ON;
  }
}
