import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { callsIfNamed } from '../src/patterns/helper-calls.js';
import { operandOf } from '../src/patterns/operands.js';
import { defaultingReads, operandAt, readPathCall } from '../src/patterns/path-read.js';
import type { Key, PathParameter, PathRead } from '../src/patterns/path-read.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import { keyName, referenceName } from '../src/syntax/ast.js';
import type { Node, NodeOf } from '../src/syntax/ast.js';
import { isInert } from '../src/syntax/effects.js';
import type { Module } from '../src/syntax/module.js';
import type { Premise } from '../src/verdict/model.js';
import { ANYTHING, NAN, NULLISH } from '../src/verdict/values.js';

const HELPERS = new Map<string, PathParameter[]>([
  ['ramda/path', ['path', 'object']],
  ['ramda/pathOr', ['fallback', 'path', 'object']],
]);

/** A negative index counts from the end, so a key that is computed has to be a string. */
function keysOf(path: Node): Key[] | undefined {
  if (path.type !== 'ArrayExpression' || !isInert(path) || path.elements.includes(null)) return undefined;
  const keys = (path.elements as Node[]).map((element) => keyName(element, true) ?? element);
  return keys.every((key) => typeof key === 'string' || referenceName(key) !== undefined) ? keys : undefined;
}

function premisesOf(read: PathRead, path: Node, module: Module): Premise[] {
  const elements = path.type === 'ArrayExpression' ? path.elements : [];
  return read.keys.flatMap((key, depth): Premise[] => {
    if (typeof key !== 'string') return [{ operand: operandOf(key, module), holdsFor: ['string'] }];
    if (elements[depth]?.type !== 'NumericLiteral') return [];
    const operand = operandAt(read, depth, module);
    const message = `${operand.name} may be a string, past whose end Ramda reads '' and not undefined.`;
    const holdsFor = ['object', 'function'] as const;
    return [
      {
        operand,
        holdsFor,
        ifUntyped: { reason: 'untyped', message },
        ifFalse: { reason: 'result', message },
      },
    ];
  });
}

function propose(call: NodeOf<'CallExpression'>, module: Module): Proposal[] {
  const found = readPathCall(call, HELPERS, keysOf, module);
  if (!found) return [];
  const { read, path, proposal } = found;
  return [
    {
      ...proposal,
      reads: defaultingReads(read, ANYTHING & ~NULLISH & ~NAN, module),
      premises: premisesOf(read, path, module),
    },
  ];
}

export const transform: Transform = {
  name: 'ramda-path',
  example: "path(['b', 'c'], a) → a?.b?.c",
  propose: (module) => callsIfNamed(/ramda/, module).flatMap((call) => propose(call, module)),
};

export default forJscodeshift(transform);
