// Loads one project into the right checker, and falls back to the other if that one fails.
import { dirname } from 'node:path';
import { CheckerError } from '../checker/port.js';
import type { Checker, CompilerOptions, ProjectSpec } from '../checker/port.js';
import { UsageError } from '../errors.js';
import { nameOf, withSlashes } from '../files/paths.js';
import { forNative, LOOSE, optionsFor, STANDALONE } from '../projects/compiler-options.js';
import type { ProjectOptions } from '../projects/compiler-options.js';
import type { Config } from '../projects/config.js';
import { ancestorsOf, perPath } from '../projects/lookup.js';
import type { Project } from '../projects/ownership.js';
import { lacksDependencies, typeScriptFor } from '../projects/toolchain.js';
import type { TypeScriptVersion } from '../projects/toolchain.js';
import { propertiesSetToFalse } from '../semantics/cleared.js';
import type { Settings } from '../settings.js';
import { runPasses } from './passes.js';
import type { ProjectRun } from './plan.js';
import type { Script } from './script.js';

export interface RunContext {
  settings: Settings;
  loadConfig: (path: string) => Config;
  notices: Set<string>;
}

const NO_NULL_CHECKS =
  'strictNullChecks is off, so any value may be null: more sites are kept for `result` and `null`. Turn it on to convert more.';
const NO_DEPENDENCIES =
  'Dependencies are not installed, so what comes from them is untyped: fewer rewrites are proved, and compile errors that involve their types go unseen.';
const tooOld = ({ range }: TypeScriptVersion): string =>
  `The project's TypeScript (${range}) cannot read ?. or ??, so the files that it compiles are left alone. Upgrade to 3.7, or to 4.0 for ??= too.`;

function commonFolder(scripts: readonly Script[]): string {
  const holdsAll = (folder: string): boolean =>
    scripts.every(({ path }) => path.startsWith(folder.replace(/\/?$/, '/')));
  const folders = ancestorsOf(dirname(scripts[0]?.path ?? '')).map(withSlashes);
  return folders.find(holdsAll) ?? folders.at(-1) ?? '/';
}

export async function runWith(
  checker: Checker,
  run: Omit<ProjectRun, 'checker' | 'cleared'>,
): Promise<number> {
  try {
    const cleared = propertiesSetToFalse(run.scripts.map(({ text }) => text));
    return await runPasses({ ...run, checker, cleared });
  } finally {
    await checker.close();
  }
}

/** @returns How many rewrites changed a declared type. */
export async function runProject(
  { config, isLoose, files: scripts }: Project<Script>,
  { settings, loadConfig, notices }: RunContext,
): Promise<number> {
  const directory = config ? dirname(config.path) : commonFolder(scripts);
  const options: ProjectOptions = config
    ? await optionsFor(config, typeScriptFor(directory), loadConfig)
    : { effective: STANDALONE, overrides: STANDALONE };
  const { strict = true, strictNullChecks = strict } = options.effective;
  if (!strictNullChecks) notices.add(NO_NULL_CHECKS);
  if (lacksDependencies(directory)) notices.add(NO_DEPENDENCIES);

  // Only plain UTF-8 is left for the compiler to read: it might decode the rest to other positions.
  const differs = ({ file, isEmbedded }: Script): boolean =>
    isEmbedded || !file.isOnDisk || file.encoding.charset !== 'utf8' || file.encoding.mark.length > 0;
  const specWith = (overrides: CompilerOptions): ProjectSpec => ({
    directory,
    configPath: config?.path,
    overrides: isLoose ? { ...overrides, ...LOOSE } : overrides,
    roots: scripts.map(({ path }) => path),
    texts: new Map(scripts.filter(differs).map(({ path, text }) => [path, text])),
  });
  const versionAt = perPath(typeScriptFor);
  const compilerOf = ({ block, path }: Script): TypeScriptVersion | undefined =>
    block.language === 'js' && isLoose ? undefined : versionAt(config ? directory : dirname(path));
  const run = { scripts, settings, compilerOf };
  for (const version of new Set(scripts.map(compilerOf)))
    if (version && !version.reaches('3.7')) notices.add(tooOld(version));

  if (settings.checker !== 'ts-morph') {
    const translated = forNative(
      options,
      scripts.filter(({ block }) => block.language !== 'js'),
    );
    let problem = `does not support ${typeof translated === 'string' ? translated : ''} in ${nameOf(config?.path ?? directory, settings.cwd)}`;
    try {
      const { openNative } = await import('../checker/native.js');
      if (typeof translated !== 'string') return await runWith(await openNative(specWith(translated)), run);
    } catch (error) {
      if (!(error instanceof CheckerError)) throw error;
      problem = `failed (${error.message})`;
      for (const script of scripts) script.reset();
    }
    if (settings.checker === 'native')
      throw new UsageError(`The native compiler ${problem}. Use --checker auto or ts-morph.`);
    notices.add(`The native compiler ${problem}, so ts-morph was used, which is slower.`);
  }
  const { openTsMorph } = await import('../checker/ts-morph.js');
  return runWith(openTsMorph(specWith(options.overrides)), run);
}
