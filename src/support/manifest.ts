import { readFileSync } from 'node:fs';

export interface Manifest {
  name?: string;
  version?: string;
  main?: string;
  types?: string;
  typings?: string;
  exports?: unknown;
  workspaces?: string[] | { packages?: string[] };
  packageManager?: string;
  engines?: { node?: string };
  scripts?: Record<string, unknown>;
  prettier?: unknown;
  eslintConfig?: unknown;
  browserslist?: unknown;
  babel?: unknown;
  peerDependencies?: Record<string, string>;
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
