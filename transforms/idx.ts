import { releaseOf } from '../src/edit/unused-declarations.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { callsIfNamed } from '../src/patterns/helper-calls.js';
import { operandAt, replaceWithChain, stepsAlong } from '../src/patterns/path-read.js';
import type { Key } from '../src/patterns/path-read.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import { useOf } from '../src/patterns/result-use.js';
import { isMember, memberName } from '../src/syntax/ast.js';
import type { Node, NodeOf } from '../src/syntax/ast.js';
import { originOf } from '../src/syntax/import-origin.js';
import type { Module } from '../src/syntax/module.js';
import { isUsedAsReference, readReference } from '../src/syntax/reference.js';
import { bindingOf } from '../src/syntax/scope.js';
import type { Guard } from '../src/verdict/model.js';
import { joinUses, TESTED_FOR_NULL } from '../src/verdict/use.js';
import { ANYTHING, NULL, NULLISH } from '../src/verdict/values.js';

/** The keys of `(_) => _.a[k]`. idx would also swallow the error of a key that cannot be read, so a key is a name at most. */
function keysOf(accessor: Node | undefined, module: Module): Key[] | undefined {
  if (accessor?.type !== 'ArrowFunctionExpression' || accessor.async || accessor.params.length !== 1)
    return undefined;
  const parameter = bindingOf(accessor.params[0] as Node, module);
  const { root, links } = readReference(accessor.body);
  if (parameter?.reads.length !== 1 || parameter.reads[0] !== root) return undefined;
  const keys = links.map(({ node, isOptional }) => {
    if (!isMember(node) || isOptional || node.property.type === 'PrivateName') return undefined;
    return memberName(node) ?? (node.property.type === 'Identifier' ? node.property : undefined);
  });
  return keys.length > 0 && !keys.includes(undefined) ? (keys as Key[]) : undefined;
}

function propose(call: NodeOf<'CallExpression'>, module: Module): Proposal[] {
  const origin = originOf(call.callee, module);
  const [object, accessor, ...more] = call.arguments;
  const isIdx =
    /^idx(\.macro)?$/.test(origin?.source ?? '') && origin?.path.length === 0 && more.length === 0;
  const keys = isIdx ? keysOf(accessor, module) : undefined;
  if (!keys || !object || object.type === 'SpreadElement' || isUsedAsReference(call)) return [];
  const read = { call, object, keys };
  const guards = keys.map((_, depth): Guard => ({
    depth,
    operand: operandAt(read, depth, module),
    passes: ANYTHING & ~NULLISH,
    isWritten: false,
    otherwise: 'itself',
  }));
  // idx gives null where a link is null, and is there for data that is full of nulls. So none is assumed away.
  const seen = useOf(call, module);
  const use = seen.escapes & NULL ? joinUses(seen, TESTED_FOR_NULL) : seen;
  return [
    {
      ...replaceWithChain(read, module),
      reads: [{ steps: stepsAlong(keys), guards, use }],
      isInexact: true,
      releases: releaseOf(origin?.binding, module),
    },
  ];
}

export const transform: Transform = {
  name: 'idx',
  example: 'idx(a, (_) => _.b.c) → a?.b?.c',
  propose: (module) => callsIfNamed(/idx/, module).flatMap((call) => propose(call, module)),
};

export default forJscodeshift(transform);
