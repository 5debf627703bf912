// Reads back what compilers write for `?.`: `(_a = a.b) === null || _a === void 0 ? void 0 : _a.call(a)`.
import type { Piece } from '../edit/edited-text.js';
import { withOptionalLinks } from '../edit/optional-links.js';
import { asChainStart } from '../edit/precedence.js';
import {
  endOf,
  isCall,
  isMember,
  isWrapper,
  memberName,
  spanOf,
  startOf,
  unwrap,
  withoutParentheses,
} from '../syntax/ast.js';
import type { Call, Node, NodeOf } from '../syntax/ast.js';
import { isInert } from '../syntax/effects.js';
import type { Module } from '../syntax/module.js';
import { isMethodReference, readReference, sameExpression } from '../syntax/reference.js';
import type { Link } from '../syntax/reference.js';
import { NULLISH, OTHER } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import { checksFor } from './checks.js';
import type { Check } from './checks.js';
import { isUndefined } from './literals.js';

interface Rung {
  link: Link;
  isOptional: boolean;
  /** For `.call(a, …)`: the argument that only restores `this`. */
  self?: Node;
}

export interface LoweredChain {
  root: Node;
  rungs: Rung[];
  /** The mentions of temporary variables that go away. */
  writes: Node[];
  reads: Node[];
  /** What stands for `this`, if the chain is called next. */
  receiver?: Node;
}

/** A value that is tested for null and undefined, and the name that it then goes by. */
interface Level {
  value: Node;
  name: Node;
  isTemporary: boolean;
  reads: Node[];
  stops: ValueSet;
}

function assignmentOf(expression: Node): { name: Node; value: Node } | undefined {
  const node = withoutParentheses(expression);
  const isPlain =
    node.type === 'AssignmentExpression' && node.operator === '=' && node.left.type === 'Identifier';
  return isPlain ? { name: node.left, value: node.right } : undefined;
}

/** As many of the checks as test one value after another, each for exactly null and undefined. */
export function levelsOf(checks: readonly Check[], module: Module): { levels: Level[]; count: number } {
  const levels: Level[] = [];
  let whole = { levels: 0, checks: 0 };
  for (const [index, { kind, subject, holds }] of checks.entries()) {
    const current = levels.at(-1);
    const assigned = assignmentOf(subject);
    if (kind !== 'nullish' || !(holds & OTHER)) break;
    if (current && current.stops !== NULLISH) {
      if (assigned || !sameExpression(subject, current.name, module)) break;
      current.reads.push(unwrap(subject));
    } else if (assigned || (!current && /^(Identifier|ThisExpression)$/.test(subject.type))) {
      levels.push({
        value: subject,
        name: subject,
        ...assigned,
        isTemporary: assigned !== undefined,
        reads: [],
        stops: 0,
      });
    } else break;
    const level = levels.at(-1) as Level;
    level.stops |= NULLISH & ~holds;
    if (level.stops === NULLISH) whole = { levels: levels.length, checks: index + 1 };
  }
  return { levels: levels.slice(0, whole.levels), count: whole.checks };
}

/** A reference as it is written, but for `(_a = a.b).c`, where `_a` is there to be `this`. */
function plainChain(expression: Node): LoweredChain {
  const { root, links } = readReference(expression);
  const isUnbroken = links.every(({ target }) => !isWrapper(target) || unwrap(target) === root);
  if (!isUnbroken)
    return {
      root: withoutParentheses(expression),
      rungs: [],
      writes: [],
      reads: [],
      receiver: isMember(links.at(-1)?.node) ? expression : undefined,
    };
  const rungs = links.map((link) => ({ link, isOptional: link.isOptional }));
  const last = links.at(-1);
  const kept = links.length === 1 && isMember(last?.node) ? assignmentOf(root) : undefined;
  const inner = kept && plainChain(kept.value);
  if (inner && !inner.rungs.some(({ isOptional }) => isOptional))
    return {
      ...inner,
      rungs: [...inner.rungs, ...rungs],
      writes: [...inner.writes, kept.name],
      receiver: kept.name,
    };
  return {
    root: links[0]?.target ?? withoutParentheses(expression),
    rungs,
    writes: [],
    reads: [],
    receiver: isMember(last?.node) ? last.target : undefined,
  };
}

/** The chain, and then what a value reads from the name that the chain goes by. */
function extended(
  chain: LoweredChain,
  { name, isTemporary }: Level,
  value: Node,
  module: Module,
): LoweredChain | undefined {
  const next = plainChain(value);
  const [first, second, ...rest] = next.rungs;
  if (!first || !sameExpression(next.root, name, module) || isWrapper(next.root)) return undefined;
  const writes = [...chain.writes, ...next.writes];
  const reads = [...chain.reads, ...(isTemporary ? [next.root] : [])];
  const { receiver } = chain;
  const call = second?.link.node;
  const self =
    isMember(first.link.node) && memberName(first.link.node) === 'call' && isCall(call) && !second?.isOptional
      ? call.arguments[0]
      : undefined;
  const isOwner =
    self &&
    receiver &&
    (receiver.type === 'Super'
      ? self.type === 'ThisExpression'
      : sameExpression(self, receiver, module) && !isCall(self));
  if (second && self && isOwner && isInert(self)) {
    if (writes.some((write) => sameExpression(write, self, module))) reads.push(self);
    return {
      ...chain,
      rungs: [...chain.rungs, { ...second, isOptional: true, self }, ...rest],
      writes,
      reads,
      receiver: next.receiver,
    };
  }
  // `_a()` passes no `this`, and `a.b?.()` would.
  const isMethod = receiver !== undefined || (chain.rungs.length === 0 && isMethodReference(chain.root));
  if (isMethod && isCall(first.link.node)) return undefined;
  return {
    ...chain,
    rungs: [...chain.rungs, { ...first, isOptional: true }, ...next.rungs.slice(1)],
    writes,
    reads,
    receiver: next.receiver,
  };
}

/** The levels as one chain, and with a value, that too. */
export function raise(
  levels: readonly Level[],
  value: Node | undefined,
  module: Module,
): LoweredChain | undefined {
  let chain: LoweredChain | undefined;
  for (const [index, level] of levels.entries()) {
    const previous = levels[index - 1];
    chain = previous
      ? chain && extended(chain, previous, level.value, module)
      : startingChain(level.value, module);
    if (chain && level.isTemporary)
      chain = { ...chain, writes: [...chain.writes, level.name], reads: [...chain.reads, ...level.reads] };
  }
  const last = levels.at(-1);
  return chain && last && value ? extended(chain, last, value, module) : chain;
}

/** The branch that the checks lead to, and the other. */
export function readLoweredTernary(
  node: NodeOf<'ConditionalExpression'>,
  module: Module,
): { levels: Level[]; value: Node; other: Node } | undefined {
  for (const truth of [true, false]) {
    const checks = checksFor(node.test, truth, module);
    const { levels, count } = levelsOf(checks, module);
    const [value, other] = truth ? [node.consequent, node.alternate] : [node.alternate, node.consequent];
    if (count === checks.length) return { levels, value, other };
  }
  return undefined;
}

function startingChain(expression: Node, module: Module): LoweredChain {
  const node = withoutParentheses(expression);
  const inner = node.type === 'ConditionalExpression' ? readLoweredTernary(node, module) : undefined;
  return (
    (inner && isUndefined(inner.other, module) ? raise(inner.levels, inner.value, module) : undefined) ??
    plainChain(node)
  );
}

export function piecesOf({ root, rungs }: LoweredChain, module: Module): Piece[] {
  if (rungs.length === 0) return [spanOf(root)];
  const staysAsWritten = !rungs[0]?.isOptional && (root.type === 'Super' || isWrapper(root));
  const start = staysAsWritten ? [spanOf(root)] : asChainStart(root, module);
  return rungs.reduce((pieces, { link, isOptional, self }) => {
    if (!self)
      return [...pieces, ...withOptionalLinks(link.node, [link], [isOptional], module, endOf(link.target))];
    const [, next] = (link.node as Call).arguments;
    return [...pieces, '?.(', next ? { start: startOf(next), end: endOf(link.node) } : ')'];
  }, start);
}
