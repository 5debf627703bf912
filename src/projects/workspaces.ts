// A package of the same repository has no types until it is built. Its sources serve instead.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, extname, join, relative, resolve, sep } from 'node:path';
import { attempt } from '../support/errors.js';
import { ancestorsOf, findUp, perPath } from '../support/lookup.js';
import { dependenciesOf, readManifest } from '../support/manifest.js';
import type { Manifest } from '../support/manifest.js';
import { normalPath, pathIn, realPath } from '../support/paths.js';
import { isListOfText, referencedBy } from './config.js';
import type { Config } from './config.js';

export type Paths = Record<string, string[]>;

/** Where a project's output would go, and where it comes from. */
interface Build {
  output: string;
  sources: string;
}

function buildOf(config: Config): Build {
  const base = dirname(config.path);
  const { declarationDir, outDir = 'dist', rootDir } = config.json.compilerOptions ?? {};
  return {
    output: resolve(base, declarationDir ?? outDir),
    sources: resolve(base, rootDir ?? (existsSync(join(base, 'src')) ? 'src' : '.')),
  };
}

function mayExist(path: string): boolean {
  if (!path.includes('*')) return existsSync(path);
  const names = attempt(() => readdirSync(dirname(`${path.split('*')[0]}x`), { withFileTypes: true })) ?? [];
  return names.some(
    (entry) => entry.name.endsWith(extname(path)) || (entry.isDirectory() && !/\.[cm]ts$/.test(path)),
  );
}

/** The source file that a built file would come from. */
function sourcesOf(built: string, { output, sources }: Build, directory: string, isMain: boolean): string[] {
  const stem = built.replace(/(\.(cjs|esm?|umd|min))*(\.d)?\.[cm]?[jt]sx?$/, '');
  const parts = relative(stem.startsWith(output + sep) ? output : directory, stem).split(sep);
  // In `dist/esm/index.js`, each folder may be one of the build's own. `dist` alone stands for its index.
  const inners = parts.map((_, index) => join(...parts.slice(index)));
  const stems = new Set([
    stem,
    ...inners.flatMap((inner) => [
      join(sources, inner),
      join(directory, inner),
      join(directory, 'src', inner),
    ]),
    ...(stem.includes('*') ? [] : inners.map((inner) => join(sources, inner, 'index'))),
    // A bundle is often named after its package.
    ...(isMain ? [join(sources, 'index'), join(directory, 'src', 'index')] : []),
  ]);
  // Every project of the repository is given these, so those that cannot match are left out.
  return [...stems]
    .flatMap((path) => ['.ts', '.tsx', '.mts', '.cts'].map((extension) => path + extension))
    .filter(mayExist);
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

export const isWorkspaceRoot = (folder: string): boolean =>
  existsSync(join(folder, 'pnpm-workspace.yaml')) ||
  readManifest(join(folder, 'package.json')).workspaces !== undefined;

async function packagesOf(root: string): Promise<string[]> {
  const pnpm = attempt(() => readFileSync(join(root, 'pnpm-workspace.yaml'), 'utf8'));
  const yaml = pnpm === undefined ? undefined : await import('yaml');
  const workspaces = yaml
    ? attempt(() => yaml.parse(pnpm ?? '') as Manifest['workspaces'])
    : readManifest(join(root, 'package.json')).workspaces;
  const patterns = Array.isArray(workspaces) ? workspaces : workspaces?.packages;
  if (!isListOfText(patterns)) return [];
  const { glob } = await import('tinyglobby');
  const manifests = await glob(
    patterns.map((pattern) => `${pattern.replace(/\/$/, '')}/package.json`),
    { cwd: root, absolute: true, ignore: ['**/node_modules'] },
  );
  return manifests.sort().map((path) => normalPath(dirname(path)));
}

function linkedFolders(directory: string): string[] {
  return Object.keys(dependenciesOf(readManifest(findUp(directory, 'package.json'))))
    .flatMap((name) => findUp(directory, join('node_modules', name)) ?? [])
    .map(realPath)
    .filter((path) => !path.split('/').includes('node_modules'));
}

/** `paths` from the name of a package to its sources, and whether it has been built. */
function packageAt(folder: string, config: Config): { name?: string; paths: Paths; isBuilt: boolean } {
  const manifest = readManifest(join(folder, 'package.json'));
  // The layout of a package with no usable config is guessed.
  const build = buildOf(config);
  const { name } = manifest;
  const paths = {} as Paths;
  for (const [subpath, target] of name ? entriesOf(manifest) : []) {
    const built = typeof target === 'string' && resolve(folder, target);
    if (!built) continue;
    const isSource = existsSync(built) && built.endsWith('.ts');
    paths[name + subpath.slice(1)] = [
      ...(isSource ? [built] : []),
      ...sourcesOf(built, build, folder, subpath === '.'),
      built,
    ];
  }
  paths[`${name}/${normalPath(relative(folder, build.output))}/*`] = [
    join(build.output, '*'),
    join(build.sources, '*'),
  ];
  return { name, paths, isBuilt: existsSync(build.output) };
}

/** The packages of a repository. Each is read once, however many projects depend on it. */
export class Workspace {
  private readonly packagesIn = perPath(packagesOf);
  private readonly packageOf = perPath((configPath) => packageAt(dirname(configPath), this.load(configPath)));

  constructor(private readonly load: (path: string) => Config) {}

  /** `paths` and `rootDirs` that lead from the missing output of references and workspaces to their sources. */
  async unbuiltPackages(
    config: Config,
    own: Paths,
  ): Promise<{ paths: Paths; builtPaths: Paths; rootDirs: string[]; untyped: string[] }> {
    const directory = dirname(config.path);
    const referenced = new Map(referencedBy(config, this.load).map((other) => [dirname(other.path), other]));
    const root = ancestorsOf(directory).find(isWorkspaceRoot);
    const paths = {} as Paths;
    const builtPaths = {} as Paths;
    const untyped = [] as string[];
    const needed = dependenciesOf(readManifest(findUp(directory, 'package.json')));
    for (const folder of new Set([
      ...referenced.keys(),
      ...linkedFolders(directory),
      ...(root ? await this.packagesIn(root) : []),
    ])) {
      const {
        name,
        paths: toSources,
        isBuilt,
      } = this.packageOf(referenced.get(folder)?.path ?? pathIn(folder, 'tsconfig.json'));
      if (name)
        Object.assign(
          isBuilt && findUp(directory, join('node_modules', name)) ? builtPaths : paths,
          toSources,
        );
      if (
        name &&
        name in needed &&
        !isBuilt &&
        existsSync(join(folder, 'tsconfig.json')) &&
        toSources[name]?.some(existsSync) === false
      )
        untyped.push(pathIn(folder, 'package.json'));
    }
    const missing = [...referenced.values()].map(buildOf).filter(({ output }) => !existsSync(output));
    for (const [pattern, targets] of Object.entries(own)) {
      const inSources = missing.flatMap(({ output, sources }) =>
        targets
          .filter((target) => (target + sep).startsWith(output + sep))
          .map((target) => sources + target.slice(output.length).replace(/\.d\.ts$/, '')),
      );
      paths[pattern] = [...targets, ...inSources];
    }
    return {
      paths,
      builtPaths,
      untyped,
      rootDirs: missing.flatMap(({ output, sources }) => [output, sources]),
    };
  }
}
