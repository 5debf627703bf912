// What the projects of a run share. Under jscodeshift and `--test`, later runs share it too.
import { Compilers } from './checker/compilers.js';
import type { Script } from './files/script.js';
import { coverageOf } from './flow/coverage.js';
import type { Disk, Member } from './flow/coverage.js';
import { Flows } from './flow/flows.js';
import type { GraphScript } from './flow/graph.js';
import { SummaryCache } from './flow/summary-cache.js';
import type { Settings } from './sites/settings.js';
import { lazily } from './support/lookup.js';
import { Hosts } from './tools/host.js';

const countOperators = (text: string): number => text.split(/\?[.?]/).length;

/** One flow graph, which is linked when it is first needed. */
export interface SharedGraph {
  flows: () => Flows;
  /** By file, the texts that it is made from. */
  texts: ReadonlyMap<string, string>;
}

export class Resources {
  readonly compilers: Compilers;
  readonly hosts = new Hosts();
  readonly summaries = new SummaryCache();
  /** By file that has been migrated. */
  private readonly earlier = new Map<string, SharedGraph>();

  /** @param isLasting Whether more runs will follow, on other files of the same projects. */
  constructor(
    { cwd, checker }: Settings,
    readonly isLasting = false,
  ) {
    this.compilers = new Compilers(cwd, checker);
  }

  async close(): Promise<void> {
    this.hosts.close();
    await this.compilers.close();
  }

  /** Members whose scripts are connected get the same graph. */
  async graphsOf(members: readonly Member[], disk?: Disk): Promise<Map<Member, SharedGraph>> {
    const lasting = await Promise.all(members.map((member) => this.earlierGraphOf(member, disk)));
    if (!lasting.includes(undefined))
      return new Map(members.map((member, index) => [member, lasting[index] as SharedGraph]));
    const graphs = new Map<GraphScript[], SharedGraph>();
    const coverage = await coverageOf(members, this.summaries, disk);
    this.summaries.trim();
    for (const scripts of new Set(coverage.values())) {
      const texts = new Map(scripts.map(({ file }) => [file.path, file.text]));
      const graph = { flows: lazily(() => new Flows(scripts)), texts };
      graphs.set(scripts, graph);
      for (const path of this.isLasting ? texts.keys() : []) this.earlier.set(path, graph);
    }
    return new Map([...coverage].map(([member, scripts]) => [member, graphs.get(scripts) as SharedGraph]));
  }

  /** The graph is of the code before the migration, so another file may have been migrated since. */
  private async earlierGraphOf(
    { scripts, neighbours }: Member,
    disk?: Disk,
  ): Promise<SharedGraph | undefined> {
    const graph = this.earlier.get(scripts[0]?.file.path ?? '');
    const isSame = ({ file }: Script): boolean => graph?.texts.get(file.path) === file.text;
    const isMigrated = ({ file }: Script): boolean =>
      countOperators(file.text) > countOperators(graph?.texts.get(file.path) ?? file.text);
    if (!scripts.every(isSame)) return undefined;
    const others = await Promise.all(neighbours.map(async (path) => disk?.read(path)));
    return others.every((script) => !script || isSame(script) || isMigrated(script)) ? graph : undefined;
  }
}
