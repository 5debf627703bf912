// What TypeScript, Babel and CoffeeScript write in place of `?.` and `??`, where that needs temporary variables.
// Each test stops exactly null and undefined, so the syntax decides, and no type is asked for.
import { isKeptBy } from '../src/edit/edited-text.js';
import { asNullishOperand } from '../src/edit/precedence.js';
import { replaceExpression, replaceIf, replacePart } from '../src/edit/replace.js';
import type { Replacement } from '../src/edit/replace.js';
import { releaseOf } from '../src/edit/unused-declarations.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { checksFor, checkToGoOn } from '../src/patterns/checks.js';
import { isUndefined, literalOf } from '../src/patterns/literals.js';
import { levelsOf, piecesOf, raise, readLoweredTernary } from '../src/patterns/lowered-chain.js';
import type { LoweredChain } from '../src/patterns/lowered-chain.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import { useOf } from '../src/patterns/result-use.js';
import {
  endOf,
  guardedStatement,
  isCall,
  isWholeRun,
  isWrapper,
  operandsOf,
  spanOf,
  startOf,
  unwrap,
} from '../src/syntax/ast.js';
import type { Node, NodeOf } from '../src/syntax/ast.js';
import type { Module } from '../src/syntax/module.js';
import { isUsedAsReference, sameExpression } from '../src/syntax/reference.js';
import { bindingOf, hasUnseenReaders } from '../src/syntax/scope.js';
import type { Binding } from '../src/syntax/scope.js';
import { leftOf, tellsApart } from '../src/verdict/use.js';
import { FALSE, TRUE, UNDEFINED } from '../src/verdict/values.js';

interface Match {
  chain: LoweredChain;
  replace: () => Replacement;
  /** It holds only for what code beyond its statement does with the result. */
  isFollowed?: boolean;
}

function inTernary(node: NodeOf<'ConditionalExpression'>, module: Module): Match | undefined {
  const { levels = [], value, other } = readLoweredTernary(node, module) ?? {};
  const last = levels.at(-1);
  if (!last || !value || !other || isUsedAsReference(node)) return undefined;
  if (last.isTemporary && sameExpression(value, last.name, module)) {
    const chain = raise(levels, undefined, module);
    return chain && withDefault({ ...chain, reads: [...chain.reads, unwrap(value)] }, node, other, module);
  }
  const isDelete =
    value.type === 'UnaryExpression' &&
    value.operator === 'delete' &&
    literalOf(other, module)?.value === true;
  const chain =
    isDelete || isUndefined(other, module)
      ? raise(levels, isDelete ? value.argument : value, module)
      : undefined;
  const lead = isDelete ? ['delete '] : [];
  return (
    chain && {
      chain,
      replace: () =>
        replaceExpression(node, [...lead, ...piecesOf(chain, module)], isDelete ? 'unary' : 'chain', module),
    }
  );
}

function withDefault(chain: LoweredChain, node: Node, other: Node, module: Module): Match {
  const pieces = piecesOf(chain, module);
  const left = chain.rungs.length > 0 ? pieces : asNullishOperand(chain.root, pieces);
  return {
    chain,
    replace: () =>
      replaceExpression(
        node,
        [...left, ' ?? ', ...asNullishOperand(other, [spanOf(other)])],
        'nullish',
        module,
      ),
  };
}

/** Babel writes a chain that is only tested with `&&`, and one whose result is not used with `||`. */
function inRun(run: NodeOf<'LogicalExpression'>, module: Module): Match[] {
  const operands = operandsOf(run);
  if (
    run.operator === '??' ||
    !operands.some((operand) => operand.type === 'BinaryExpression' && isWrapper(operand.left))
  )
    return [];
  const checks = operands.map((operand) => checkToGoOn(operand, run.operator, module));
  const matches: Match[] = [];
  for (let index = 0; index < operands.length; index++) {
    const { levels, count } = levelsOf(checks.slice(index, index + MAX_CHECKS), module);
    const first = operands[index] as Node;
    const value = operands[index + count];
    const chain = value && raise(levels, value, module);
    if (!chain) continue;
    const use = value === run.right ? useOf(run, module) : leftOf(run.operator, useOf(run, module));
    if (
      use.lists?.length ||
      tellsApart(use, run.operator === '&&' ? FALSE : TRUE, UNDEFINED) ||
      isUsedAsReference(run)
    )
      continue;
    const isWhole = index === 0 && value === run.right;
    const span = { start: startOf(first), end: endOf(value) };
    matches.push({
      chain,
      isFollowed: use.nearby !== undefined,
      replace: () =>
        isWhole
          ? replaceExpression(run, piecesOf(chain, module), 'chain', module)
          : replacePart(run, span, piecesOf(chain, module), module),
    });
    index += count;
  }
  return matches;
}

const MAX_CHECKS = 60;

/** CoffeeScript's statement: `if ((ref = a.b) != null) { ref.run(); }` */
function inIf(node: NodeOf<'IfStatement'>, module: Module): Match | undefined {
  const body = guardedStatement(node);
  if (body?.type !== 'ExpressionStatement' || !isCall(body.expression)) return undefined;
  const checks = checksFor(node.test, true, module);
  const { levels, count } = levelsOf(checks, module);
  const chain = count === checks.length ? raise(levels, body.expression, module) : undefined;
  return chain && { chain, replace: () => replaceIf(node, body, piecesOf(chain, module), module) };
}

/** It is declared without a value, and every mention of it is in some match that has set it first. */
function isTemporary(binding: Binding | undefined, mentions: ReadonlySet<Node>, module: Module): boolean {
  if (binding?.declaration.type !== 'VariableDeclarator' || binding.declaration.init || binding.isAmbient)
    return false;
  return (
    !hasUnseenReaders(binding, module) &&
    [...binding.reads, ...binding.writes].every((mention) => mentions.has(mention))
  );
}

function propose(module: Module): Proposal[] {
  if (!/\([\w$]+\s*=[^=>]/.test(module.text) || !/null/.test(module.text)) return [];
  const matches = [
    ...module.nodesOf('ConditionalExpression').map((node) => inTernary(node, module)),
    ...module
      .nodesOf('LogicalExpression')
      .filter(isWholeRun)
      .flatMap((run) => inRun(run, module)),
    ...module.nodesOf('IfStatement').map((node) => inIf(node, module)),
  ].filter((match): match is Match => match !== undefined && match.chain.writes.length > 0);
  const mentions = new Set(matches.flatMap(({ chain }) => [...chain.reads, ...chain.writes]));
  const isSound = ({ reads, writes }: LoweredChain, replacement: Replacement): boolean =>
    writes.every((write) => {
      const binding = bindingOf(write, module);
      const own = binding?.reads.filter((read) => reads.includes(read)) ?? [];
      // A read that the new code keeps, as in its arguments, would find the variable unset.
      const isLeft = binding?.reads.some(
        (read) =>
          isKeptBy(replacement.edit, spanOf(read)) &&
          !binding.writes.some((other) => isKeptBy(replacement.edit, spanOf(other))),
      );
      return own.length > 0 && !isLeft && isTemporary(binding, mentions, module);
    });
  return matches.flatMap(({ chain, replace, isFollowed }) => {
    const replacement = replace();
    const releases = chain.reads.flatMap((read) => releaseOf(bindingOf(read, module), module));
    // `_a.call(a)` is `a.b()` only where `_a` is a function.
    const callsThroughCall = chain.rungs.some(({ self }) => self);
    // That no other statement reads what this one has left in a shared temporary takes more than this one to see.
    const sharesTemporary = chain.writes.some((write) =>
      bindingOf(write, module)?.reads.some((read) => !chain.reads.includes(read)),
    );
    const isInexact = isFollowed || callsThroughCall || sharesTemporary;
    return isSound(chain, replacement) ? { ...replacement, reads: [], releases, isInexact } : [];
  });
}

export const transform: Transform = {
  name: 'lowered',
  example: '(_a = a.b) == null ? void 0 : _a.c → a.b?.c',
  propose,
};

export default forJscodeshift(transform);
