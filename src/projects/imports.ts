// Which of the project's files an import names. Packages are left to their types.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { createPathsMatcher } from 'get-tsconfig';
import type * as Oxc from 'oxc-resolver';
import { attempt } from '../support/errors.js';
import { findUp, lazily, perPath } from '../support/lookup.js';
import { isPackageName, isSourcePath, normalPath } from '../support/paths.js';
import type { Resolution, Resolver } from './resolution.js';
import type { Paths } from './workspaces.js';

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

/** The file that a specifier names from a file, by the rules of Node and of the tsconfig that owns the file. */
type FileFinder = (specifier: string, importer: string) => string | undefined;

function loadFileFinder(): FileFinder {
  const require = createRequire(__filename);
  const oxc = attempt(() => require('oxc-resolver') as typeof Oxc);
  // With no binary for this platform, the compiler that is written in JavaScript answers.
  if (!oxc) return (require('./morph-imports.js') as { findOnDisk: FileFinder }).findOnDisk;
  const plain = new oxc.ResolverFactory(OPTIONS);
  const underOwnConfig = plain.cloneWithOptions({ ...OPTIONS, tsconfig: 'auto' });
  return (specifier, importer) =>
    plain.sync(dirname(importer), specifier).path ?? underOwnConfig.resolveFileSync(importer, specifier).path;
}

/** For each project's `paths`, its resolver. They share what they have read of the disk. */
export function createResolvers(): (paths: Paths, builtPaths?: Paths) => Resolver {
  const finder = lazily(loadFileFinder);
  const fileAt = perPath((stem) => finder()(stem, stem));
  const firstFile = (stems: readonly string[]): string | undefined => {
    const files = stems.flatMap((stem) => fileAt(stem) ?? []);
    return files.find(isSourcePath) ?? files[0];
  };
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
      const found = aliased ?? finder()(specifier, importer) ?? firstFile(usualAliasesIn(folder)(specifier));
      if (found) return resolutionOf(normalPath(found));
      return { kind: isPackageName(specifier) || IS_ASSET.test(specifier) ? 'other' : 'unresolved' };
    };
  };
}
