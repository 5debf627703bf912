// What helper libraries have in common: they read a list of keys from a value, with a default.
import type { Piece } from '../edit/edited-text.js';
import { movedTo } from '../edit/indentation.js';
import { accessText } from '../edit/optional-links.js';
import { asChainStart, asNullishOperand } from '../edit/precedence.js';
import { replaceExpression } from '../edit/replace.js';
import type { Replacement } from '../edit/replace.js';
import { releaseOf } from '../edit/unused-declarations.js';
import { spanOf, unwrap } from '../syntax/ast.js';
import type { Node, NodeOf } from '../syntax/ast.js';
import { isInert } from '../syntax/effects.js';
import type { Module } from '../syntax/module.js';
import type { Guard, GuardedRead } from '../verdict/model.js';
import type { Operand } from '../verdict/operand.js';
import type { Step } from '../verdict/primitives.js';
import { quote } from '../verdict/reasons.js';
import type { Finding } from '../verdict/reasons.js';
import type { ValueSet } from '../verdict/values.js';
import { fallbackOf } from './guarded-chain.js';
import { argumentsOf, helperOf } from './helper-calls.js';
import { isUndefined, literalOf } from './literals.js';
import { operandOf } from './operands.js';
import type { Proposal } from './proposal.js';
import { useOf } from './result-use.js';

/** A name, or an expression that gives one. */
export type Key = string | Node;

export interface PathRead {
  call: Node;
  object: Node;
  keys: Key[];
  fallback?: Node;
}

export const stepsAlong = (keys: readonly Key[]): Step[] =>
  keys.map((key) => ({ kind: 'member', isOptional: true, name: typeof key === 'string' ? key : undefined }));

/** The value after the first `depth` keys. */
export const operandAt = ({ object, keys }: PathRead, depth: number, module: Module): Operand =>
  operandOf(
    object,
    module,
    keys.slice(0, depth).map((key) => (typeof key === 'string' ? key : null)),
  );

/** The library's default is evaluated every time, and the right side of `??` only when it is needed. */
export function eagerDefault({ fallback }: PathRead, module: Module): Finding[] {
  return fallback ? eagerFindings(fallback, '??', module) : [];
}

export function eagerFindings(given: Node, operator: string, module: Module): Finding[] {
  if (isInert(given)) return [];
  const message = `${quote(module.textOf(given))} runs every time, and after ${operator} it would run only when it is needed.`;
  return [{ reason: 'calls', message }];
}

/** Every link is optional, as it was in the helper, whatever the types say. */
export const chainOf = ({ object, keys }: PathRead, module: Module): Piece[] => [
  ...asChainStart(object, module),
  ...keys.flatMap((key) =>
    typeof key === 'string' ? [accessText(key, true, module)] : ['?.[', spanOf(key), ']'],
  ),
];

/** The helper call as a chain. */
export function replaceWithChain(read: PathRead, module: Module, literalFallback?: string): Replacement {
  const { call, fallback } = read;
  const pieces = chainOf(read, module);
  const right = fallback
    ? asNullishOperand(fallback, movedTo(call, fallback, module))
    : literalFallback && [literalFallback];
  return right
    ? replaceExpression(call, [...pieces, ' ?? ', ...right], 'nullish', module)
    : replaceExpression(call, pieces, 'chain', module);
}

/** @param passes The values that the library does not replace by its default. */
export function defaultingReads(read: PathRead, passes: ValueSet, module: Module): GuardedRead[] {
  if (!read.fallback) return [];
  const depth = read.keys.length;
  const guard: Guard = {
    depth,
    operand: operandAt(read, depth, module),
    passes,
    isWritten: false,
    otherwise: 'fallback',
  };
  return [
    {
      steps: stepsAlong(read.keys),
      guards: [guard],
      fallback: fallbackOf(read.fallback, module),
      use: useOf(read.call, module),
    },
  ];
}

export type PathParameter = 'object' | 'path' | 'fallback';

/** A call of one of some helpers, each given with its parameters. One that takes the object last is curried. */
export function readPathCall(
  first: NodeOf<'CallExpression'>,
  helpers: ReadonlyMap<string, PathParameter[]>,
  keysOf: (path: Node) => Key[] | undefined,
  module: Module,
): { read: PathRead; path: Node; proposal: Omit<Proposal, 'reads'> } | undefined {
  const helper = helperOf(first.callee, module);
  const parameters = helpers.get(helper?.name ?? '') ?? [];
  const isCurried = parameters.at(-1) === 'object';
  const found = parameters.length > 0 ? argumentsOf(first, parameters.length, isCurried, module) : undefined;
  if (!helper || !found) return undefined;
  const [object, written, fallback] = (['object', 'path', 'fallback'] as const).map(
    (name) => found.given[parameters.indexOf(name)],
  );
  const path = written && unwrap(written);
  const keys = path && keysOf(path);
  if (!object || !path || !keys?.length) return undefined;
  // Where the object comes last, its effects would move ahead of what is read before it.
  const readsVariables =
    keys.some((key) => typeof key !== 'string') || (fallback && !literalOf(fallback, module));
  if (isCurried && readsVariables && !isInert(object)) return undefined;
  const isIdle = fallback && isUndefined(fallback, module) && helper.name.startsWith('lodash');
  const read = { call: found.call, object, keys, fallback: isIdle ? undefined : fallback };
  const { premises, binding } = helper;
  return {
    read,
    path,
    proposal: {
      ...replaceWithChain(read, module),
      premises,
      isInexact: true,
      findings: eagerDefault(read, module),
      releases: releaseOf(binding, module),
    },
  };
}
