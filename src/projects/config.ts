import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { createFilesMatcher, parseTsconfig } from 'get-tsconfig';
import type { TsConfigJsonResolved } from 'get-tsconfig';
import { parse, printParseErrorCode } from 'jsonc-parser';
import type { ParseError } from 'jsonc-parser';
import type { CompilerOptions } from '../checker/port.js';
import { attempt, causeOf } from '../support/errors.js';
import { textAt } from '../support/lookup.js';
import { nameOf, realPath } from '../support/paths.js';
import { Lines } from '../syntax/positions.js';

/** A tsconfig or jsconfig, with what it extends merged in. */
export interface Config {
  path: string;
  json: TsConfigJsonResolved;
  includes: (file: string) => boolean;
  /** The config files of its project references. */
  references: string[];
  /** Why it cannot be used, and what to do about it. It then has no options, and `includes` is a guess. */
  problem?: string;
}

export const configAt = (path: string): string =>
  realPath(attempt(() => statSync(path).isDirectory()) ? join(path, 'tsconfig.json') : path);

/** get-tsconfig reads past mistakes in the JSON, where the compiler would stop. */
function checkSyntax(path: string, seen: string[] = []): void {
  const text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  const errors: ParseError[] = [];
  const json: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  const where = seen.length > 0 ? `${basename(path)}, ` : '';
  if (errors[0]) {
    const problem = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw new Error(`${where}line ${new Lines(text).positionAt(errors[0].offset).line}: ${problem}`);
  }
  if (typeof json !== 'object' || Array.isArray(json)) throw new Error(`${where}it is not a JSON object`);
  const fields = json as Record<string, unknown>;
  const wrong = ['files', 'include', 'exclude', 'references'].find(
    (key) => fields[key] && !Array.isArray(fields[key]),
  );
  if (wrong) throw new Error(`${where}"${wrong}" must be a list`);
  for (const base of [fields.extends].flat()) {
    const basePath =
      typeof base === 'string' &&
      base.startsWith('.') &&
      resolve(dirname(path), base.replace(/(\.json)?$/, '.json'));
    if (basePath && existsSync(basePath) && !seen.includes(basePath)) checkSyntax(basePath, [...seen, path]);
  }
}

/** null takes back an inherited option, and the compiler reports one of the wrong kind and goes on. */
function withoutMisfits(options: CompilerOptions): CompilerOptions {
  const fits = ([name, value]: [string, unknown]): boolean => {
    if (/^(lib|types|typeRoots|rootDirs)$/.test(name)) return isListOfText(value);
    if (/(Dir|Url)$/.test(name)) return typeof value === 'string';
    return value !== null && (name !== 'paths' || typeof value === 'object');
  };
  // The spread keeps what get-tsconfig notes under a symbol.
  const kept = { ...options };
  for (const entry of Object.entries(options)) if (!fits(entry)) delete kept[entry[0]];
  return kept;
}

export const isListOfText = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

function configOf(path: string, json: TsConfigJsonResolved): Config {
  const matcher = createFilesMatcher({ path, config: json });
  const references = (json.references ?? []).flatMap((reference) =>
    typeof reference?.path === 'string' ? configAt(resolve(dirname(path), reference.path)) : [],
  );
  return {
    path,
    json,
    includes: (file) => matcher(file) !== undefined,
    references: references.filter((file) => existsSync(file)),
  };
}

/** For the base of a config that is not there. */
function remedyFor(base: string): string {
  if (base.includes('.svelte-kit')) return 'Run `svelte-kit sync` first';
  if (base.includes('.nuxt')) return 'Run `nuxt prepare` first';
  return base.startsWith('.') && !base.includes('node_modules')
    ? 'Create it, or mend "extends"'
    : 'Install the dependencies first';
}

function unusable(path: string, error: unknown, cwd: string): Config {
  const base = /^File '(.*)' not found/.exec(causeOf(error))?.[1];
  const cause = base ? `it extends ${base}, which is not there. ${remedyFor(base)}` : causeOf(error);
  const config = attempt(() => {
    const { files, include, exclude, references } = parse(readFileSync(path, 'utf8')) as TsConfigJsonResolved;
    return configOf(path, { files, include, exclude, references, compilerOptions: { allowJs: true } });
  });
  return {
    ...(config ?? configOf(path, { compilerOptions: { allowJs: true } })),
    problem: `${nameOf(path, cwd)} cannot be used: ${cause}`,
  };
}

export function readConfig(path: string, cwd: string): Config {
  try {
    checkSyntax(path);
    const json = parseTsconfig(path);
    const defaults = basename(path) === 'jsconfig.json' ? { allowJs: true } : {};
    return configOf(path, {
      ...json,
      compilerOptions: { ...defaults, ...withoutMisfits({ ...json.compilerOptions }) },
    });
  } catch (error) {
    return unusable(path, error, cwd);
  }
}

/** The projects that a config refers to, directly or not, each once. */
export function referencedBy(config: Config, load: (path: string) => Config): Config[] {
  const paths = new Set(config.references);
  for (const path of paths) for (const next of load(path).references) paths.add(next);
  return [...paths].filter((path) => path !== config.path).map(load);
}

/** Whether it extends the tsconfig.json beside it, as a tsconfig.strict.json does. */
export const buildsOnMain = ({ path }: Config): boolean =>
  /"extends"\s*:[^:]*"\.\/(tsconfig(\.json)?)?"/.test(textAt(path));
