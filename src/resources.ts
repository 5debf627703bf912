// What the projects of a run share. Under jscodeshift, the runs of one worker share it too.
import { Compilers } from './checker/compilers.js';
import type { Compilation } from './checker/port.js';
import type { Script } from './files/script.js';
import { graphScriptsOf } from './flow/graph-scripts.js';
import type { Scope } from './flow/graph-scripts.js';
import { ProjectFlows } from './flow/project-flows.js';
import { SummaryCache } from './flow/summary-cache.js';
import type { Settings } from './sites/settings.js';
import { Hosts } from './tools/host.js';

const countOperators = (text: string): number => text.split(/\?[.?]/).length;

interface Solved {
  texts: ReadonlyMap<string, string>;
  compilations: readonly Compilation[];
  flows: ProjectFlows;
}

export class Resources {
  readonly compilers: Compilers;
  readonly hosts = new Hosts();
  readonly summaries = new SummaryCache();
  private readonly solved = new Map<string, Solved>();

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

  /** @param migrated Those of the scope's scripts that will be asked about. */
  async flowsOf(
    key: string,
    scope: Scope,
    migrated: readonly Script[],
    compilations: readonly Compilation[],
  ): Promise<ProjectFlows> {
    const earlier = this.solved.get(key);
    if (earlier && this.stillHolds(earlier, scope, migrated)) return earlier.flows;
    const flows = new ProjectFlows(await graphScriptsOf(scope, compilations, this.summaries), compilations);
    this.summaries.trim();
    if (!this.isLasting) return flows;
    this.compilers.keep(compilations, earlier?.compilations);
    this.solved.set(key, {
      texts: new Map(scope.scripts.map(({ path, text }) => [path, text])),
      compilations,
      flows,
    });
    return flows;
  }

  /** The graph is of the code before the migration, so another file may have been migrated since. */
  private stillHolds(
    { texts, compilations }: Solved,
    { scripts }: Scope,
    migrated: readonly Script[],
  ): boolean {
    const isSame = ({ path, text }: Script): boolean => texts.get(path) === text;
    const isMigrated = ({ path, text }: Script): boolean =>
      countOperators(text) > countOperators(texts.get(path) ?? text);
    return (
      this.compilers.isKept(compilations) &&
      migrated.every(isSame) &&
      scripts.every((script) => isSame(script) || isMigrated(script))
    );
  }
}
