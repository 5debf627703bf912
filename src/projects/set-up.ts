// From a project's config to what each compiler is to load.
import { dirname } from 'node:path';
import type { CompilerOptions, ProjectSpec } from '../checker/port.js';
import type { SourceFile } from '../files/read.js';
import type { ScriptBlock } from '../files/script-blocks.js';
import { ancestorsOf, perPath } from '../support/lookup.js';
import { nameOf, withSlashes } from '../support/paths.js';
import { forNative, LOOSE, optionsFor, STANDALONE } from './compiler-options.js';
import type { ProjectOptions } from './compiler-options.js';
import type { Config } from './config.js';
import type { Project } from './ownership.js';
import { lacksDependencies, typeScriptFor } from './toolchain.js';
import type { TypeScriptVersion } from './toolchain.js';

/** What the set-up needs to know of a script. */
export interface Member {
  path: string;
  text: string;
  isEmbedded: boolean;
  block: ScriptBlock;
  file: SourceFile;
}

export interface SetUp {
  directory: string;
  forTsMorph: ProjectSpec;
  /** Or what the native compiler does not support. */
  forNative: ProjectSpec | string;
  /** The TypeScript that will have to read the script, if any. */
  compilerOf: (script: Member) => TypeScriptVersion | undefined;
  notices: string[];
}

const NO_NULL_CHECKS =
  'strictNullChecks is off, so any value may be null: more sites are kept for `result` and `null`. Turn it on to convert more.';
const NO_DEPENDENCIES =
  'Dependencies are not installed, so what comes from them is untyped: fewer rewrites are proved, and compile errors that involve their types go unseen.';
const tooOld = ({ range }: TypeScriptVersion): string =>
  `The project's TypeScript (${range}) cannot read ?. or ??, so the files that it compiles are left alone. Upgrade to 3.7, or to 4.0 for ??= too.`;

function commonFolder(scripts: readonly Member[]): string {
  const holdsAll = (folder: string): boolean =>
    scripts.every(({ path }) => path.startsWith(folder.replace(/\/?$/, '/')));
  const folders = ancestorsOf(dirname(scripts[0]?.path ?? '')).map(withSlashes);
  return folders.find(holdsAll) ?? folders.at(-1) ?? '/';
}

/** Only plain UTF-8 is left for the compiler to read: it might decode the rest to other positions. */
const differsFromDisk = ({ file, isEmbedded }: Member): boolean =>
  isEmbedded || !file.isOnDisk || file.encoding.charset !== 'utf8' || file.encoding.mark.length > 0;

export async function setUp(
  { config, isLoose, files: scripts }: Project<Member>,
  loadConfig: (path: string) => Config,
  cwd: string,
): Promise<SetUp> {
  const directory = config ? dirname(config.path) : commonFolder(scripts);
  const options: ProjectOptions = config
    ? await optionsFor(config, typeScriptFor(directory), loadConfig)
    : { effective: STANDALONE, overrides: STANDALONE };
  const specWith = (overrides: CompilerOptions): ProjectSpec => ({
    directory,
    configPath: config?.path,
    overrides: isLoose ? { ...overrides, ...LOOSE } : overrides,
    roots: scripts.map(({ path }) => path),
    texts: new Map(scripts.filter(differsFromDisk).map(({ path, text }) => [path, text])),
  });
  const translated = forNative(
    options,
    scripts.filter(({ block }) => block.language !== 'js'),
  );

  const versionAt = perPath(typeScriptFor);
  const compilerOf = ({ block, path }: Member): TypeScriptVersion | undefined =>
    block.language === 'js' && isLoose ? undefined : versionAt(config ? directory : dirname(path));
  const { strict = true, strictNullChecks = strict } = options.effective;
  const versions = [...new Set(scripts.map(compilerOf))];
  return {
    directory,
    forTsMorph: specWith(options.overrides),
    forNative:
      typeof translated === 'string'
        ? `${translated} in ${nameOf(config?.path ?? directory, cwd)}`
        : specWith(translated),
    compilerOf,
    notices: [
      strictNullChecks ? [] : NO_NULL_CHECKS,
      lacksDependencies(directory) ? NO_DEPENDENCIES : [],
      versions.flatMap((version) => (version && !version.reaches('3.7') ? tooOld(version) : [])),
    ].flat(),
  };
}
