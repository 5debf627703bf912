import { importUseOf } from '../src/edit/unused-imports.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { fallbackOf } from '../src/patterns/guarded-chain.js';
import { isUndefined, literalOf } from '../src/patterns/literals.js';
import { operandOf } from '../src/patterns/operands.js';
import { eagerDefault, operandAt, replaceWithChain, stepsAlong } from '../src/patterns/path-read.js';
import type { Key, PathRead } from '../src/patterns/path-read.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import { useOf } from '../src/patterns/result-use.js';
import { keyName, parentOf, unwrap } from '../src/syntax/ast.js';
import type { Node, NodeOf } from '../src/syntax/ast.js';
import { isInert } from '../src/syntax/effects.js';
import { originOf } from '../src/syntax/import-origin.js';
import type { Origin } from '../src/syntax/import-origin.js';
import type { Module } from '../src/syntax/module.js';
import { isUsedAsReference } from '../src/syntax/reference.js';
import type { GuardedRead, Premise } from '../src/verdict/model.js';
import { ANYTHING, UNDEFINED } from '../src/verdict/values.js';

type Role = 'object' | 'path' | 'fallback';

/** Each helper's parameters. Those of lodash/fp may be given over several calls. */
const HELPERS = new Map<string, Role[]>([
  ['get', ['object', 'path', 'fallback']],
  ['fp/get', ['path', 'object']],
  ['fp/getOr', ['fallback', 'path', 'object']],
]);

/** `get` for `lodash/get`, `lodash.get` and `get` from `lodash-es`; `fp/get` for its twin in lodash/fp. */
function lodashName(origin: Origin | undefined): string | undefined {
  const match = /^lodash(?:-es)?(?:[./](.+))?$/.exec(origin?.source.replace(/\.js$/, '') ?? '');
  return match ? [match[1] ?? [], origin?.path ?? []].flat().join('/') : undefined;
}

/** Stands for a `${…}` while a template is read as a path. */
const HOLE = '\0';
const SEGMENT = /(?:^|(?<!^)\.)([^.[\]\0]+)|\[(?:(\0)|([\w$]+)|"([^"\\\0]*)"|'([^'\\\0]*)')\]/gy;

/** Reads `a.b[0]["c-d"]`. Anything that lodash reads in a looser way is left alone. */
function splitPath(text: string, holes: readonly Node[]): Key[] | undefined {
  const segments = [...text.matchAll(SEGMENT)];
  if (segments.map(([segment]) => segment).join('') !== text || text.split(HOLE).length !== holes.length + 1)
    return undefined;
  let next = 0;
  return segments.map(([, name, hole, bare, double, single]) =>
    hole ? (holes[next++] as Node) : (name ?? bare ?? double ?? single ?? ''),
  );
}

function keysOf(path: Node): Key[] | undefined {
  switch (path.type) {
    case 'NumericLiteral':
      return [String(path.value)];
    case 'StringLiteral':
      return splitPath(path.value, []);
    case 'TemplateLiteral':
      return isInert(path)
        ? splitPath(path.quasis.map(({ value }) => value.cooked).join(HOLE), path.expressions)
        : undefined;
    case 'ArrayExpression':
      if (!isInert(path) || path.elements.includes(null)) return undefined;
      return (path.elements as Node[]).map((element) => keyName(element, true) ?? element);
    default:
      return undefined;
  }
}

function premisesOf(read: PathRead, path: Node, module: Module): Premise[] {
  if (path.type === 'ArrayExpression') return [];
  // A string in a template could hold dots or brackets, and so be a path of its own.
  const holes = read.keys.filter((key) => typeof key !== 'string');
  const premises: Premise[] = holes.map((hole) => ({
    operand: operandOf(hole, module),
    holdsFor: ['number'],
  }));
  if (read.keys.length === 1) return premises;
  const message = `lodash first looks for one key spelled ${module.textOf(path)}, and the types do not rule that out.`;
  const finding = { reason: 'untyped', message } as const;
  return [
    ...premises,
    { operand: operandAt(read, 1, module), holdsFor: 'declared', ifUntyped: finding, ifFalse: finding },
  ];
}

/** lodash's default replaces undefined alone. */
function readsOf(read: PathRead, module: Module): GuardedRead[] {
  if (!read.fallback) return [];
  const depth = read.keys.length;
  const operand = operandAt(read, depth, module);
  return [
    {
      steps: stepsAlong(read.keys),
      guards: [{ depth, operand, passes: ANYTHING & ~UNDEFINED, isWritten: false, otherwise: 'fallback' }],
      fallback: fallbackOf(read.fallback, module),
      use: useOf(read.call, module),
    },
  ];
}

function propose(first: NodeOf<'CallExpression'>, module: Module): Proposal[] {
  const origin = originOf(first.callee, module);
  const name = lodashName(origin) ?? '';
  const roles = HELPERS.get(name);
  if (!roles) return [];
  let call = first;
  const given: Node[] = [...call.arguments];
  for (
    let next = parentOf(call);
    name.startsWith('fp/') && given.length < roles.length;
    next = parentOf(call)
  ) {
    if (next?.type !== 'CallExpression' || next.callee !== call) return [];
    call = next;
    given.push(...call.arguments);
  }
  const [object, written, fallback] = (['object', 'path', 'fallback'] as const).map(
    (role) => given[roles.indexOf(role)],
  );
  const isPlaceholder = (node: Node): boolean =>
    /^(fp\/?)?(__|placeholder)?$/.test(lodashName(originOf(node, module)) ?? '-');
  if (
    given.length > roles.length ||
    given.some((node) => node.type === 'SpreadElement' || isPlaceholder(node))
  )
    return [];
  const path = written && unwrap(written);
  const keys = path && keysOf(path);
  if (!object || !path || !keys?.length || isUsedAsReference(call)) return [];
  // In lodash/fp the object comes last, so its effects would move ahead of what is read before it.
  const readsVariables =
    keys.some((key) => typeof key !== 'string') || (fallback && !literalOf(fallback, module));
  if (name.startsWith('fp/') && readsVariables && !isInert(object)) return [];

  const read = {
    call,
    object,
    keys,
    fallback: fallback && !isUndefined(fallback, module) ? fallback : undefined,
  };
  return [
    {
      ...replaceWithChain(read, module),
      reads: readsOf(read, module),
      premises: premisesOf(read, path, module),
      findings: eagerDefault(read, module),
      releases: importUseOf(origin?.binding, module),
    },
  ];
}

export const transform: Transform = {
  name: 'lodash-get',
  example: "get(a, 'b.c', d) → a?.b?.c ?? d",
  propose: (module) =>
    module.text.includes('lodash')
      ? module.nodesOf('CallExpression').flatMap((call) => propose(call, module))
      : [],
};

export default forJscodeshift(transform);
