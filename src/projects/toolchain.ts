// What a project's own tools can read.
import { dirname, join } from 'node:path';
import minVersion from 'semver/ranges/min-version';
import intersects from 'semver/ranges/intersects';
import validRange from 'semver/ranges/valid';
import { ancestorsOf, findUp, textAt } from '../support/lookup.js';
import { dependenciesOf, readManifest } from '../support/manifest.js';
import { realPath } from '../support/paths.js';
import type { Packages } from '../support/packages.js';

export interface TypeScriptVersion {
  /** A version if it is installed, or else the range that package.json asks for. */
  range: string;
  /** Whether it may be this version or a later one, and whether it must. */
  reaches: (version: string) => boolean;
  isAtLeast: (version: string) => boolean;
}

/** Installed as a dependency of this tool, it may have been hoisted into a project that has none of its own. */
const isOurs = (manifest: string | undefined): boolean =>
  manifest !== undefined && realPath(manifest) === realPath(require.resolve('typescript/package.json'));

export function typeScriptFor(directory: string): TypeScriptVersion | undefined {
  for (const ancestor of ancestorsOf(directory)) {
    const declared = dependenciesOf(readManifest(join(ancestor, 'package.json'))).typescript;
    const own = join(ancestor, 'node_modules/typescript/package.json');
    const nearest = declared ? findUp(ancestor, 'node_modules/typescript/package.json') : own;
    const installed = readManifest(nearest).version;
    // A declared range that the installed copy meets says less than that copy does.
    const isMet = installed && declared && validRange(declared) && intersects(declared, installed);
    const isProjects =
      installed && (isOurs(nearest) ? isMet && !intersects(declared, '<6') : nearest === own || isMet);
    const range = (isProjects ? installed : declared)?.replace(/(\d)-[\w.]+/g, '$1');
    if (range && validRange(range))
      return {
        range,
        reaches: (version) => intersects(range, `>=${version}`),
        isAtLeast: (version) => !intersects(range, `<${version}`),
      };
  }
  return undefined;
}

/** The package.json above the folder, if its `engines.node` allows a Node older than the given one. */
export function tooOldEngine(directory: string, major: number): { path: string; range: string } | undefined {
  const path = findUp(directory, 'package.json');
  const range = readManifest(path).engines?.node;
  const oldest = typeof range === 'string' && validRange(range) ? minVersion(range) : undefined;
  return path && range && oldest && oldest.major < major ? { path, range } : undefined;
}

/** Whether package.json lists dependencies, and none of them is there. */
function lacksDependencies(directory: string): boolean {
  const path = findUp(directory, 'package.json');
  const names = Object.keys(dependenciesOf(readManifest(path))).filter((name) => name !== 'typescript');
  return (
    path !== undefined &&
    names.length > 0 &&
    !names.some((name) => findUp(dirname(path), join('node_modules', name)))
  );
}

function hasImportMap(directory: string): boolean {
  const paths = ['deno.json', 'deno.jsonc', 'import_map.json'].flatMap(
    (name) => findUp(directory, name) ?? [],
  );
  return paths.some((path) => /"(imports|importMap)"\s*:/.test(textAt(path)));
}

/** Why the compiler will not find the project's dependencies, if it will not. */
export function untypedImportsNotice(directory: string): string | undefined {
  const effect = 'more rewrites are untyped, and compile errors that involve their types go unseen.';
  if (hasImportMap(directory))
    return `Deno's import map is not read, so the modules that it names are untyped: ${effect}`;
  if (!lacksDependencies(directory)) return undefined;
  if (findUp(directory, '.pnp.cjs') ?? findUp(directory, '.pnp.js'))
    return `Yarn PnP's archives are not read, so dependencies are untyped: ${effect} Install with \`nodeLinker: node-modules\` for this run.`;
  return `Dependencies are not installed, so what comes from them is untyped: ${effect}`;
}

/** Also where a library with a newer React of its own says that it supports the older ones. */
export function mayHaveOldReact(folder: string, packages: Packages): boolean {
  const react = packages.dependency(folder, 'react');
  if (!react) return false;
  const supported = packages.manifestIn(dirname(react.manifest)).peerDependencies?.react;
  return [react.version, supported].some(
    (range) => range && validRange(range) && intersects(range, '<18.0.0-0'),
  );
}
