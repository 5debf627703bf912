import { releaseOf } from '../src/edit/unused-declarations.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { fallbackOf } from '../src/patterns/guarded-chain.js';
import { callsIfNamed } from '../src/patterns/helper-calls.js';
import { isUndefined } from '../src/patterns/literals.js';
import { eagerDefault, operandAt, replaceWithChain, stepsAlong } from '../src/patterns/path-read.js';
import type { Key, PathRead } from '../src/patterns/path-read.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import { useOf } from '../src/patterns/result-use.js';
import { isMember, memberName, parentOf } from '../src/syntax/ast.js';
import type { Node, NodeOf } from '../src/syntax/ast.js';
import { isInert } from '../src/syntax/effects.js';
import { originOf } from '../src/syntax/import-origin.js';
import type { Module } from '../src/syntax/module.js';
import { isUsedAsReference } from '../src/syntax/reference.js';
import type { Guard, Premise } from '../src/verdict/model.js';
import { ANYTHING, NULLISH, TRUTHY, UNDEFINED } from '../src/verdict/values.js';

/** Reads `oc(x).a[k]('default')`. Without the final call the value is a proxy, which has no counterpart. */
function readPath(start: NodeOf<'CallExpression'>, module: Module): PathRead | undefined {
  const keys: Key[] = [];
  let node: Node = start;
  let parent = parentOf(node);
  for (; isMember(parent) && parent.object === node; node = parent, parent = parentOf(node)) {
    if (!isInert(parent.property)) return undefined;
    keys.push(memberName(parent) ?? parent.property);
  }
  if (parent?.type !== 'CallExpression' || parent.callee !== node || isUsedAsReference(parent))
    return undefined;
  const [object, ...extra] = start.arguments;
  const [fallback, ...more] = parent.arguments;
  const isSpread = object?.type === 'SpreadElement' || fallback?.type === 'SpreadElement';
  if (!object || isSpread || extra.length + more.length > 0) return undefined;
  return {
    call: parent,
    object,
    keys,
    fallback: fallback && !isUndefined(fallback, module) ? fallback : undefined,
  };
}

function propose(start: NodeOf<'CallExpression'>, module: Module): Proposal[] {
  const origin = originOf(start.callee, module);
  const read =
    origin?.source === 'ts-optchain' && origin.path.join() === 'oc' ? readPath(start, module) : undefined;
  if (!read) return [];
  const { keys, fallback } = read;
  const operands = [...keys, undefined].map((_, depth) => operandAt(read, depth, module));

  // oc reads from objects alone: a string or a function has no members for it.
  const premises = operands.slice(0, -1).map((operand): Premise => ({
    operand,
    holdsFor: ['object'],
    ifUntyped: {
      reason: 'untyped',
      message: `The types do not say that ${operand.name} is an object, and oc reads from nothing else.`,
    },
    ifFalse: {
      reason: 'result',
      message: `${operand.name} may be a primitive or a function, from which oc reads undefined.`,
    },
  }));
  const common = {
    premises,
    isInexact: true,
    findings: eagerDefault(read, module),
    releases: releaseOf(origin?.binding, module),
  };
  const guards = (otherwise: Guard['otherwise']): Guard[] =>
    operands.map((operand, depth) => ({
      depth,
      operand,
      passes: depth < keys.length ? TRUTHY : ANYTHING & ~NULLISH,
      isWritten: false,
      otherwise,
    }));
  const chain = { steps: stepsAlong(keys), use: useOf(read.call, module) };

  const withDefault: Proposal = {
    ...replaceWithChain(read, module, 'undefined'),
    reads: [
      {
        ...chain,
        guards: guards('fallback'),
        fallback: fallback ? fallbackOf(fallback, module) : { values: UNDEFINED, hasEffects: false },
      },
    ],
    ...common,
  };
  if (fallback || keys.length === 0) return [withDefault];
  // oc turns a final null into undefined. `?? undefined` is spelled out only where that can be seen.
  return [
    { ...replaceWithChain(read, module), reads: [{ ...chain, guards: guards(UNDEFINED) }], ...common },
    withDefault,
  ];
}

export const transform: Transform = {
  name: 'ts-optchain',
  example: 'oc(a).b(d) → a?.b ?? d',
  propose: (module) => callsIfNamed(/ts-optchain/, module).flatMap((call) => propose(call, module)),
};

export default forJscodeshift(transform);
