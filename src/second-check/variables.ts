// What the run knows of each name. The new code is parsed alone, so both versions look their names up in the old file.
import { addTo } from '../support/group-by.js';
import { closest, contains, forEachChild, isFunction, spanOf, startOf, unwrap } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import { existsAt, hoistedAround } from '../syntax/dead-zone.js';
import { bindingOf, hasUnseenReaders, initializerOf, isVar, variablesNamed } from '../syntax/scope.js';
import type { Binding } from '../syntax/scope.js';
import type { Excerpt } from './excerpt.js';
import { NotUnderstood } from './path.js';
import type { Constant } from './path.js';

export interface Variable {
  kind:
    | 'built-in' // Array, undefined: it exists, and is as the language defines it
    | 'global' // it may not exist, and only `typeof` is safe on it
    | 'temporary' // the old code alone has it, and nothing else reads it
    | 'local' // storing the value that it already has cannot be noticed
    | 'other';
  /** It is a `let`, a `const`, a class or an import, and its declaration may not have run yet. */
  mayBeUninitialised?: boolean;
  /** The literal that a `const` is bound to. */
  literal?: Constant;
  /** Something could read it before the changed code has given it a value. */
  isReadEarly?: boolean;
}

const BUILT_IN =
  /^(undefined|Object|Array|Function|Date|RegExp|Symbol|(Type|Range|Syntax|Reference|Eval|URI|Aggregate)?Error|(Weak)?(Map|Set)|Promise|String|Number|Boolean|ArrayBuffer|DataView|(Big)?(Int|Uint|Float)(8|16|32|64)(Clamped)?Array)$/;

export function literalOf(expression: Node): Constant | undefined {
  const node = unwrap(expression);
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return { constant: node.value };
    case 'BigIntLiteral':
      return { constant: BigInt(node.value) };
    case 'NullLiteral':
      return { constant: null };
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? { constant: node.quasis[0]?.value.cooked } : undefined;
    case 'UnaryExpression': {
      const number = node.operator === '-' ? literalOf(node.argument)?.constant : undefined;
      return typeof number === 'number' ? { constant: -number } : undefined;
    }
    default:
      return undefined;
  }
}

/** The identifiers of the old code by name, without those of the functions in it, which are never run. */
function mentionsIn(nodes: readonly Node[]): Map<string, Node[]> {
  const mentions = new Map<string, Node[]>();
  const pending = [...nodes];
  for (const node of pending) {
    if (node.type === 'Identifier') addTo(mentions, node.name, node);
    else if (!isFunction(node)) forEachChild(node, (child) => pending.push(child));
  }
  return mentions;
}

function declaredVariable(binding: Binding, mentions: readonly Node[], { before, after }: Excerpt): Variable {
  const { module, changed } = before;
  const isAssignable = binding.kind === 'variable' || binding.kind === 'parameter';
  const isTemporary =
    (binding.kind === 'variable' || binding.kind === 'const') &&
    binding.reads.every((read) => contains(changed, spanOf(read))) &&
    variablesNamed(binding.identifier.name, after.module).length === 0 &&
    !hasUnseenReaders(binding, module);
  if (isTemporary) return { kind: 'temporary' };
  const isReady = (mention: Node): boolean =>
    mention === binding.identifier || existsAt(binding, mention, module);
  const initializer = binding.kind === 'const' ? initializerOf(binding) : undefined;
  return {
    kind: isAssignable ? 'local' : 'other',
    mayBeUninitialised: binding.kind === 'import' || !(isVar(binding) || mentions.every(isReady)),
    literal: initializer && literalOf(initializer),
    isReadEarly:
      contains(changed, spanOf(binding.identifier)) &&
      binding.reads.some((read) => startOf(read) < changed.end || hoistedAround(read, binding.scope)),
  };
}

export function variablesOf(excerpt: Excerpt): (name: string) => Variable {
  const { module, nodes } = excerpt.before;
  const mentions = mentionsIn(nodes);
  // Inside `with (a)`, any name may be a property of `a`.
  const isInWith = closest(nodes[0] as Node, ({ type }) => type === 'WithStatement') !== undefined;
  const lookUp = (name: string): Variable => {
    const bound = (mentions.get(name) ?? []).filter((mention) => bindingOf(mention, module));
    const [binding, ...others] = new Set(bound.map((mention) => bindingOf(mention, module) as Binding));
    if (others.length > 0) throw new NotUnderstood(`\`${name}\` names two variables`);
    if (isInWith) return { kind: 'global' };
    if (binding && !binding.isAmbient) return declaredVariable(binding, bound, excerpt);
    return { kind: BUILT_IN.test(name) && mentions.has(name) ? 'built-in' : 'global' };
  };
  const known = new Map<string, Variable>();
  return (name) => {
    if (!known.has(name)) known.set(name, lookUp(name));
    return known.get(name) as Variable;
  };
}
