// What ESLint's configs say about parsing, read without running them, for a project that has not installed it.
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import ignore from 'ignore';
import { parse as parseJson } from 'jsonc-parser';
import picomatch from 'picomatch';
import { literalOf } from '../../patterns/literals.js';
import { attempt } from '../../support/errors.js';
import { perPath, textAt } from '../../support/lookup.js';
import { readManifest } from '../../support/manifest.js';
import { nameOf } from '../../support/paths.js';
import { keyName, unwrap } from '../../syntax/ast.js';
import type { Node } from '../../syntax/ast.js';
import { Module } from '../../syntax/module.js';
import { bindingOf, initializerOf, isGlobal } from '../../syntax/scope.js';

interface EslintConfig {
  root?: boolean;
  extends?: string | string[];
  files?: string | string[];
  excludedFiles?: string | string[];
  ignores?: string[];
  ignorePatterns?: string | string[];
  overrides?: EslintConfig[];
  env?: Record<string, boolean>;
  parser?: unknown;
  parserOptions?: { ecmaVersion?: number | string; parser?: unknown };
  languageOptions?: Pick<EslintConfig, 'parser' | 'parserOptions'> & { ecmaVersion?: number | string };
}

const usesEspree = (parser: unknown): boolean =>
  !parser || (typeof parser === 'string' && /espree|vue-eslint-parser|^vueParser$/.test(parser));

/** The year of the syntax that some parts of a config allow, the weakest first. Undefined where another parser is set. */
export function yearOf(parts: readonly (EslintConfig | string)[], isFlat: boolean): number | undefined {
  const known = parts.filter((part) => typeof part === 'object');
  const last = <Value>(pick: (part: EslintConfig) => Value | undefined): Value | undefined =>
    known.map(pick).findLast((value) => value !== undefined);
  const inner = last((part) => (part.languageOptions ?? part).parserOptions?.parser);
  const unknown = parts.filter((part) => typeof part === 'string');
  if (!usesEspree(last((part) => (part.languageOptions ?? part).parser)) || !usesEspree(inner))
    return undefined;
  // A shared config that cannot be read may set a parser, and these are known to.
  if (unknown.some((name) => /react-app|next|babel|typescript|tseslint|expo|react-native/i.test(name)))
    return undefined;
  const written =
    last((part) => (part.languageOptions ?? part).parserOptions?.ecmaVersion) ??
    last((part) => part.languageOptions?.ecmaVersion);
  if (written !== undefined)
    return typeof written !== 'number' ? Infinity : written < 2000 ? written + 2009 : written;
  // The last environment wins, and not the newest.
  const [environment] =
    Object.entries(Object.assign({}, ...known.map(({ env }) => env)) as object).findLast(
      ([name, isOn]) => isOn && /^es\d+$/.test(name),
    ) ?? [];
  if (isFlat || unknown.length > 0) return Infinity;
  return environment ? Math.max(Number(environment.slice(2)), 2015) : 2009;
}

/** What a config in JavaScript spells out. A call stands for its arguments, and whatever else is computed for a word. */
function valueOf(expression: Node | null | undefined, module: Module, depth = 0): unknown {
  if (!expression || depth > 20) return undefined;
  const node = unwrap(expression);
  const inner = (part: Node | null | undefined): unknown => valueOf(part, module, depth + 1);
  if (node.type === 'ArrayExpression') return node.elements.flatMap(inner);
  if (node.type === 'SpreadElement') return inner(node.argument);
  if (node.type === 'CallExpression' && !isGlobal(node.callee, 'require', module))
    return node.arguments.flatMap(inner);
  if (node.type !== 'ObjectExpression')
    return (
      literalOf(node, module)?.value ?? inner(initializerOf(bindingOf(node, module))) ?? module.textOf(node)
    );
  return Object.fromEntries(
    node.properties.flatMap((property) =>
      property.type === 'ObjectProperty'
        ? [[keyName(property.key, property.computed), inner(property.value)]]
        : [],
    ),
  );
}

async function read(path: string): Promise<unknown> {
  const text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  if (basename(path) === 'package.json') return readManifest(path).eslintConfig;
  if (!/\.[cm]?[jt]s$/.test(path))
    return /^\s*[{/]/.test(text) ? parseJson(text) : (await import('yaml')).parse(text);
  const module = new Module(text, path.endsWith('ts') ? 'ts' : 'js');
  const assigned = module
    .nodesOf('AssignmentExpression')
    .find(({ left }) => module.textOf(left) === 'module.exports');
  return valueOf(module.nodesOf('ExportDefaultDeclaration')[0]?.declaration ?? assigned?.right, module);
}

const matches = (globs: string | string[] | undefined, name: string, matchBase: boolean): boolean =>
  [globs ?? []].flat().some((glob) =>
    picomatch.isMatch(name, [glob, `${glob.replace(/\/$/, '')}/**`], {
      dot: true,
      basename: matchBase && !glob.includes('/'),
    }),
  );

export class EslintConfigs {
  private readonly read = perPath(read);

  /** The parts that apply to a file, the weakest first. Undefined if the file is ignored. A word stands for an unknown part. */
  async flat(config: string, file: string): Promise<(EslintConfig | string)[] | undefined> {
    const name = nameOf(file, dirname(config));
    const parts = [await this.read(config)].flat() as (EslintConfig | string)[];
    const isIgnored = parts.some(
      (part) =>
        typeof part === 'object' &&
        !part.files &&
        !part.languageOptions &&
        matches(part.ignores, name, false),
    );
    return isIgnored
      ? undefined
      : parts.filter(
          (part) =>
            typeof part !== 'object' ||
            ((!part.files || matches(part.files, name, false)) && !matches(part.ignores, name, false)),
        );
  }

  /** @param configs The nearest first. */
  async cascade(configs: readonly string[], file: string): Promise<(EslintConfig | string)[] | undefined> {
    const parts: (EslintConfig | string)[] = [];
    for (const config of configs) {
      const name = nameOf(file, dirname(config));
      const own = await this.withBases(config, name);
      const patterns = own.flatMap((part) => (typeof part === 'object' && part.ignorePatterns) || []);
      const listed = textAt(resolve(config, '../.eslintignore'));
      if (ignore().add(patterns).add(listed).ignores(name)) return undefined;
      parts.unshift(...own);
      if (own.some((part) => typeof part === 'object' && part.root)) break;
    }
    return parts;
  }

  private async withBases(config: string, name: string, depth = 0): Promise<(EslintConfig | string)[]> {
    const top = ((await this.read(config)) ?? {}) as EslintConfig;
    const overrides = (top.overrides ?? []).filter(
      ({ files, excludedFiles }) => matches(files, name, true) && !matches(excludedFiles, name, true),
    );
    const parts: (EslintConfig | string)[] = [];
    for (const part of [top, ...overrides]) {
      for (const base of [part.extends ?? []].flat().filter((other) => !other.startsWith('eslint:'))) {
        const path =
          base.startsWith('.') && depth < 10
            ? attempt(() => require.resolve(resolve(dirname(config), base)))
            : undefined;
        parts.push(...(path ? await this.withBases(path, name, depth + 1) : [base]));
      }
      parts.push(part);
    }
    return parts;
  }
}
