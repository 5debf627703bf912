// Runs the project's ESLint, from version 4 on, on texts that are not on disk.
import fs from 'node:fs';
import { attempt, causeOf } from '../support/errors.js';
import { lazily } from '../support/lookup.js';
import { requireFrom } from '../support/packages.js';
import { normalPath } from '../support/paths.js';
import { serve } from '../support/hosts.js';
import type { Report } from './tool.js';

export interface EslintRequest {
  isFlat: boolean;
  /** A config that a script names. */
  config?: string;
  path: string;
  /** Texts to parse under the file's name, in place of its own. The answer says which of them do parse. */
  probes?: string[];
}

interface Result {
  messages: {
    ruleId: string | null;
    message: string;
    line?: number;
    column?: number;
    fatal?: boolean;
    severity?: number;
  }[];
}
type Awaitable<Value> = Value | Promise<Value>;
interface Engine {
  isPathIgnored(path: string): Awaitable<boolean>;
  lintText?(text: string, options: object): Promise<Result[]>;
  calculateConfigForFile?(path: string): Promise<object>;
  /** Before version 7. */
  executeOnText?(text: string, path: string): { results: Result[] };
  getConfigForFile?(path: string): object;
}
type EngineClass = new (options: object) => Engine;
interface Library {
  loadESLint?(options: object): Promise<EngineClass>;
  ESLint?: EngineClass;
  CLIEngine?: EngineClass;
  FlatESLint?: EngineClass;
}

const texts = new Map<string, string>();

// Type-aware rules then load the project once with all its edits, and not again for each file.
const readFromDisk = fs.readFileSync as (path: unknown, options?: unknown) => unknown;
fs.readFileSync = ((path: unknown, options?: string | { encoding?: string }) => {
  const text = typeof path === 'string' ? texts.get(normalPath(path)) : undefined;
  if (text === undefined) return readFromDisk(path, options);
  return (typeof options === 'string' ? options : options?.encoding) ? text : Buffer.from(text);
}) as typeof fs.readFileSync;

async function start({ isFlat, config }: EslintRequest): Promise<Engine> {
  const cwd = process.cwd();
  const library = requireFrom(cwd, 'eslint') as Library;
  const Class =
    (await library.loadESLint?.({ useFlatConfig: isFlat })) ??
    (isFlat
      ? (requireFrom(cwd, 'eslint/use-at-your-own-risk') as Library | undefined)?.FlatESLint
      : library.ESLint);
  if (!Class && library.CLIEngine && !isFlat)
    return new library.CLIEngine({ cwd, configFile: config, reportUnusedDisableDirectives: true });
  if (!Class) throw new Error('this version cannot read a flat config');
  const unused = isFlat
    ? { overrideConfig: { linterOptions: { reportUnusedDisableDirectives: true } } }
    : { reportUnusedDisableDirectives: 'warn' };
  return new Class({ cwd, ...(config && { overrideConfigFile: config }), ...unused });
}

async function lint(engine: Engine, path: string, text: string): Promise<Report[]> {
  try {
    const [result] =
      (await engine.lintText?.(text, { filePath: path })) ?? engine.executeOnText?.(text, path).results ?? [];
    return (result?.messages ?? []).map(({ ruleId, message, line = 1, column = 1, fatal, severity }) => {
      const isNeedless = !ruleId && message.startsWith('Unused eslint-');
      return {
        rule: ruleId ?? '',
        message,
        line,
        column,
        isError: severity === 2,
        kind: fatal ? 'unparsed' : isNeedless ? 'needless comment' : undefined,
      };
    });
  } catch (error) {
    return [{ rule: '', message: causeOf(error), line: 1, column: 1, kind: 'crash' }];
  }
}

let first: EslintRequest;
const engineOf = lazily(() => start(first));
/** By config and text. Each new text makes type-aware rules load the project again. */
const parsed = new Map<string, boolean>();

async function parses(engine: Engine, path: string, text: string): Promise<boolean> {
  const config = (await engine.calculateConfigForFile?.(path)) ?? engine.getConfigForFile?.(path);
  const key = (attempt(() => JSON.stringify(config)) ?? path) + text;
  if (!parsed.has(key))
    parsed.set(
      key,
      (await lint(engine, path, text)).every(({ kind }) => kind !== 'unparsed'),
    );
  return parsed.get(key) === true;
}

serve(texts, async (request: EslintRequest) => {
  first = request;
  const engine = await engineOf();
  const { path, probes } = request;
  if (await engine.isPathIgnored(path)) return undefined;
  if (!probes) return lint(engine, path, texts.get(path) ?? '');
  for (const [index, text] of probes.entries()) if (await parses(engine, path, text)) return index;
  return undefined;
});
