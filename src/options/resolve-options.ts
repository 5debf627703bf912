import { realpathSync } from 'node:fs';
import { TARGETS } from '../projects/readers/limit.js';
import type { MigrateOptions, RewriteOptions, TypeOptions } from './public-options.js';
import { TRANSFORMS } from '../sites/registry.js';
import type { Hooks, Settings } from '../sites/settings.js';
import { causeOf, UsageError } from '../support/errors.js';
import { normalPath } from '../support/paths.js';
import type { TestOptions } from '../testing/tester.js';
import { RISKS } from '../verdict/reasons.js';

export const CHECKERS = ['auto', 'native', 'ts-morph'] as const;

/** `--check-big-int` is `checkBigInt`, and is about `bigint`. */
export const KIND_OPTIONS = [
  { kind: 'any', flag: 'check-any', option: 'checkAny' },
  { kind: 'unknown', flag: 'check-unknown', option: 'checkUnknown' },
  { kind: 'string', flag: 'check-string', option: 'checkString' },
  { kind: 'number', flag: 'check-number', option: 'checkNumber' },
  { kind: 'boolean', flag: 'check-boolean', option: 'checkBoolean' },
  { kind: 'bigint', flag: 'check-big-int', option: 'checkBigInt' },
] as const;

export function checkNames(what: string, given: readonly string[], known: readonly string[]): void {
  if (!Array.isArray(given)) throw new UsageError(`Each ${what} must be given in a list.`);
  const unknown = given.findIndex((name: string) => !known.includes(name));
  if (unknown >= 0)
    throw new UsageError(`Unknown ${what} "${given[unknown]}". Choose from: ${known.join(', ')}.`);
}

function realFolder(cwd: string): string {
  try {
    return normalPath(realpathSync.native(cwd));
  } catch (error) {
    throw new UsageError(`${cwd}: ${causeOf(error)}`);
  }
}

export function settingsFrom(options: RewriteOptions & TypeOptions, hooks: Hooks = {}): Settings {
  const names = TRANSFORMS.map(({ name }) => name);
  const { only = names, skip = [], accept = [], exactOnly = false, checker = 'auto' } = options;
  const strictFlag = exactOnly ? '--exact-only' : options.provenOnly ? '--proven-only' : undefined;
  checkNames('transform', only, names);
  checkNames('transform', skip, names);
  checkNames('risk', accept, RISKS);
  checkNames('checker', [checker], CHECKERS);
  if (options.target !== undefined) checkNames('target', [options.target], TARGETS);
  if (strictFlag && accept.length > 0)
    throw new UsageError(`${strictFlag} accepts no risk, so it does not go with --accept.`);
  const transforms = TRANSFORMS.filter(({ name }) => only.includes(name) && !skip.includes(name));
  if (transforms.length === 0) throw new UsageError('--only and --skip leave no transform to run.');
  return {
    ...hooks,
    cwd: realFolder(options.cwd ?? process.cwd()),
    transforms,
    accepted: new Set(
      strictFlag ? [] : ['untyped', ...accept, ...(accept.includes('falsy') ? (['default'] as const) : [])],
    ),
    exactOnly,
    uncheckedKinds: new Map(
      KIND_OPTIONS.filter(({ option }) => options[option] === false).map(({ kind, flag }) => [
        kind,
        `--no-${flag}`,
      ]),
    ),
    requireNullish: options.requireNullish ?? false,
    verify: options.verify ?? true,
    lint: options.lint ?? true,
    prettier: options.prettier ?? true,
    project: options.project,
    checker,
    target: options.target,
  };
}

/** The options that only a run on files has, checked and with their defaults. */
export interface PathOptions {
  paths: readonly string[];
  ignore: readonly string[];
  write: boolean;
  remember: boolean;
  /** Absent if there is nothing to run. */
  tests?: TestOptions;
}

export function pathOptionsFrom(options: MigrateOptions): PathOptions {
  const {
    paths = [],
    ignore = [],
    write = false,
    remember = false,
    test = [],
    testScripts = false,
    testTimeout,
  } = options;
  const commands = [test].flat();
  if (!Array.isArray(paths) || !Array.isArray(ignore))
    throw new UsageError('paths and ignore must be lists.');
  if (commands.some((command) => typeof command !== 'string' || command.trim() === ''))
    throw new UsageError('--test needs a command.');
  if (commands.length > 0 && !write)
    throw new UsageError('--test runs the command on the edited files, so it needs --write.');
  if (testScripts && !write)
    throw new UsageError('--test-scripts runs the scripts on the edited files, so it needs --write.');
  if (remember && !write) throw new UsageError('--remember puts comments in the files, so it needs --write.');
  if (testTimeout !== undefined && !(testTimeout > 0))
    throw new UsageError('--test-timeout needs a number of seconds.');
  const tests =
    commands.length > 0 || testScripts ? { commands, scripts: testScripts, timeout: testTimeout } : undefined;
  return { paths: paths.length > 0 ? paths : ['.'], ignore, write, remember, tests };
}
