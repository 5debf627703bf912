import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { SHORT_SECONDS } from '../support/hosts.js';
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

/** A process takes about as long to warm up as to format this many files. */
const FILES_PER_START = 20;
const MAX_PROCESSES = 3;

/** It runs in processes of its own: beside our work, and where a config that prints or exits does no harm. */
export class Prettiers {
  private requests = 0;

  constructor(
    private readonly packages: Packages,
    private readonly hosts: Hosts,
    private readonly cwd: string,
  ) {}

  /** None if the project does not use it. */
  formattersFor(path: string): Formatter[] {
    const format = (text: string): Promise<string | undefined> => {
      const processes = Math.min(
        Math.ceil(++this.requests / FILES_PER_START),
        availableParallelism(),
        MAX_PROCESSES,
      );
      const request: PrettierRequest = { path, text };
      const address = {
        name: 'Prettier',
        script: 'format/prettier-host.js',
        cwd: this.cwd,
        key: String(this.requests % processes),
      };
      return this.hosts.ask(address, { request, seconds: SHORT_SECONDS });
    };
    return usesPrettier(dirname(path), this.packages) ? [{ name: 'Prettier', format }] : [];
  }
}
