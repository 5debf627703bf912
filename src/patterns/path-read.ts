// What helper libraries have in common: they read a list of keys from a value, with a default.
import type { Piece } from '../edit/edited-text.js';
import { movedTo } from '../edit/indentation.js';
import { accessText } from '../edit/optional-links.js';
import { asChainStart, asNullishOperand } from '../edit/precedence.js';
import { replaceExpression } from '../edit/replace.js';
import type { Replacement } from '../edit/replace.js';
import { spanOf } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import { isInert } from '../syntax/effects.js';
import type { Module } from '../syntax/module.js';
import type { Operand } from '../verdict/operand.js';
import type { Step } from '../verdict/primitives.js';
import { quote } from '../verdict/reasons.js';
import type { Finding } from '../verdict/reasons.js';
import { operandOf } from './operands.js';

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
  if (!fallback || isInert(fallback)) return [];
  const message = `${quote(module.textOf(fallback))} runs every time, and after ?? it would run only when it is needed.`;
  return [{ reason: 'calls', message }];
}

/** The helper call as a chain. Every link is optional, as it was in the helper, whatever the types say. */
export function replaceWithChain(
  { call, object, keys, fallback }: PathRead,
  module: Module,
  literalFallback?: string,
): Replacement {
  const pieces: Piece[] = asChainStart(object, module);
  for (const key of keys) {
    pieces.push(...(typeof key === 'string' ? [accessText(key, true, module)] : ['?.[', spanOf(key), ']']));
  }
  const right = fallback
    ? asNullishOperand(fallback, movedTo(call, fallback, module))
    : literalFallback && [literalFallback];
  return right
    ? replaceExpression(call, [...pieces, ' ?? ', ...right], 'nullish', module)
    : replaceExpression(call, pieces, 'chain', module);
}
