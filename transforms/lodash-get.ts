import { replaceExpression } from '../src/edit/replace.js';
import { releaseOf } from '../src/edit/unused-declarations.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { callsIfNamed, helperOf, NAMES_HELPERS } from '../src/patterns/helper-calls.js';
import { operandOf } from '../src/patterns/operands.js';
import {
  chainOf,
  defaultingReads,
  eagerFindings,
  operandAt,
  readPathCall,
} from '../src/patterns/path-read.js';
import type { Key, PathParameter, PathRead } from '../src/patterns/path-read.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import { endOf, keyName, parentOf, startOf, unwrap } from '../src/syntax/ast.js';
import type { Node, NodeOf } from '../src/syntax/ast.js';
import { isInert } from '../src/syntax/effects.js';
import type { Module } from '../src/syntax/module.js';
import { skipTrivia } from '../src/syntax/positions.js';
import { throwsIfMissing } from '../src/syntax/reference.js';
import { bindingOf } from '../src/syntax/scope.js';
import type { Premise } from '../src/verdict/model.js';
import { ANYTHING, UNDEFINED } from '../src/verdict/values.js';

/** Each helper's parameters. Those of lodash/fp may be given over several calls. */
const HELPERS = new Map<string, PathParameter[]>([
  ['lodash/get', ['object', 'path', 'fallback']],
  ['lodash/fp/get', ['path', 'object']],
  ['lodash/fp/getOr', ['fallback', 'path', 'object']],
]);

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

const flatKeyPremise = ({ object }: PathRead, key: string, module: Module): Premise => ({
  operand: operandOf(object, module, [key]),
  holdsFor: 'undeclared',
  ifFalse: {
    reason: 'result',
    message: `The type has one key spelled '${key}', which lodash reads in place of the path.`,
  },
});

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
    ...(path.type === 'StringLiteral' ? [flatKeyPremise(read, path.value, module)] : []),
  ];
}

function propose(call: NodeOf<'CallExpression'>, module: Module): Proposal[] {
  const found = readPathCall(call, HELPERS, keysOf, module);
  if (!found) return [];
  const { read, path, proposal } = found;
  // lodash's default replaces undefined alone.
  const reads = defaultingReads(read, ANYTHING & ~UNDEFINED, module);
  return [
    { ...proposal, reads, premises: [...(proposal.premises ?? []), ...premisesOf(read, path, module)] },
  ];
}

/** `invoke(a, 'b.run', x)` calls the last key on the one before it, unless either is null or undefined. */
function proposeForInvoke(call: NodeOf<'CallExpression'>, module: Module): Proposal[] {
  const helper = helperOf(call.callee, module);
  const [object, written, ...given] = helper?.name === 'lodash/invoke' ? call.arguments : [];
  const path = written && unwrap(written);
  const keys = path && keysOf(path);
  if (!helper || !object || object.type === 'SpreadElement' || !path || !keys?.length) return [];
  if (throwsIfMissing(call)) return [];
  const read = { call, object, keys };
  // They keep their layout: `invoke(a, 'run', x,\n y)`, and a list with a line for each.
  const comma = skipTrivia(module.text, endOf(written));
  const start =
    given[0] && !module.text.slice(comma, startOf(given[0])).includes('\n') ? startOf(given[0]) : comma + 1;
  const list = given.length > 0 ? { start, end: endOf(call) } : ')';
  return [
    {
      ...replaceExpression(call, [...chainOf(read, module), '?.(', list], 'chain', module),
      reads: [],
      premises: [...helper.premises, ...premisesOf(read, path, module)],
      findings: given.flatMap((one) =>
        eagerFindings(
          one.type === 'SpreadElement' && isRest(one.argument, module) ? one.argument : one,
          '?.',
          module,
        ),
      ),
      isInexact: true,
      releases: releaseOf(helper.binding, module),
    },
  ];
}

/** Spreading anything else could use up an iterator. */
function isRest(node: Node, module: Module): boolean {
  const binding = bindingOf(node, module);
  return binding?.writes.length === 0 && parentOf(binding.identifier)?.type === 'RestElement';
}

export const transform: Transform = {
  name: 'lodash-get',
  example: "get(a, 'b.c', d) → a?.b?.c ?? d",
  propose: (module) =>
    callsIfNamed(NAMES_HELPERS, module).flatMap((call) => [
      ...propose(call, module),
      ...proposeForInvoke(call, module),
    ]),
};

export default forJscodeshift(transform);
