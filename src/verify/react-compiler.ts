// React Compiler skips, without a word, a component or a hook that it cannot take. None that it memoised may be lost.
import { dirname } from 'node:path';
import type * as Babel from '@babel/core';
import { parseScript } from '../files/script.js';
import type { Script } from '../files/script.js';
import { attempt } from '../support/errors.js';
import { groupBy } from '../support/group-by.js';
import { requireFrom } from '../support/packages.js';
import type { Packages } from '../support/packages.js';
import { closest, isCall, isFunction, parentOf, spanOf } from '../syntax/ast.js';
import type { Node, Span } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { wholeChainFrom } from '../syntax/reference.js';
import type { Finding } from '../verdict/reasons.js';
import type { Draft, Trial } from './trial.js';
import { faultsOfEach } from './verifier.js';
import type { Fault, Verifier } from './verifier.js';

const PLUGIN = 'babel-plugin-react-compiler';

interface CompilerEvent {
  kind: string;
  fnLoc?: { start: { index: number }; end: { index: number } };
}

/** The functions that the project's own copy memoises. */
async function memoisedIn(text: string, { path, block }: Script, plugin: object): Promise<Span[]> {
  const babel =
    (requireFrom(dirname(path), '@babel/core') as typeof Babel | undefined) ?? (await import('@babel/core'));
  const spans: Span[] = [];
  const logEvent = (_file: unknown, { kind, fnLoc }: CompilerEvent): void => {
    if (kind === 'CompileSuccess' && fnLoc) spans.push({ start: fnLoc.start.index, end: fnLoc.end.index });
  };
  const dialects = { js: ['jsx', 'flow'], ts: ['typescript'], tsx: ['typescript', 'jsx'] } as const;
  attempt(() =>
    babel.transformSync(text, {
      filename: path,
      configFile: false,
      babelrc: false,
      browserslistConfigFile: false,
      code: false,
      parserOpts: { plugins: [...dialects[block.language], 'decorators-legacy'] },
      plugins: [[plugin, { logger: { logEvent }, panicThreshold: 'none' }]],
    }),
  );
  return spans;
}

/** Functions that are named like a component or a hook, or given to `memo` or `forwardRef`. */
function isComponentOrHook(node: Node, module: Module): boolean {
  const parent = parentOf(node);
  const name =
    ('id' in node && node.id) ||
    (parent?.type === 'VariableDeclarator' ? parent.id : isCall(parent) ? parent.callee : undefined);
  return (
    isFunction(node) &&
    (name
      ? /^([A-Z]|use[A-Z\d]|memo$|forwardRef$)/.test(module.textOf(name))
      : parent?.type === 'ExportDefaultDeclaration')
  );
}

/** The forms on which version 1.0 gives up, for a project that has not installed its copy. */
function knownFailuresIn(module: Module): Node[] {
  const chains = [
    ...module.nodesOf('OptionalMemberExpression'),
    ...module.nodesOf('OptionalCallExpression'),
  ].filter((node) => wholeChainFrom(node) === node);
  const conditionOf = (node: Node): Node | undefined =>
    closest(node, ({ type }) => /^(Conditional|Logical)Expression$|Statement$/.test(type));
  const byCondition = groupBy(chains.map((chain) => [conditionOf(chain), chain]));
  const isHook = (node: Node): boolean =>
    isCall(node) && /\buse(Callback|Memo)$/.test(module.textOf(node.callee));
  const isInTry = (node: Node): boolean =>
    closest(node, (ancestor) => ancestor.type === 'TryStatement' || isFunction(ancestor))?.type ===
    'TryStatement';
  return [
    ...module.nodesOf('AssignmentExpression').filter(({ operator }) => operator === '??='),
    ...module.nodesOf('LogicalExpression').filter((node) => node.operator === '??' && isInTry(node)),
    ...chains.filter((chain) => isInTry(chain) || closest(chain, isHook)),
    ...[...byCondition].flatMap(([condition, own]) =>
      own.length > 1 && !condition.type.endsWith('Statement') ? own : [],
    ),
  ].filter((node) => closest(node, (ancestor) => isComponentOrHook(ancestor, module)));
}

export function staysMemoised(packages: Packages): Verifier {
  const earlier = new Map<Draft, Promise<Span[]>>();
  async function faultsOf({ script, draft, edited }: Trial): Promise<Fault[]> {
    const loaded = attempt(() => requireFrom(dirname(script.path), PLUGIN)) as
      { default?: object } | undefined;
    if (!loaded) {
      const module = attempt(() => parseScript(script, edited.text));
      const finding: Finding = {
        reason: 'toolchain',
        message:
          'React Compiler is known to skip a component or hook for this form. Install it to have each edit tried.',
      };
      const isNew = (span: Span): boolean =>
        [span.start, span.end - 1].some((offset) => edited.editAt(offset, 'after'));
      return (module ? knownFailuresIn(module) : [])
        .map(spanOf)
        .filter(isNew)
        .map((span) => ({ ...edited.toOld(span), finding }));
    }
    const plugin = loaded.default ?? loaded;
    if (!earlier.has(draft)) earlier.set(draft, memoisedIn(draft.revision.text, script, plugin));
    const before = (await earlier.get(draft)) ?? [];
    const after = new Set(
      before.length > 0
        ? (await memoisedIn(edited.text, script, plugin)).map((span) => edited.toOld(span).start)
        : [],
    );
    const finding: Finding = {
      reason: 'toolchain',
      message: 'React Compiler would no longer memoise this component or hook.',
    };
    return before.filter(({ start }) => !after.has(start)).map((span) => ({ ...span, finding }));
  }
  const mayBeMemoised = ({ script }: Trial): boolean =>
    !script.isEmbedded &&
    packages.dependency(dirname(script.path), PLUGIN) !== undefined &&
    /\buse[A-Z\d(]|<\/|\/>|use memo/.test(script.text);
  return (trials) => faultsOfEach(trials.filter(mayBeMemoised), faultsOf);
}
