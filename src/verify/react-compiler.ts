// React Compiler skips, without a word, a component or a hook that it cannot take. None that it memoised may be lost.
import { dirname, join } from 'node:path';
import type * as Babel from '@babel/core';
import { parseSource, sourceOf } from '../files/script.js';
import type { Script } from '../files/script.js';
import { attempt } from '../support/errors.js';
import { groupBy } from '../support/group-by.js';
import { findUp, perPath, textAt } from '../support/lookup.js';
import { requireFrom } from '../support/packages.js';
import type { Packages } from '../support/packages.js';
import { realPath } from '../support/paths.js';
import { closest, isCall, isFunction, parentOf, spanOf } from '../syntax/ast.js';
import type { Node, Span } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { readReference, wholeChainFrom } from '../syntax/reference.js';
import { bindingOf } from '../syntax/scope.js';
import { quote } from '../verdict/reasons.js';
import type { Finding } from '../verdict/reasons.js';
import type { Draft, Trial } from './trial.js';
import { faultsOfEach } from './verifier.js';
import type { Fault, Verifier } from './verifier.js';

const PLUGIN = 'babel-plugin-react-compiler';

interface CompilerEvent {
  kind: string;
  fnLoc?: { start: { index: number }; end: { index: number } };
}

interface Compiled {
  memoised: Span[];
  /** What the components read while they render, to see whether it has changed: `user.name` in `$[0] !== user.name`. */
  dependencies: Set<string>;
}

/** Expo brings the plug-in with its preset, and app.json turns it on. */
function pluginFor(folder: string, packages: Packages): object | 'missing' | undefined {
  const app = packages.dependency(folder, 'expo') && packages.find(folder, /^app\.(json|config\.\w+)$/);
  const isExpo =
    app &&
    packages
      .namesIn(dirname(app))
      .some(
        (name) =>
          name.startsWith('app.') &&
          /reactCompiler["']?\s*:\s*(true|\{)/.test(textAt(join(dirname(app), name))),
      );
  if (!isExpo && !packages.dependency(folder, PLUGIN)) return undefined;
  const inside = (from: string, name: string): string =>
    realPath(findUp(from, `node_modules/${name}`) ?? from);
  const preset = isExpo ? inside(inside(folder, 'expo'), 'babel-preset-expo') : folder;
  const loaded = attempt(() => requireFrom(preset, PLUGIN)) as { default?: object } | undefined;
  return loaded?.default ?? loaded ?? 'missing';
}

async function compile(text: string, { path, block }: Script, plugin: object): Promise<Compiled> {
  const babel =
    (requireFrom(dirname(path), '@babel/core') as typeof Babel | undefined) ?? (await import('@babel/core'));
  const spans: Span[] = [];
  const logEvent = (_file: unknown, { kind, fnLoc }: CompilerEvent): void => {
    if (kind === 'CompileSuccess' && fnLoc) spans.push({ start: fnLoc.start.index, end: fnLoc.end.index });
  };
  const dialects = { js: ['jsx', 'flow'], ts: ['typescript'], tsx: ['typescript', 'jsx'] } as const;
  const result = attempt(() =>
    babel.transformSync(text, {
      filename: path,
      configFile: false,
      babelrc: false,
      browserslistConfigFile: false,
      compact: false,
      parserOpts: { plugins: [...dialects[block.language], 'decorators-legacy'] },
      plugins: [[plugin, { logger: { logEvent }, panicThreshold: 'none' }]],
    }),
  );
  const dependencies = Array.from(
    result?.code?.matchAll(/\$\d*\[\d+\] !== ([\w$?.]+)/g) ?? [],
    ([, read = '']) => read,
  );
  return { memoised: spans, dependencies: new Set(dependencies) };
}

/** Version 1.0 can take `user` for present from a read in some callback, and then reads `user.kind` for `user?.kind`. */
function droppedGuards({ applied }: Trial, before: Compiled, after: Compiled): Fault[] {
  const added = [...after.dependencies].filter((read) => !before.dependencies.has(read));
  return applied.flatMap(({ span, code }) => {
    const guarded = Array.from(code.matchAll(/[\w$]+(?:\??\.[\w$]+)+/g), ([chain]) =>
      Array.from(chain.matchAll(/\?\./g), ({ index }) => chain.slice(0, index).replaceAll('?', '')),
    ).flat();
    const isUnguarded = (read: string): boolean =>
      [...read.matchAll(/(?<!\?)\./g)].some(({ index }) =>
        guarded.includes(read.slice(0, index).replaceAll('?', '')),
      );
    const read = added.find(isUnguarded);
    const message = `React Compiler would read ${quote(read ?? '')} without its ?. while rendering.`;
    return read ? { ...span, finding: { reason: 'toolchain', message } } : [];
  });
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
  const isReadPlainlyElsewhere = (chain: Node): boolean => {
    const owner = closest(chain, isFunction);
    const binding = bindingOf(readReference(chain).root, module);
    const isInOtherCallback = (read: Node): boolean =>
      ![owner, binding?.scope].includes(closest(read, isFunction));
    return (
      owner !== binding?.scope &&
      isFunction(binding?.scope) &&
      binding.reads.some((read) => parentOf(read)?.type === 'MemberExpression' && isInOtherCallback(read))
    );
  };
  return [
    ...module.nodesOf('AssignmentExpression').filter(({ operator }) => operator === '??='),
    ...module.nodesOf('LogicalExpression').filter((node) => node.operator === '??' && isInTry(node)),
    ...chains.filter((chain) => isInTry(chain) || closest(chain, isHook) || isReadPlainlyElsewhere(chain)),
    ...[...byCondition].flatMap(([condition, own]) =>
      own.length > 1 && !condition.type.endsWith('Statement') ? own : [],
    ),
  ].filter((node) => closest(node, (ancestor) => isComponentOrHook(ancestor, module)));
}

export function staysMemoised(packages: Packages): Verifier {
  const earlier = new Map<Draft, Promise<Compiled>>();
  const pluginIn = perPath((folder) => pluginFor(folder, packages));
  async function faultsOf(trial: Trial): Promise<Fault[]> {
    const { script, draft, edited } = trial;
    const plugin = pluginIn(dirname(script.path));
    if (!plugin || plugin === 'missing') {
      const module = attempt(() => parseSource(sourceOf(script, edited.text)));
      const finding: Finding = {
        reason: 'toolchain',
        message:
          'React Compiler is known to skip or break a component or hook for this form. Install it to have each edit tried.',
      };
      const isNew = (span: Span): boolean =>
        [span.start, span.end - 1].some((offset) => edited.editAt(offset, 'after'));
      return (module ? knownFailuresIn(module) : [])
        .map(spanOf)
        .filter(isNew)
        .map((span) => ({ ...edited.toOld(span), finding }));
    }
    if (!earlier.has(draft)) earlier.set(draft, compile(draft.revision.text, script, plugin));
    const before = (await earlier.get(draft)) as Compiled;
    const after = await compile(edited.text, script, plugin);
    const kept = new Set(after.memoised.map((span) => edited.toOld(span).start));
    const finding: Finding = {
      reason: 'toolchain',
      message: 'React Compiler would no longer memoise this component or hook.',
    };
    const lost = before.memoised
      .filter(({ start }) => !kept.has(start))
      .map((span) => ({ ...span, finding }));
    return [...lost, ...droppedGuards(trial, before, after)];
  }
  const mayBeMemoised = ({ script }: Trial): boolean =>
    !script.isEmbedded &&
    pluginIn(dirname(script.path)) !== undefined &&
    /\buse[A-Z\d(]|<\/|\/>|use memo/.test(script.text);
  return (trials) => faultsOfEach(trials.filter(mayBeMemoised), faultsOf);
}
