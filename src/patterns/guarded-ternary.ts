import { movedTo } from '../edit/indentation.js';
import { withOptionalLinks } from '../edit/optional-links.js';
import { asNullishOperand } from '../edit/precedence.js';
import { replaceExpression } from '../edit/replace.js';
import { isWrapper, withoutAssertions, withoutParentheses } from '../syntax/ast.js';
import type { Node, NodeOf } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { isUsedAsReference, readReference } from '../syntax/reference.js';
import { TRUTHY, UNDEFINED } from '../verdict/values.js';
import { checksFor } from './checks.js';
import { fallbackOf, guardedChain, testsWhole } from './guarded-chain.js';
import type { GuardedChain } from './guarded-chain.js';
import { isUndefined } from './literals.js';
import { operandOf } from './operands.js';
import type { Proposal } from './proposal.js';
import { useOf } from './result-use.js';

/** A ternary that tests a reference and gives it, or something inside it, in one branch. */
export interface GuardedTernary {
  kind:
    | 'prefix' // a ? a.b : d
    | 'nullish' // a == null ? d : a
    | 'truthy'; // a ? a : d
  node: NodeOf<'ConditionalExpression'>;
  chain: GuardedChain;
  value: Node;
  /** Absent where `?.` gives the other branch by itself. */
  fallback?: Node;
}

function read(node: GuardedTernary['node'], outcome: boolean, module: Module): GuardedTernary | undefined {
  const [branch, other] = outcome ? [node.consequent, node.alternate] : [node.alternate, node.consequent];
  const checks = checksFor(node.test, outcome, module);
  const reference = readReference(branch);
  const chain = guardedChain(checks, reference, () => 'fallback', module);
  if (!chain) return undefined;
  if (testsWhole(chain)) {
    const isTruthy = chain.guards.some(
      ({ depth, passes }) => depth === chain.links.length && passes === TRUTHY,
    );
    return {
      kind: isTruthy ? 'truthy' : 'nullish',
      node,
      chain,
      value: withoutAssertions(branch),
      fallback: other,
    };
  }
  const value = withoutParentheses(branch);
  // `a?.b as T` would hide from the compiler that the result may be undefined.
  if (isWrapper(value) || isUsedAsReference(node)) return undefined;
  if (!isUndefined(other, module)) return { kind: 'prefix', node, chain, value, fallback: other };
  const guards = chain.guards.map((guard) => ({ ...guard, otherwise: UNDEFINED }));
  return { kind: 'prefix', node, chain: { ...chain, guards }, value };
}

const readAll = (module: Module): GuardedTernary[] =>
  module
    .nodesOf('ConditionalExpression')
    .flatMap((node) => read(node, true, module) ?? read(node, false, module) ?? []);

export const guardedTernaries = (kind: GuardedTernary['kind'], module: Module): GuardedTernary[] =>
  module.once(readAll).filter((ternary) => ternary.kind === kind);

/** The ternary as `a?.b`, `a?.b ?? d` or `a ?? d`. */
export function proposeForTernary(
  { node, chain, value, fallback }: GuardedTernary,
  module: Module,
): Proposal {
  const { steps, guards, findings } = chain;
  const use = useOf(node, module);
  const pieces = movedTo(node, value, module, withOptionalLinks(value, chain.links, chain.optional, module));
  if (!fallback)
    return { ...replaceExpression(node, pieces, 'chain', module), reads: [{ steps, guards, use }], findings };
  const code = [
    ...asNullishOperand(value, pieces),
    ' ?? ',
    ...asNullishOperand(fallback, movedTo(node, fallback, module)),
  ];
  const result = testsWhole(chain) ? undefined : operandOf(value, module);
  return {
    ...replaceExpression(node, code, 'nullish', module),
    reads: [{ steps, guards, use, result, fallback: fallbackOf(fallback, module) }],
    findings,
  };
}
