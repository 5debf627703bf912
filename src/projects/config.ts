import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { createFilesMatcher, parseTsconfig } from 'get-tsconfig';
import type { TsConfigJsonResolved } from 'get-tsconfig';
import { parse, printParseErrorCode } from 'jsonc-parser';
import type { ParseError } from 'jsonc-parser';
import { causeOf, UsageError } from '../support/errors.js';
import { nameOf } from '../support/paths.js';
import { Lines } from '../syntax/positions.js';

/** A tsconfig or jsconfig, with what it extends merged in. */
export interface Config {
  path: string;
  json: TsConfigJsonResolved;
  includes: (file: string) => boolean;
  /** The config files of its project references. */
  references: string[];
}

export const configAt = (path: string): string =>
  statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, 'tsconfig.json') : path;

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

export function readConfig(path: string, cwd: string): Config {
  try {
    checkSyntax(path);
    const json = parseTsconfig(path);
    if (basename(path) === 'jsconfig.json') json.compilerOptions = { allowJs: true, ...json.compilerOptions };
    const matcher = createFilesMatcher({ path, config: json });
    const references = (json.references ?? []).map((reference) =>
      configAt(resolve(dirname(path), reference.path)),
    );
    return {
      path,
      json,
      includes: (file) => matcher(file) !== undefined,
      references: references.filter((file) => existsSync(file)),
    };
  } catch (error) {
    throw new UsageError(`${nameOf(path, cwd)} cannot be used: ${causeOf(error)}`);
  }
}

/** The projects that a config refers to, directly or not, each once. */
export function referencedBy(config: Config, load: (path: string) => Config): Config[] {
  const paths = new Set(config.references);
  for (const path of paths) for (const next of load(path).references) paths.add(next);
  return [...paths].filter((path) => path !== config.path).map(load);
}
