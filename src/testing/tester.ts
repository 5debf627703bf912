// `--test` and `--test-scripts`: the last line of defence, for whatever the tool cannot know.
import type { SourceFile } from '../files/read.js';
import { withIgnoreComments } from '../finished/remember.js';
import { Subsets } from '../finished/subsets.js';
import type { Remigrate, Rewrite } from '../finished/subsets.js';
import type { Companions } from '../finished/suppressions.js';
import { isChanged } from '../report/build.js';
import type { FileResult } from '../report/build.js';
import { eitherObjection, keyOfSite } from '../sites/objections.js';
import type { Objection } from '../sites/objections.js';
import type { Settings } from '../sites/settings.js';
import { Interrupted } from '../support/errors.js';
import type { Failure } from '../support/failure.js';
import type { Packages } from '../support/packages.js';
import { overlap } from '../syntax/ast.js';
import { Blame } from './blame.js';
import type { TestRun } from './command.js';
import type { StateFolder } from './state-folder.js';
import { Suite } from './suite.js';
import { flakyCommand, TestBench } from './test-bench.js';
import type { Workshop } from './test-bench.js';
import { WorkingTree } from './working-tree.js';

export interface TestOptions {
  commands: readonly string[];
  scripts: boolean;
  timeout?: number;
}

/** What the tester needs of the run that made the results. */
export interface Migrated {
  remigrate: Remigrate;
  companions: Companions;
  packages: Packages;
  remember: boolean;
  failures: Failure[];
  notices: Set<string>;
}

/** No run says how long another may take: a runner with a cache answers some at once. */
const DEFAULT_SECONDS = 30 * 60;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const keyOf = (rewrite: Rewrite): string => `${rewrite.file.path} ${keyOfSite(rewrite)}`;

export class Tester {
  private readonly abort = new AbortController();
  private readonly tree: WorkingTree;
  private readonly suite: Suite;

  constructor(
    private readonly options: TestOptions,
    state: StateFolder,
    private readonly settings: Settings,
  ) {
    this.tree = new WorkingTree(state);
    this.suite = new Suite(options.timeout ?? DEFAULT_SECONDS, this.abort.signal, settings);
  }

  /** The `--test` commands must pass before the files are read, since they may change them. */
  async checkUnedited(): Promise<void> {
    await this.restoringOnFailure(async () => {
      for (const command of this.options.commands) await this.suite.addCommand(command);
    });
  }

  /** Leaves on disk as many of the rewrites as the commands pass with, and gives the results as they then are. */
  async write(results: readonly FileResult[], migrated: Migrated): Promise<FileResult[]> {
    const { tree } = this;
    const { packages, failures, notices } = migrated;
    const changed = results.filter(isChanged);
    if (changed.length === 0 && !migrated.remember) return [...results];
    const tested = await this.restoringOnFailure(async () => {
      const paths = changed.map(({ file }) => file.path);
      for (const notice of this.options.scripts ? await this.suite.addScripts(paths, packages) : [])
        notices.add(notice);
      if (this.suite.isEmpty) notices.add('No script has checked the edits.');
      const searched = new Map((await this.search(changed, migrated)).map((result) => [result.file, result]));
      const passed = results.map((result) => searched.get(result.file) ?? result);
      return migrated.remember ? this.addComments(passed, migrated) : passed;
    });
    for (const notice of tree.finish()) notices.add(notice);
    failures.push(...tree.failures.values());
    return tested
      .filter(({ file }) => !tree.failures.has(file))
      .map((result) =>
        result.text === tree.textOf(result.file)
          ? result
          : {
              ...result,
              checkedText: result.checkedText ?? result.text,
              text: tree.textOf(result.file),
              locate: undefined,
            },
      );
  }

  /** The comments of `--remember` must pass too: a linter may count the lines of a function. */
  private async addComments(passed: FileResult[], { companions, notices }: Migrated): Promise<FileResult[]> {
    const { tree, suite } = this;
    const commented = await withIgnoreComments(passed);
    if (commented.every((result, index) => result === passed[index])) return passed;
    const runOn = async (results: readonly FileResult[], state: string): Promise<TestRun | undefined> => {
      await tree.put(
        new Map([...results, ...companions(passed)].filter(isChanged).map(({ file, text }) => [file, text])),
      );
      const run = await suite.firstFailure(state);
      await tree.settleChanges(() => suite.firstFailure(`${state}, again to see what it changes`));
      return run;
    };
    const failed = await runOn(commented, 'with the comments of --remember');
    if (!failed) return commented;
    notices.add(`The comments of --remember were left out, because with them ${suite.accountOf(failed)}`);
    if (await runOn(passed, 'without those comments')) throw flakyCommand();
    return passed;
  }

  private async search(changed: readonly FileResult[], migrated: Migrated): Promise<FileResult[]> {
    const { remigrate, notices } = migrated;
    const workshop: Workshop = { ...migrated, suite: this.suite, tree: this.tree, cwd: this.settings.cwd };
    const subsets = new Subsets(changed, remigrate);
    const first = await this.blame(subsets, [], [...subsets.rewrites.values()].flat(), workshop, notices);
    const assignments = [...first.guilty.keys()].filter(({ operators }) => operators.includes('??='));
    if (assignments.length === 0) return subsets.explainedResults(first.cleared, first.guilty);

    // A tool that cannot read `a ??= d` may well read `a = a ?? d`.
    const findings = new Map([...first.guilty].map(([rewrite, finding]) => [keyOf(rewrite), finding]));
    const objection: Objection = (file, site) => findings.get(`${file.path} ${keyOfSite(site)}`);
    const affected = new Set<SourceFile>([...first.guilty.keys()].map(({ file }) => file));
    const respelled = [
      ...changed.filter(({ file }) => !affected.has(file)),
      ...(await remigrate([...affected], objection)),
    ];
    const others = new Subsets(respelled, (files, own) => remigrate(files, eitherObjection(objection, own)));
    const all = [...others.rewrites.values()].flat();
    const passed = new Set(first.cleared.map(keyOf));
    const standsIn = (rewrite: Rewrite): boolean =>
      !passed.has(keyOf(rewrite)) &&
      rewrite.operators.join() === '??' &&
      assignments.some(({ file, span }) => file === rewrite.file && overlap(span, rewrite.span));
    const second = await this.blame(
      others,
      all.filter((rewrite) => passed.has(keyOf(rewrite))),
      all.filter(standsIn),
      workshop,
      notices,
    );
    return others.explainedResults(second.cleared, second.guilty);
  }

  /** Ends with the cleared edits on disk. */
  private async blame(
    subsets: Subsets,
    cleared: Rewrite[],
    open: Rewrite[],
    workshop: Workshop,
    notices: Set<string>,
  ): Promise<Pick<Blame, 'cleared' | 'guilty'>> {
    const bench = new TestBench(subsets, cleared, workshop);
    const all = [...cleared, ...open];
    const failed = open.length > 0 ? await bench.attempt(all, open.length) : undefined;
    if (!failed) return { cleared: all, guilty: new Map() };
    if (!(await bench.attempt(all, open.length))) throw bench.contradiction();
    const blame = new Blame(bench, cleared, open);
    await blame.search(failed);
    await bench.expectToPass(blame.cleared);
    for (const notice of blame.notices) notices.add(notice);
    return blame;
  }

  /** A signal ends the command, and the run rejects once every file is back. */
  private async restoringOnFailure<Result>(work: () => Promise<Result>): Promise<Result> {
    const interrupt = (signal: Interrupted['signal']): void => this.abort.abort(new Interrupted(signal));
    for (const signal of SIGNALS) process.on(signal, interrupt);
    try {
      const result = await work();
      this.abort.signal.throwIfAborted();
      return result;
    } catch (error) {
      await this.tree.restore();
      const cause = (this.abort.signal.aborted ? this.abort.signal.reason : error) as Error;
      const rest = this.tree.stuck.length > 0 ? '\nEvery other file' : ' Every file';
      cause.message = `${[cause.message, ...this.tree.finish()].join(' ')}${rest} is as it was before the run.`;
      throw cause;
    } finally {
      for (const signal of SIGNALS) process.off(signal, interrupt);
    }
  }
}
