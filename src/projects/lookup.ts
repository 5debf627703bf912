import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The folder and those above it, nearest first. */
export function ancestorsOf(directory: string): string[] {
  const parent = dirname(directory);
  return parent === directory ? [directory] : [directory, ...ancestorsOf(parent)];
}

export const findUp = (directory: string, name: string): string | undefined =>
  ancestorsOf(directory)
    .map((ancestor) => join(ancestor, name))
    .find((path) => existsSync(path));

export interface Manifest {
  name?: string;
  version?: string;
  main?: string;
  types?: string;
  typings?: string;
  exports?: unknown;
  workspaces?: string[] | { packages?: string[] };
  engines?: { node?: string };
  prettier?: unknown;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** A package.json only adds to what we know, so one that is missing or broken counts as empty. */
export function readManifest(path: string | undefined): Manifest {
  try {
    return (JSON.parse(readFileSync(path ?? '', 'utf8').replace(/^\uFEFF/, '')) as Manifest | null) ?? {};
  } catch {
    return {};
  }
}

export const dependenciesOf = (manifest: Manifest): Record<string, string> => ({
  ...manifest.dependencies,
  ...manifest.devDependencies,
});

/** Remembers the answer for each folder or file. */
export function perPath<Answer>(ask: (path: string) => Answer): (path: string) => Answer {
  const answers = new Map<string, Answer>();
  return (path) => {
    if (!answers.has(path)) answers.set(path, ask(path));
    return answers.get(path) as Answer;
  };
}
