// Calls of the functions of lodash and Ramda.
import { isMember, memberName, parentOf, startOf } from '../syntax/ast.js';
import type { Node, NodeOf, Span } from '../syntax/ast.js';
import { originOf } from '../syntax/import-origin.js';
import type { Module } from '../syntax/module.js';
import { firstIndex } from '../syntax/positions.js';
import { isUsedAsReference } from '../syntax/reference.js';
import { isGlobal } from '../syntax/scope.js';
import type { Binding } from '../syntax/scope.js';
import type { Premise } from '../verdict/model.js';
import { operandOf } from './operands.js';

export interface Helper {
  /** `lodash/get`, `lodash/fp/getOr` or `ramda/path`, however it was imported. */
  name: string;
  binding?: Binding;
  /** For a global `_`: that its type is lodash's, and not Underscore's. */
  premises: Premise[];
}

export const NAMES_HELPERS = /lodash|ramda|\b_\.(get|invoke|isNil)\b/;

/** A module's calls, if its text names the library. Most do not, and no import of theirs need be resolved. */
export const callsIfNamed = (library: RegExp, module: Module): readonly NodeOf<'CallExpression'>[] =>
  library.test(module.text) ? module.nodesOf('CallExpression') : [];

export function helperOf(callee: Node, module: Module): Helper | undefined {
  if (isMember(callee) && isGlobal(callee.object, '_', module)) {
    const premises: Premise[] = [
      { operand: operandOf(callee.object, module, ['flattenDepth']), holdsFor: ['function'] },
    ];
    return { name: `lodash/${memberName(callee)}`, premises };
  }
  const origin = originOf(callee, module);
  const match = /^(lodash|ramda)(?:-es|\/es|\/src)?(?:[./](.+))?$/.exec(
    origin?.source.replace(/\.js$/, '') ?? '',
  );
  if (!origin || !match) return undefined;
  // The packages of single functions have their names in lower case.
  const name = [match[1], match[2]?.replace(/^isnil$/, 'isNil') ?? [], origin.path].flat().join('/');
  return { name, binding: origin.binding, premises: [] };
}

/**
 * The arguments of a helper, which a curried one may get over several calls, and the last of those.
 * Undefined where they are too many, too few, spread, or placeholders.
 */
export function argumentsOf(
  first: NodeOf<'CallExpression'>,
  count: number,
  isCurried: boolean,
  module: Module,
): { call: Node; given: Node[] } | undefined {
  let call = first;
  const given: Node[] = [...call.arguments];
  for (let next = parentOf(call); isCurried && given.length < count; next = parentOf(call)) {
    if (next?.type !== 'CallExpression' || next.callee !== call) return undefined;
    call = next;
    given.push(...call.arguments);
  }
  const isPlaceholder = (node: Node): boolean =>
    /^\w+(\/fp)?(\/(__|placeholder))?$/.test(helperOf(node, module)?.name ?? '');
  const isPlain =
    given.length <= count && !given.some((node) => node.type === 'SpreadElement' || isPlaceholder(node));
  return isPlain && !isUsedAsReference(call) ? { call, given } : undefined;
}

type NilTest = Helper & { callee: Node; subject: Node };

/** The calls of `isNil(a)`, which is `a == null` in both libraries. */
export function nilTests(module: Module): Map<Node, NilTest> {
  const calls = module.text.includes('isNil') ? callsIfNamed(NAMES_HELPERS, module) : [];
  return new Map(
    calls.flatMap((call) => {
      const {
        callee,
        arguments: [subject, ...more],
      } = call;
      const helper =
        subject && more.length === 0 && subject.type !== 'SpreadElement'
          ? helperOf(callee, module)
          : undefined;
      return subject && helper?.name.endsWith('/isNil') ? [[call, { ...helper, callee, subject }]] : [];
    }),
  );
}

const inOrder = (module: Module): NilTest[] =>
  [...module.once(nilTests).values()].sort((a, b) => startOf(a.callee) - startOf(b.callee));

export function nilTestsIn({ start, end }: Span, module: Module): NilTest[] {
  const tests = module.once(inOrder);
  return tests.slice(
    ...[start, end].map((offset) => firstIndex(tests, ({ callee }) => startOf(callee) >= offset)),
  );
}
