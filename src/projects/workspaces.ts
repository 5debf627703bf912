// A package of the same repository has no types until it is built. Its sources serve instead.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { ancestorsOf, findUp } from '../support/lookup.js';
import { dependenciesOf, readManifest } from '../support/manifest.js';
import type { Manifest } from '../support/manifest.js';
import { referencedBy } from './config.js';
import type { Config } from './config.js';

export type Paths = Record<string, string[]>;

/** Where a project's output would go, and where it comes from. */
interface Build {
  output: string;
  sources: string;
}

function buildOf(config: Config | undefined, directory: string): Build {
  const base = config ? dirname(config.path) : directory;
  const { declarationDir, outDir = 'dist', rootDir } = config?.json.compilerOptions ?? {};
  return {
    output: resolve(base, declarationDir ?? outDir),
    sources: resolve(base, rootDir ?? (existsSync(join(base, 'src')) ? 'src' : '.')),
  };
}

/** The source file that a built file would come from. */
function sourcesOf(built: string, { output, sources }: Build, directory: string): string[] {
  const stem = built.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
  const inner = stem.startsWith(output + sep)
    ? relative(output, stem)
    : relative(directory, stem).replace(/^[^/\\]+[/\\]/, '');
  return [stem, join(sources, inner), join(directory, inner), join(directory, 'src', inner)].flatMap((path) =>
    ['.ts', '.tsx', '.mts', '.cts'].map((extension) => path + extension),
  );
}

const targetOf = (target: unknown): string | undefined =>
  typeof target === 'string'
    ? target
    : Object.values(target ?? {})
        .map(targetOf)
        .find(Boolean);

/** Each subpath of a package (`.`, `./util`, `./*`) with the file that it names. */
function entriesOf({ exports, types, typings, main }: Manifest): [string, string | undefined][] {
  const subpaths = Object.entries(typeof exports === 'object' ? (exports ?? {}) : {}).filter(([key]) =>
    key.startsWith('.'),
  );
  if (subpaths.length > 0) return subpaths.map(([key, target]) => [key, targetOf(target)]);
  return [
    ['.', types ?? typings ?? targetOf(exports) ?? main ?? 'index.js'],
    ['./*', '*'],
  ];
}

async function workspaceFolders(directory: string): Promise<string[]> {
  for (const root of ancestorsOf(directory)) {
    const { workspaces } = readManifest(join(root, 'package.json'));
    const patterns = Array.isArray(workspaces) ? workspaces : workspaces?.packages;
    if (!patterns) continue;
    const { glob } = await import('tinyglobby');
    const manifests = await glob(
      patterns.map((pattern) => `${pattern}/package.json`),
      { cwd: root, absolute: true, ignore: ['**/node_modules'] },
    );
    return manifests.sort().map((path) => dirname(path));
  }
  return [];
}

function linkedFolders(directory: string): string[] {
  return Object.keys(dependenciesOf(readManifest(findUp(directory, 'package.json'))))
    .flatMap((name) => findUp(directory, join('node_modules', name)) ?? [])
    .map((path) => realpathSync(path))
    .filter((path) => !path.split(sep).includes('node_modules'));
}

function configIn(folder: string, load: (path: string) => Config): Config | undefined {
  try {
    return load(join(folder, 'tsconfig.json'));
  } catch {
    return undefined; // Its layout is then guessed; the mistake is reported if its own files are migrated.
  }
}

/** `paths` and `rootDirs` that lead from the missing output of references and workspaces to their sources. */
export async function unbuiltPackages(
  config: Config,
  own: Paths,
  load: (path: string) => Config,
): Promise<{ paths: Paths; rootDirs: string[] }> {
  const directory = dirname(config.path);
  const referenced = new Map(referencedBy(config, load).map((other) => [dirname(other.path), other]));
  const paths: Paths = {};
  for (const folder of new Set([
    ...referenced.keys(),
    ...linkedFolders(directory),
    ...(await workspaceFolders(directory)),
  ])) {
    const manifest = readManifest(join(folder, 'package.json'));
    if (!manifest.name) continue;
    const build = buildOf(referenced.get(folder) ?? configIn(folder, load), folder);
    const isLinked = findUp(directory, join('node_modules', manifest.name)) !== undefined;
    if (isLinked && existsSync(build.output)) continue;
    for (const [subpath, target] of entriesOf(manifest)) {
      const built = target && resolve(folder, target);
      if (!built) continue;
      paths[manifest.name + subpath.slice(1)] = [
        ...(existsSync(built) && built.endsWith('.ts') ? [built] : []),
        ...sourcesOf(built, build, folder),
        built,
      ];
    }
    paths[`${manifest.name}/${relative(folder, build.output)}/*`] = [
      join(build.output, '*'),
      join(build.sources, '*'),
    ];
  }
  const missing = [...referenced]
    .map(([folder, other]) => buildOf(other, folder))
    .filter(({ output }) => !existsSync(output));
  for (const [pattern, targets] of Object.entries(own)) {
    const inSources = missing.flatMap(({ output, sources }) =>
      targets
        .filter((target) => (target + sep).startsWith(output + sep))
        .map((target) => sources + target.slice(output.length).replace(/\.d\.ts$/, '')),
    );
    paths[pattern] = [...targets, ...inSources];
  }
  return { paths, rootDirs: missing.flatMap(({ output, sources }) => [output, sources]) };
}
