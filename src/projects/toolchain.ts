// What a project's own tools can read.
import { dirname, join } from 'node:path';
import minVersion from 'semver/ranges/min-version';
import intersects from 'semver/ranges/intersects';
import validRange from 'semver/ranges/valid';
import { ancestorsOf, findUp } from '../support/lookup.js';
import { dependenciesOf, readManifest } from '../support/manifest.js';

export interface TypeScriptVersion {
  /** A version if it is installed, or else the range that package.json asks for. */
  range: string;
  reaches: (version: string) => boolean;
}

export function typeScriptFor(directory: string): TypeScriptVersion | undefined {
  for (const ancestor of ancestorsOf(directory)) {
    const installed = readManifest(join(ancestor, 'node_modules/typescript/package.json')).version;
    const declared = dependenciesOf(readManifest(join(ancestor, 'package.json'))).typescript;
    // A declared range that the hoisted copy meets says less than that copy does.
    const hoisted =
      declared && readManifest(findUp(ancestor, 'node_modules/typescript/package.json')).version;
    const isMet = hoisted && validRange(declared) && intersects(declared, hoisted);
    const range = (installed ?? (isMet ? hoisted : declared))?.replace(/(\d)-[\w.]+/g, '$1');
    if (range && validRange(range)) return { range, reaches: (version) => intersects(range, `>=${version}`) };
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
export function lacksDependencies(directory: string): boolean {
  const path = findUp(directory, 'package.json');
  const names = Object.keys(dependenciesOf(readManifest(path))).filter((name) => name !== 'typescript');
  return (
    path !== undefined &&
    names.length > 0 &&
    !names.some((name) => findUp(dirname(path), join('node_modules', name)))
  );
}
