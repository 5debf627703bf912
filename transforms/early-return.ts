import type { Piece } from '../src/edit/edited-text.js';
import { accessText, withOptionalLinks } from '../src/edit/optional-links.js';
import { asChainStart, asNullishOperand } from '../src/edit/precedence.js';
import { replacePart, terminator } from '../src/edit/replace.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { checksFor, isGuard } from '../src/patterns/checks.js';
import type { Check } from '../src/patterns/checks.js';
import { fallbackOf, globalFindings, guardOf, stepOf } from '../src/patterns/guarded-chain.js';
import { isUndefined, literalOf } from '../src/patterns/literals.js';
import { operandOf } from '../src/patterns/operands.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import { useOf } from '../src/patterns/result-use.js';
import { Limit } from '../src/support/measures.js';
import {
  endOf,
  guardedStatement,
  isCall,
  isWrapper,
  keyName,
  siblingsOf,
  spanOf,
  startOf,
  withoutAssertions,
} from '../src/syntax/ast.js';
import type { Node, NodeOf } from '../src/syntax/ast.js';
import { awaitsResult } from '../src/syntax/completion.js';
import { isInert } from '../src/syntax/effects.js';
import type { Module } from '../src/syntax/module.js';
import { firstIndex } from '../src/syntax/positions.js';
import { isMethodReference, readReference, startsWith } from '../src/syntax/reference.js';
import type { Link } from '../src/syntax/reference.js';
import { bindingOf, hasJsxIn, hasUnseenReaders } from '../src/syntax/scope.js';
import type { Step } from '../src/verdict/primitives.js';
import { UNDEFINED } from '../src/verdict/values.js';

/** A link as written, or the key of a destructuring. */
type Rung = Link | string;

/** The chain so far, read from the final `return` backwards. */
interface Ladder {
  /** The expression that the next statement up must test or declare a prefix of. */
  value: Node;
  /** The links that follow `value`. */
  rungs: Rung[];
  /** Each check with the number of links that follow its subject. */
  checks: { check: Check; linksAfter: number }[];
  /** How many reads of the root of `value` the ladder accounts for. */
  reads: number;
  exit?: NodeOf<'ReturnStatement'>;
}

const exitValue = ({ argument }: NodeOf<'ReturnStatement'>, module: Module): Node | undefined =>
  argument && !isUndefined(argument, module) ? argument : undefined;

/** Takes in `if (!b) return;`. All exits must give the same literal. */
function climbGuard(ladder: Ladder, statement: NodeOf<'IfStatement'>, module: Module): Ladder | undefined {
  const exit = guardedStatement(statement);
  if (exit?.type !== 'ReturnStatement' || (!exit.argument && awaitsResult(exit))) return undefined;
  const [value, earlier] = [exit, ladder.exit ?? exit].map((node) => exitValue(node, module));
  const isConstant =
    !value || literalOf(value, module) !== undefined || /^(\[\]|\{\})$/.test(module.textOf(value));
  if (!isConstant || (value && module.textOf(value)) !== (earlier && module.textOf(earlier)))
    return undefined;
  const reference = readReference(ladder.value);
  const checks = [...ladder.checks];
  for (const check of checksFor(statement.test, false, module).toReversed()) {
    const prefix = readReference(check.subject);
    const linksAfter = ladder.rungs.length + reference.links.length - prefix.links.length;
    const isPlain = isInert(check.subject) && !prefix.links.some((link) => link.isOptional);
    if (!isGuard(check) || !isPlain || !startsWith(reference, prefix, module)) return undefined;
    if (linksAfter < (checks[0]?.linksAfter ?? 0)) return undefined;
    checks.unshift({ check, linksAfter });
  }
  return { ...ladder, checks, exit, reads: ladder.reads + checks.length - ladder.checks.length };
}

/** Takes in `const b = a.b;` or `const { b } = a;`, if the ladder holds every use of `b`, and no JSX could be one. */
function climbDeclaration(
  ladder: Ladder,
  statement: NodeOf<'VariableDeclaration'>,
  module: Module,
): Ladder | undefined {
  const [declarator, ...others] = statement.declarations;
  const { root, links } = readReference(ladder.value);
  const binding = bindingOf(root, module);
  if (
    !declarator?.init ||
    others.length > 0 ||
    binding?.declaration !== declarator ||
    binding.kind === 'other'
  )
    return undefined;
  if (binding.reads.length !== ladder.reads || binding.writes.length > 0 || hasUnseenReaders(binding, module))
    return undefined;
  if (hasJsxIn(spanOf(binding.scope), module)) return undefined;
  const { id, init } = declarator;
  // These have a name for the reader's sake.
  if (
    /^(Await|Yield|Conditional|Logical)Expression$/.test(readReference(init).root.type) ||
    module.textOf(init).includes('\n')
  )
    return undefined;
  const isCast = links.some(({ target }) => isWrapper(withoutAssertions(target)));
  if (
    isCast ||
    ('typeAnnotation' in id && id.typeAnnotation) ||
    (isWrapper(ladder.value) && links.length > 0)
  )
    return undefined;
  const rungs: Rung[] = [...links, ...ladder.rungs];
  // After `const b = a?.b;`, `b.c` throws where `a?.b.c` would not.
  const isGuarded =
    id.type === 'Identifier' && ladder.checks.some(({ linksAfter }) => linksAfter === rungs.length);
  if (!isGuarded && readReference(init).links.some(({ isOptional }) => isOptional)) return undefined;
  if (id.type !== 'Identifier') {
    const [property, ...rest] = id.type === 'ObjectPattern' ? id.properties : [];
    if (property?.type !== 'ObjectProperty' || rest.length > 0 || property.value !== binding.identifier)
      return undefined;
    const name = keyName(property.key, property.computed);
    return name === undefined || startsWithCall(rungs)
      ? undefined
      : { ...ladder, value: init, rungs: [name, ...rungs], reads: 1 };
  }
  // `const run = a.run; return run();` passes no `this`, and `a.run?.()` would.
  return startsWithCall(rungs) && isMethodReference(init)
    ? undefined
    : { ...ladder, value: init, rungs, reads: 1 };
}

const startsWithCall = ([first]: Rung[]): boolean => typeof first === 'object' && isCall(first.node);

function propose(ladder: Ladder, first: Node, last: NodeOf<'ReturnStatement'>, module: Module): Proposal[] {
  const result = last.argument as Node;
  const { links } = readReference(ladder.value);
  const all: Rung[] = [...links, ...ladder.rungs];
  const depths = ladder.checks.map(({ linksAfter }) => all.length - linksAfter);
  const fallback = ladder.exit && exitValue(ladder.exit, module);
  const firstDepth = depths[0] ?? all.length;
  const hasCast = links
    .slice(firstDepth + 1)
    .some(({ target }) => isWrapper(target) && target.type !== 'TSNonNullExpression');
  if (firstDepth === all.length || hasCast || (firstDepth < links.length && isWrapper(ladder.value)))
    return [];
  if (depths.includes(all.length) && !fallback) return [];

  const optional = all.map(
    (rung, index) => depths.includes(index) || (typeof rung === 'object' && rung.isOptional),
  );
  const pieces: Piece[] =
    firstDepth < links.length
      ? withOptionalLinks(ladder.value, links, optional, module)
      : asChainStart(ladder.value, module);
  ladder.rungs.forEach((rung, index) => {
    const isOptional = optional[links.length + index] === true;
    if (typeof rung === 'string') pieces.push(accessText(rung, isOptional, module));
    else pieces.push(...withOptionalLinks(rung.node, [rung], [isOptional], module, endOf(rung.target)));
  });
  if (fallback) pieces.push(' ?? ', ...asNullishOperand(fallback, [spanOf(fallback)]));
  const code = ['return ', ...pieces, ...terminator(last, result, endOf(last), module)];

  const steps = all.map((rung, index): Step => {
    const isOptional = optional[index] === true;
    return typeof rung === 'string'
      ? { kind: 'member', name: rung, isOptional }
      : stepOf(rung, isOptional, module);
  });
  const guards = ladder.checks.map(({ check }, index) =>
    guardOf(check, depths[index] ?? 0, fallback ? 'fallback' : UNDEFINED, module),
  );
  const read = { steps, guards, use: useOf(result, module) };
  return [
    {
      ...replacePart(first, { start: startOf(first), end: endOf(last) }, code, module),
      reads: [
        fallback
          ? { ...read, fallback: fallbackOf(fallback, module), result: operandOf(result, module) }
          : read,
      ],
      findings: ladder.checks.slice(0, 1).flatMap(({ check }) => globalFindings(check, module)),
    },
  ];
}

/** Proposes the ladder from each of its guards, with the declaration above it where that can go too. */
function proposeFrom(last: NodeOf<'ReturnStatement'>, module: Module): Proposal[] {
  const siblings = siblingsOf(last);
  if (!siblings || !last.argument || isWrapper(last.argument)) return [];
  const proposals: Proposal[] = [];
  let ladder: Ladder | undefined = { value: last.argument, rungs: [], checks: [], reads: 1 };
  const end = firstIndex(siblings, (sibling) => startOf(sibling) >= startOf(last));
  for (let index = end - 1; index >= 0 && !MAX_STATEMENTS.isExceededBy(end - index); index--) {
    const statement = siblings[index] as Node;
    if (statement.type === 'IfStatement') ladder = climbGuard(ladder, statement, module);
    else
      ladder =
        statement.type === 'VariableDeclaration' ? climbDeclaration(ladder, statement, module) : undefined;
    if (!ladder) break;
    // A name that is only a step on the way, above the first guard, is the author's to keep.
    if (statement.type === 'IfStatement' || siblings[index + 1]?.type === 'IfStatement') {
      proposals.push(...propose(ladder, statement, last, module));
    }
  }
  return proposals;
}

/** A longer ladder is converted over several passes. */
const MAX_STATEMENTS = new Limit(40, 'early returns in one pass');

export const transform: Transform = {
  name: 'early-return',
  example: 'if (!a) return; return a.b → return a?.b',
  propose: (module) => module.nodesInFocus('ReturnStatement').flatMap((node) => proposeFrom(node, module)),
};

export default forJscodeshift(transform);
