// From a project's configs to what the compiler is to load for each.
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { checksNull } from '../checker/port.js';
import type { CompilerOptions, ConfigSpec, ProjectSpec } from '../checker/port.js';
import { COMPONENT_GLOBALS } from '../files/components.js';
import type { Script } from '../files/script.js';
import { causeInName } from '../files/skipping.js';
import { compareText, isInside, nameOf, pathIn } from '../support/paths.js';
import { forNative, LOOSE, optionsFor, STANDALONE, withCallableNamespaces } from './compiler-options.js';
import type { ProjectOptions } from './compiler-options.js';
import type { Config } from './config.js';
import type { Ownership, Project } from './ownership.js';
import { typeScriptFor, untypedImportsNotice } from './toolchain.js';
import type { Paths, Workspace } from './workspaces.js';

export interface SetUp {
  /** The project's own config first. */
  loads: ConfigSpec[];
  /** The files around those that are being migrated. Values can come from them. */
  neighbours: string[];
  /** The scripts of those of both that stand beside its config. */
  scripts: Script[];
  /** What the compiler is given in place of the disk. */
  texts: Map<string, string>;
  paths: Paths;
  builtPaths?: Paths;
  /** Those of each config that compiles the scripts, their own first. */
  options: CompilerOptions[];
  notices: string[];
}

/** What the set-ups of one run share. */
export interface Surroundings {
  cwd: string;
  ownership: Ownership;
  workspace: Workspace;
  /** The script in a file, unless it is not the project's own. */
  read: (path: string) => Promise<Script | undefined>;
  /** The files may be written meanwhile, so the compiler is given every text as we hold it. */
  pinsTexts: boolean;
}

const noNullChecksIn = (config: string): string =>
  `strictNullChecks is off in ${config}, so any value may be null, and more sites are kept. Turn it on to convert more.`;

/** Only plain UTF-8 is left for the compiler to read: it might decode the rest to other positions. */
const differsFromDisk = ({ file, path }: Script): boolean =>
  path !== file.path || !file.isOnDisk || file.encoding.charset !== 'utf8' || file.encoding.mark.length > 0;

const OUTPUT_OPTIONS =
  /^(out(Dir|File)?|rootDirs?|declaration\w*|(inline)?[sS]ource\w+|mapRoot|noEmit\w*|emitDeclarationOnly|composite|incremental|tsBuildInfoFile|removeComments|stripInternal|skipLibCheck|module|pretty|newLine|importHelpers)$/;

/** The same for two configs under which a file has the same types and errors. */
const checkingOf = ({ effective }: ProjectOptions): string =>
  JSON.stringify(
    Object.entries(effective)
      .filter(([name]) => !OUTPUT_OPTIONS.test(name))
      .sort(([a], [b]) => compareText(a, b)),
  );

export async function setUp(
  project: Project,
  { cwd, ownership, workspace, read, pinsTexts }: Surroundings,
): Promise<SetUp> {
  const { config, isLoose, scripts } = project;
  const directory = ownership.folderOf(project);
  const given = new Set(scripts.map(({ file }) => file.path));
  // Nothing can import a text that stands for no file.
  const around = scripts.some(({ file }) => file.isOnDisk || existsSync(file.path))
    ? ownership.filesAround(project)
    : [];
  const neighbours = (
    await Promise.all(
      around.filter((path) => !given.has(path) && !causeInName(nameOf(path, directory))).map(read),
    )
  ).filter((script) => script !== undefined);
  const all = [...scripts, ...neighbours];
  const texts = new Map(
    all.filter((script) => pinsTexts || differsFromDisk(script)).map(({ path, text }) => [path, text]),
  );
  const optionsOf = async (own: Config | undefined): Promise<ProjectOptions> =>
    own
      ? optionsFor(own, typeScriptFor(dirname(own.path)), workspace)
      : { effective: STANDALONE, overrides: STANDALONE };
  const loadOf = (
    own: Config | undefined,
    options: ProjectOptions,
    roots: string[],
    isCompared: boolean,
  ): ConfigSpec => {
    const folder = own ? dirname(own.path) : directory;
    const isPartial = folder !== directory && isInside(directory, folder);
    const specWith = (overrides: CompilerOptions): ProjectSpec => ({
      directory: folder,
      configPath: own?.path,
      overrides: isLoose ? { ...overrides, ...LOOSE } : overrides,
      roots,
      isPartial,
      texts,
    });
    const name = nameOf(own?.path ?? directory, cwd);
    const translated = forNative(
      options,
      all.filter(({ block }) => block.language !== 'js'),
    );
    const respell = options.effective.esModuleInterop === false ? withCallableNamespaces : undefined;
    for (const { path, text } of respell ? all : []) if (respell?.(text) !== text) texts.set(path, text);
    return {
      name,
      isCompared,
      forTsMorph: specWith(options.overrides),
      forNative:
        typeof translated === 'string' ? `${translated} in ${name}` : { ...specWith(translated), respell },
    };
  };

  const options = await optionsOf(config);
  const members = all.filter(
    ({ file }) => given.has(file.path) || (isLoose && ownership.homeOf(file.path).isLoose),
  );
  const globals = members.some(({ isEmbedded }) => isEmbedded)
    ? [pathIn(directory, 'nullish-codemod-components.d.ts')]
    : [];
  for (const path of globals) texts.set(path, COMPONENT_GLOBALS);
  const loads = [loadOf(config, options, [...globals, ...members.map(({ path }) => path)], true)];
  const checkings = new Set([checkingOf(options)]);
  const compiling = new Map([[config, options.effective]]);
  for (const other of ownership.otherConfigs(project)) {
    const own = await optionsOf(other);
    const checking = checkingOf(own);
    const isCompared = !checkings.has(checking);
    const roots = all.map(({ path }) => path).filter(other.includes);
    // One that checks in the same way is needed only for the types of the files that it adds.
    if (isCompared || roots.some((path) => ownership.homeOf(path).config === other))
      loads.push(loadOf(other, own, roots, isCompared));
    if (scripts.every(({ path }) => other.includes(path))) checkings.add(checking);
    if (scripts.some(({ path }) => other.includes(path))) compiling.set(other, own.effective);
  }

  return {
    loads,
    scripts: all,
    neighbours: [...neighbours.map(({ file }) => file.path), ...ownership.filesIncluded(project)],
    texts,
    builtPaths: options.builtPaths,
    paths: (options.overrides.paths ?? {}) as Paths,
    options: [...compiling.values()],
    notices: [
      [...compiling].flatMap(([own, effective]) =>
        own && !checksNull(effective) ? noNullChecksIn(nameOf(own.path, cwd)) : [],
      ),
      (options.untyped ?? []).map(
        (manifest) =>
          `The entry of ${nameOf(manifest, cwd)} is not built, and its source was not found, so that package is untyped. Build it first.`,
      ),
      untypedImportsNotice(config ? directory : dirname(scripts[0]?.path ?? directory)) ?? [],
    ].flat(),
  };
}
