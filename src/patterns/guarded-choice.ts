import type { Piece } from '../edit/edited-text.js';
import { movedTo } from '../edit/indentation.js';
import { withOptionalLinks } from '../edit/optional-links.js';
import { asNullishOperand } from '../edit/precedence.js';
import type { Shape } from '../edit/precedence.js';
import { replaceExpression } from '../edit/replace.js';
import { lazily } from '../support/lookup.js';
import { endOf, isCall, isWrapper, unwrap, withoutAssertions, withoutParentheses } from '../syntax/ast.js';
import type { Node, NodeOf } from '../syntax/ast.js';
import { isInert } from '../syntax/effects.js';
import type { Module } from '../syntax/module.js';
import { isUsedAsReference, readReference, sameExpression, throwsIfMissing } from '../syntax/reference.js';
import type { Claim, Guard } from '../verdict/model.js';
import { tellsApart } from '../verdict/use.js';
import type { Use } from '../verdict/use.js';
import { NULL, NULLISH, TRUTHY, UNDEFINED } from '../verdict/values.js';
import { checksFor } from './checks.js';
import { claimOf, fallbackOf, guardedChain, testsWhole } from './guarded-chain.js';
import type { GuardedChain } from './guarded-chain.js';
import { evidentValues } from './literals.js';
import { operandOf } from './operands.js';
import type { Proposal } from './proposal.js';
import { useOf } from './result-use.js';

/** A test and two branches: a ternary, or an `if` that returns or assigns in both. */
export interface Choice {
  /** Where it starts. */
  node: Node;
  test: Node;
  /** An absent one gives undefined. */
  branches: [ifTrue: Node | undefined, ifFalse: Node | undefined];
  use: () => Use;
}

/** A choice that tests a reference and gives it, or something inside it, in one branch. */
export interface GuardedChoice {
  kind:
    | 'prefix' // a ? a.b : d
    | 'nullish' // a == null ? d : a
    | 'truthy'; // a ? a : d
  choice: Choice;
  chain: GuardedChain;
  value: Node;
  /** Absent where `?.` gives the other branch by itself. */
  fallback?: Node;
  /** `a ? a.b ?? d : d` has its operator already. */
  defaulted?: NodeOf<'LogicalExpression'>;
}

const failingWith = (chain: GuardedChain, otherwise: Guard['otherwise']): GuardedChain => ({
  ...chain,
  guards: chain.guards.map((guard) => ({ ...guard, otherwise })),
});

/** `t.includes ? t.includes(x) : t.contains(x)` chooses between two functions, which `?.(x) ??` would hide. */
const isFeatureTest = ({ guards, steps }: GuardedChain, other: Node | undefined): boolean =>
  steps[guards.at(-1)?.depth ?? 0]?.kind === 'call' && isCall(other && unwrap(other));

function read(choice: Choice, truth: boolean, module: Module): GuardedChoice | undefined {
  const [written, other] = truth ? choice.branches : choice.branches.toReversed();
  const inner = written && withoutParentheses(written);
  const isDefaulted =
    inner?.type === 'LogicalExpression' &&
    inner.operator !== '&&' &&
    other &&
    sameExpression(inner.right, other, module);
  const branch = isDefaulted ? inner.left : written;
  const checks = checksFor(choice.test, truth, module);
  const chain = branch && guardedChain(checks, readReference(branch), () => 'fallback', module);
  if (!chain) return undefined;
  if (testsWhole(chain)) {
    const isTruthy = chain.guards.some(
      ({ depth, passes }) => depth === chain.links.length && passes === TRUTHY,
    );
    return isDefaulted || !other
      ? undefined
      : {
          kind: isTruthy ? 'truthy' : 'nullish',
          choice,
          chain,
          value: withoutAssertions(branch),
          fallback: other,
        };
  }
  const value = withoutParentheses(branch);
  // `a?.b as T` would hide from the compiler that the result may be undefined.
  if (isWrapper(value) || isUsedAsReference(choice.node)) return undefined;
  if (isDefaulted)
    return { kind: 'prefix', choice, chain: failingWith(chain, UNDEFINED), value, defaulted: inner };
  // `a === undefined ? a : a.b` gives what it has tested, as `a && a.b` does.
  if (other && isInert(other) && checks.every(({ subject }) => sameExpression(subject, other, module)))
    return throwsIfMissing(choice.node)
      ? undefined
      : { kind: 'prefix', choice, chain: failingWith(chain, 'itself'), value };
  const missing = other ? (evidentValues(other, module) ?? 0) : UNDEFINED;
  // `?? null` does nothing where what comes next takes null and undefined alike.
  const isIdle =
    missing === UNDEFINED ||
    (missing === NULL && !tellsApart(choice.use(), NULL, UNDEFINED) && !choice.use().lists?.length);
  if (!isIdle)
    return isFeatureTest(chain, other)
      ? undefined
      : { kind: 'prefix', choice, chain, value, fallback: other };
  return throwsIfMissing(choice.node)
    ? undefined
    : { kind: 'prefix', choice, chain: failingWith(chain, missing), value };
}

export const readChoice = (choice: Choice, module: Module): GuardedChoice | undefined =>
  read(choice, true, module) ?? read(choice, false, module);

export interface Rewritten {
  pieces: Piece[];
  shape: Shape;
  claim: Claim;
}

/**
 * The choice as `a?.b`, `a?.b ?? d` or `a ?? d`.
 * @param newFallback The code for `d`, where that is rewritten too.
 */
export function rewriteChoice(
  { choice, chain, value, fallback, defaulted }: GuardedChoice,
  module: Module,
  newFallback?: Piece[],
): Rewritten {
  const { node } = choice;
  const linked = withOptionalLinks(value, chain.links, chain.optional, module);
  if (defaulted) {
    const isNullish = defaulted.operator === '??';
    const use = { tests: [isNullish ? NULLISH : TRUTHY], escapes: 0 };
    const pieces = movedTo(node, defaulted, module, [
      ...linked,
      { start: endOf(defaulted.left), end: endOf(defaulted) },
    ]);
    return {
      pieces,
      shape: isNullish ? 'nullish' : 'logical',
      claim: claimOf(chain, { use }),
    };
  }
  const pieces = movedTo(node, value, module, linked);
  const use = choice.use();
  if (!fallback) return { pieces, shape: 'chain', claim: claimOf(chain, { use }) };
  const result = testsWhole(chain) ? undefined : operandOf(value, module);
  return {
    pieces: [
      ...asNullishOperand(value, pieces),
      ' ?? ',
      ...(newFallback ?? asNullishOperand(fallback, movedTo(node, fallback, module))),
    ],
    shape: 'nullish',
    claim: claimOf(chain, { use, result, fallback: fallbackOf(fallback, module) }),
  };
}

export const ternariesIn = (module: Module): Choice[] =>
  module.nodesInFocus('ConditionalExpression').map((node) => ({
    node,
    test: node.test,
    branches: [node.consequent, node.alternate],
    use: lazily(() => useOf(node, module)),
  }));

const readTernaries = (module: Module): GuardedChoice[] =>
  module.once(ternariesIn).flatMap((choice) => readChoice(choice, module) ?? []);

export const guardedTernaries = (kind: GuardedChoice['kind'], module: Module): GuardedChoice[] =>
  module.once(readTernaries).filter((ternary) => ternary.kind === kind);

export function proposeForTernary(ternary: GuardedChoice, module: Module): Proposal {
  const { pieces, shape, claim } = rewriteChoice(ternary, module);
  return { ...replaceExpression(ternary.choice.node, pieces, shape, module), ...claim };
}
