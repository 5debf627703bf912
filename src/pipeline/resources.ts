// The processes, threads and caches of a run. Under jscodeshift, later runs share them.
import { Compilers } from '../checker/compilers.js';
import type { Flows } from '../flow/flows.js';
import type { Settings } from '../sites/settings.js';
import { Hosts } from '../support/hosts.js';
import { Workers } from './workers.js';

/** A flow graph, and by file the texts that it was made from. */
interface LinkedGraph {
  flows: Flows;
  texts: ReadonlyMap<string, string>;
}

export class Resources {
  readonly compilers: Compilers;
  readonly hosts = new Hosts();
  readonly workers = new Workers();
  /** By file, the graph of an earlier run. */
  readonly graphs = new Map<string, LinkedGraph>();

  /** @param outlastsWrites Files will be written while these are in use, as under `--test` and jscodeshift. */
  constructor(
    { cwd, checker }: Settings,
    readonly outlastsWrites = false,
  ) {
    this.compilers = new Compilers(cwd, checker);
  }

  async close(): Promise<void> {
    this.hosts.close();
    await Promise.all([this.compilers.close(), this.workers.close()]);
  }
}
