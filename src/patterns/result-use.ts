import { Limit } from '../support/measures.js';
import {
  closest,
  isCall,
  isFunction,
  isMember,
  keyName,
  memberName,
  parentOf,
  spanOf,
  wholeRunOf,
  withWrappers,
} from '../syntax/ast.js';
import type { Call, FunctionNode, Node, NodeOf } from '../syntax/ast.js';
import { originOf } from '../syntax/import-origin.js';
import type { Module } from '../syntax/module.js';
import { bindingOf, hasUnseenReaders, isGlobal, localFunction } from '../syntax/scope.js';
import type { Binding } from '../syntax/scope.js';
import type { Operand } from '../verdict/operand.js';
import {
  followed,
  HANDED_ON,
  INSPECTED,
  isOnlyTested,
  joinUses,
  leftOf,
  limitedTo,
  TESTED,
  UNUSED,
} from '../verdict/use.js';
import type { Use } from '../verdict/use.js';
import { falsyOfType, valueSetOf, NULLISH, OTHER, TRUTHY } from '../verdict/values.js';

import { consumersOf } from './callers.js';
import { readEquality } from './checks.js';
import { isBuiltInClass, literalOf } from './literals.js';
import { valuesReaching } from './narrowing.js';
import { operandOf } from './operands.js';

const variableUses = (): Map<Binding, Use> => new Map();
const MAX_VARIABLES_FOLLOWED = new Limit(20, 'variables that a result is followed through');

/** A variable passes the result on to every read of it. */
function useThroughVariable(target: Node, module: Module, following: readonly Binding[]): Use {
  const binding = bindingOf(target, module);
  if (!binding) return HANDED_ON;
  // A value that comes round again, as in `node = node && node.next`, meets the same reads.
  // One that comes round through a call is not followed, since half an answer would be remembered.
  if (following.includes(binding)) return binding.writes.length > 0 ? UNUSED : HANDED_ON;
  if (MAX_VARIABLES_FOLLOWED.isExceededBy(following.length)) return HANDED_ON;
  const known = module.once(variableUses);
  let use = known.get(binding);
  if (!use) {
    const reaching = valuesReaching(binding, module);
    const isLocal =
      (binding.kind === 'const' || binding.kind === 'variable' || binding.identifier === target) &&
      !binding.isAmbient &&
      !hasUnseenReaders(binding, module);
    const isSetOnce = binding.writes.length === 0;
    // Variables that are set again can feed each other in circles; those are not followed further.
    const next = isSetOnce || following.length === 0 ? [...following, binding] : undefined;
    if (!next) return HANDED_ON;
    use = binding.reads.reduce(
      (all, read) => joinUses(all, limitedTo(reaching(read), useAt(read, module, next))),
      isLocal ? UNUSED : HANDED_ON,
    );
    if (following.every(({ writes }) => writes.length === 0)) known.set(binding, use);
  }
  return use;
}

function useInComparison(node: Node, comparison: NodeOf<'BinaryExpression'>, module: Module): Use {
  if (comparison.operator === 'instanceof') {
    if (comparison.left !== node) return HANDED_ON;
    // Another class may have a `Symbol.hasInstance` that looks at primitives. Only the grade exact allows for that.
    const use = { tests: [], escapes: OTHER };
    return isBuiltInClass(comparison.right, module) ? use : followed(use);
  }
  const equality = readEquality(comparison);
  if (!equality) return INSPECTED;
  const literal = literalOf(comparison.left === node ? comparison.right : comparison.left, module);
  const member = literal ? valueSetOf(literal.value) : 0;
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

const ASSERTS =
  /^((node:)?assert(\/strict)?(\/(strict\/)?ok|\/strict)?|chai\/assert(\/(ok|isOk))?|(tiny-)?invariant)$/;

/** A function of this file is taken for what it does with its parameter. */
function useAsParameter(node: Node, call: Call, module: Module, following: readonly Binding[]): Use {
  const { callee, arguments: given } = call;
  const position = (given as Node[]).indexOf(node);
  const local = bindingOf(callee, module)?.writes.length === 0 ? localFunction(callee, module) : undefined;
  // A parameter's type may admit null and not undefined.
  const isTyped =
    module.language !== 'js' && !(position === 0 && /^(assert|invariant)/.test(module.textOf(callee)));
  if (!isFunction(local) || isTyped || given.slice(0, position).some(({ type }) => type === 'SpreadElement'))
    return HANDED_ON;
  const parameter = local.params[position];
  const isSimple = parameter?.type === 'Identifier' && bindingOf(parameter, module)?.writes.length === 0;
  return isSimple && !module.once(readersOfArguments).has(local)
    ? followed(useThroughVariable(parameter, module, following))
    : HANDED_ON;
}

function readersOfArguments(module: Module): Set<Node | undefined> {
  const names = module.text.includes('arguments') ? module.nodesOf('Identifier') : [];
  const ownsArguments = (node: Node): boolean => isFunction(node) && node.type !== 'ArrowFunctionExpression';
  return new Set(
    names.filter(({ name }) => name === 'arguments').map((name) => closest(name, ownsArguments)),
  );
}

function useAsArgument(node: Node, call: Call, module: Module, following: readonly Binding[]): Use {
  const { callee } = call;
  if (call.arguments[0] !== node) return useAsParameter(node, call, module, following);
  const origin = originOf(callee, module);
  const isConsole =
    isMember(callee) && isGlobal(callee.object, 'console', module) && memberName(callee) === 'assert';
  const isAssert =
    isConsole ||
    isGlobal(callee, 'assert', module) ||
    (origin && ASSERTS.test([origin.source, ...origin.path].join('/')));
  if (isGlobal(callee, 'Boolean', module)) return TESTED;
  return isAssert ? followed(TESTED) : useAsParameter(node, call, module, following);
}

const resultUses = (): Map<Node, Use> => new Map();

/** What the callers of a function see of its result. */
export function useOfResult(owner: FunctionNode, module: Module): Use {
  const known = module.once(resultUses);
  let use = known.get(owner);
  if (use) return use;
  // For a function that calls itself.
  known.set(owner, HANDED_ON);
  const listOf = (list: Node): Operand => {
    const operand = operandOf(list, module);
    return { ...operand, question: { ...operand.question, asksList: true } };
  };
  const uses = consumersOf(owner, module)?.map((consumer) =>
    'call' in consumer ? useAt(consumer.call, module, []) : { ...TESTED, lists: [listOf(consumer.list)] },
  );
  const privateNames = owner.type === 'ClassMethod' ? [keyName(owner.key, false) ?? ''] : [];
  const joined = uses && joinUses(...uses, { ...UNUSED, privateNames });
  use = joined && isOnlyTested(joined) ? followed(joined) : HANDED_ON;
  known.set(owner, use);
  return use;
}

/** Follows a result up through operators, branches and local variables to the code that looks at it. */
function useAt(expression: Node, module: Module, following: readonly Binding[]): Use {
  const node = withWrappers(expression);
  const parent = parentOf(node);
  if (!parent) return HANDED_ON;
  const whole = (): Use => useAt(parent, module, following);
  // Reading from null and from undefined both throw.
  if (isMember(parent)) return parent.object === node ? leftOf('??', HANDED_ON) : INSPECTED;
  if (isCall(parent))
    return parent.callee === node ? leftOf('??', HANDED_ON) : useAsArgument(node, parent, module, following);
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
      const run = wholeRunOf(parent);
      const use = useAt(run, module, following);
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
      return followed(useThroughVariable(parent.id, module, following));
    case 'AssignmentExpression':
      if (!/^(\|\||&&|\?\?)?=$/.test(parent.operator)) return INSPECTED;
      return parent.left === node
        ? HANDED_ON
        : followed(joinUses(whole(), useThroughVariable(parent.left, module, following)));
    case 'ObjectProperty':
      return parent.key === node ? INSPECTED : HANDED_ON;
    case 'ArrowFunctionExpression':
      return useOfResult(parent, module);
    case 'ReturnStatement': {
      const owner = closest(parent, isFunction);
      return owner ? useOfResult(owner, module) : HANDED_ON;
    }
    default:
      return HANDED_ON;
  }
}

/** What is seen of a result nearby. Where it is handed on, the flow graph follows it from its span. */
export const useOf = (expression: Node, module: Module): Use => ({
  ...useAt(expression, module, []),
  span: spanOf(expression),
});
