// Which of the project's files an import names. Packages are left to their types.
import { dirname, resolve } from 'node:path';
import { perPath } from '../support/lookup.js';
import { isSourcePath, normalPath } from '../support/paths.js';
import type { Paths } from './workspaces.js';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '.mts', '.cts', '.vue'];

/** `./a.js` may stand for a.ts. */
function spellingsOf(stem: string): string[] {
  const typed = /\.[cm]?jsx?$/.test(stem)
    ? [stem.replace(/js(x?)$/, 'ts$1'), stem.replace(/\.js$/, '.tsx')]
    : [];
  return [
    ...typed,
    stem,
    ...EXTENSIONS.map((end) => stem + end),
    ...EXTENSIONS.map((end) => `${stem}/index${end}`),
  ];
}

type Resolver = (specifier: string, importer: string) => string | undefined;

/** For each project's `paths`, its resolver. They look for each file once. */
export function createResolvers(exists: (path: string) => boolean): (paths: Paths) => Resolver {
  const find = perPath((stem) => spellingsOf(stem).find((path) => isSourcePath(path) && exists(path)));
  return (paths) => resolverFor(paths, find);
}

function resolverFor(paths: Paths, find: (stem: string) => string | undefined): Resolver {
  const patterns = Object.keys(paths)
    .filter((pattern) => pattern.includes('*'))
    .sort((a, b) => b.indexOf('*') - a.indexOf('*'));
  const byAlias = perPath((specifier) => {
    const stems = patterns.flatMap((pattern) => {
      const [prefix = '', suffix = ''] = pattern.split('*');
      const middle = specifier.slice(prefix.length, specifier.length - suffix.length);
      return prefix + middle + suffix === specifier
        ? (paths[pattern] ?? []).map((target) => target.replace('*', () => middle))
        : [];
    });
    const exact = Object.hasOwn(paths, specifier) ? paths[specifier] : undefined;
    return (exact ?? stems)
      .filter((stem) => !stem.includes('node_modules'))
      .map((stem) => find(normalPath(stem)))
      .find(Boolean);
  });
  return (specifier, importer) => {
    if (!specifier || specifier.includes('node_modules')) return undefined;
    return /^\.\.?(\/|$)/.test(specifier)
      ? find(normalPath(resolve(dirname(importer), specifier)))
      : byAlias(specifier);
  };
}

/** As against a relative path, or an alias such as `@/a` that a bundler resolves. */
export const isPackageName = (specifier: string): boolean => /^(?!src\/)(@?[a-z\d])/i.test(specifier);
