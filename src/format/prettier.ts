import { dirname } from 'node:path';
import type { Hosts } from '../support/hosts.js';
import type { Packages } from '../support/packages.js';
import type { Formatter } from './formatter.js';
import type { PrettierRequest } from './prettier-host.js';

function usesPrettier(folder: string, packages: Packages): boolean {
  return (
    packages.find(folder, /^(\.prettierrc|prettier\.config\.)/) !== undefined ||
    packages.above(folder).some((other) => packages.manifestIn(other).prettier !== undefined) ||
    packages.declares(folder, /^prettier$/) ||
    packages.scriptFor(folder, 'prettier') !== undefined
  );
}

/** It runs in a process of its own: beside our work, and where a config that prints or exits does no harm. */
export function prettierFor(path: string, packages: Packages, hosts: Hosts, cwd: string): Formatter[] {
  const format = (text: string): Promise<string | undefined> =>
    hosts.ask('format/prettier-host.js', cwd, '', { path, text } satisfies PrettierRequest);
  return usesPrettier(dirname(path), packages) ? [{ name: 'Prettier', format }] : [];
}
