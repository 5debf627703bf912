// Which of the project's files an import names. Packages are left to their types.
import { dirname, join } from 'node:path';
import { createPathsMatcher } from 'get-tsconfig';
import { ResolverFactory } from 'oxc-resolver';
import { attempt } from '../support/errors.js';
import { findUp, lazily, perPath } from '../support/lookup.js';
import { isPackageName, isSourcePath, normalPath } from '../support/paths.js';
import type { Paths } from './workspaces.js';

/**
 * `source` is the project's own file. `other` is a package, an asset or a declaration file.
 * `built` is the source of a package of the repository whose output the compiler reads in its place.
 */
export type Resolution = { kind: 'source' | 'built'; path: string } | { kind: 'other' | 'unresolved' };

export type Resolver = (specifier: string, importer: string) => Resolution;

const OPTIONS = {
  extensions: ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '.mts', '.cts', '.vue', '.d.ts', '.json'],
  extensionAlias: {
    '.js': ['.ts', '.tsx', '.js', '.jsx', '.d.ts'],
    '.jsx': ['.tsx', '.jsx'],
    '.mjs': ['.mts', '.mjs', '.d.mts'],
    '.cjs': ['.cts', '.cjs', '.d.cts'],
  },
  conditionNames: ['source', 'development', 'import', 'require', 'node'],
};

/** Bundlers' configs are not run, so the aliases that nearly all of them set are tried last, from the importer's package. */
const USUAL_ALIASES: Paths = {
  '@/*': ['src/*', '*'],
  '~/*': ['src/*', 'app/*', '*'],
  'src/*': ['src/*'],
  '$lib/*': ['src/lib/*'],
  $lib: ['src/lib'],
};

const IS_ASSET = /[?!]|\.(css|s[ac]ss|less|styl|svg|png|jpe?g|gif|webp|html|mdx?|node|wasm|json)$/;

/** The paths that a specifier may stand for, by the rules of a tsconfig's `paths`. */
function matcherFor(paths: Paths = {}, base = '/'): (specifier: string) => string[] {
  const config = { compilerOptions: { paths, baseUrl: '.' } };
  const match = attempt(() => createPathsMatcher({ path: join(base, 'tsconfig.json'), config }));
  // For a specifier that no pattern matches, the matcher falls back on `baseUrl`.
  const isMatched = (specifier: string, targets: readonly string[]): boolean =>
    targets.join() !== normalPath(join(base, specifier)) || specifier.startsWith('src/');
  return (specifier) => {
    const targets = match?.(specifier) ?? [];
    return isMatched(specifier, targets) ? targets : [];
  };
}

function resolutionOf(path: string): Resolution {
  return isSourcePath(path) && !path.includes('/node_modules/')
    ? { kind: 'source', path }
    : { kind: 'other' };
}

/** For each project's `paths`, its resolver. They share what they have read of the disk. */
export function createResolvers(): (paths: Paths, builtPaths?: Paths) => Resolver {
  const plain = lazily(() => new ResolverFactory(OPTIONS));
  const underOwnConfig = lazily(() => plain().cloneWithOptions({ ...OPTIONS, tsconfig: 'auto' }));
  const fileAt = perPath((stem) => plain().sync(dirname(stem), stem).path);
  const firstFile = (stems: readonly string[]): string | undefined => stems.map(fileAt).find(Boolean);
  const usualAliasesIn = perPath((folder) =>
    matcherFor(USUAL_ALIASES, dirname(findUp(folder, 'package.json') ?? join(folder, 'package.json'))),
  );
  return (paths, builtPaths) => {
    const ownAliases = lazily(() => perPath(matcherFor(paths)));
    const builtAliases = lazily(() => perPath(matcherFor(builtPaths)));
    return (specifier, importer) => {
      if (!specifier) return { kind: 'other' };
      const folder = dirname(importer);
      const aliased = firstFile(ownAliases()(specifier));
      const built = aliased ? undefined : firstFile(builtAliases()(specifier));
      if (built) return { kind: 'built', path: normalPath(built) };
      const found =
        aliased ??
        plain().sync(folder, specifier).path ??
        underOwnConfig().resolveFileSync(importer, specifier).path ??
        firstFile(usualAliasesIn(folder)(specifier));
      if (found) return resolutionOf(normalPath(found));
      return { kind: isPackageName(specifier) || IS_ASSET.test(specifier) ? 'other' : 'unresolved' };
    };
  };
}
