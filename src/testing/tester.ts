// `--test`: the last line of defence, for whatever the tool cannot know.
import type { SourceFile } from '../files/read.js';
import { Subsets } from '../finished/subsets.js';
import type { Remigrate, Rewrite as Unit } from '../finished/subsets.js';
import { isChanged } from '../report/build.js';
import type { FileResult } from '../report/build.js';
import type { Settings } from '../sites/settings.js';
import { Interrupted, UsageError } from '../support/errors.js';
import type { Failure } from '../support/failure.js';
import type { Finding } from '../verdict/reasons.js';
import { withdrawByHalving } from '../verify/bisect.js';
import { runCommand } from './command.js';
import type { TestRun } from './command.js';
import type { UndoPatch } from './undo-patch.js';
import { WorkingTree } from './working-tree.js';

/** No run says how long another may take: a runner with a cache answers some at once. */
const DEFAULT_SECONDS = 30 * 60;
/** After so many failures in a row, the last state that passed is tried again. */
const MAX_FAILURES = 10;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const lastLines = (output: string, lines: number): string =>
  output
    .split('\n')
    .slice(-lines)
    .join('\n')
    .slice(-lines * 200);

/** The same for two texts that differ only as a formatter would make them. */
const withoutLayout = (text: string): string => text.replace(/[\s;,'"()]+/g, '');

export class Tester {
  private readonly abort = new AbortController();
  private readonly tree: WorkingTree;
  private readonly maxSeconds: number;
  private runs = 0;

  constructor(
    private readonly command: string,
    timeout: number | undefined,
    undo: UndoPatch,
    private readonly settings: Settings,
  ) {
    this.tree = new WorkingTree(undo);
    this.maxSeconds = timeout ?? DEFAULT_SECONDS;
  }

  async checkUnedited(): Promise<void> {
    const run = await this.restoringOnFailure(() => this.run('before any edit'));
    if (run.hasPassed) return;
    const problem = run.hasTimedOut ? this.problemOf(run) : 'already fails';
    throw new UsageError(
      `The --test command ${problem}, so nothing was written.${run.output && `\n${lastLines(run.output, 100)}`}`,
    );
  }

  /** Leaves on disk as many of the rewrites as the command passes with, and gives the results as they then are. */
  async write(
    results: readonly FileResult[],
    remigrate: Remigrate,
    failures: Failure[],
    notices: Set<string>,
  ): Promise<FileResult[]> {
    const { tree } = this;
    const changed = results.filter(isChanged);
    if (changed.length === 0) return [...results];
    const final = await this.restoringOnFailure(() => this.search(changed, remigrate));
    const advice = await tree.finish();
    if (advice) notices.add(advice);
    failures.push(...tree.failures.values());
    return results
      .filter(({ file }) => !tree.failures.has(file))
      .map((result) => final.get(result.file) ?? result)
      .map((result) =>
        result.text === tree.textOf(result.file)
          ? result
          : { ...result, text: tree.textOf(result.file), locate: undefined },
      );
  }

  private async search(
    changed: readonly FileResult[],
    remigrate: Remigrate,
  ): Promise<Map<SourceFile, FileResult>> {
    const subsets = new Subsets(changed, remigrate);
    const all = [...subsets.rewrites.values()].flat();
    const safer = all.filter(({ findings }) => findings.length === 0);
    const risky = all.filter(({ findings }) => findings.length > 0);
    let passed: readonly Unit[] = [];
    let guilty: ReadonlyMap<Unit, Finding> = new Map();
    let failuresInARow = 0;
    const attemptWith = async (units: readonly Unit[]): Promise<Finding | undefined> => {
      const left = this.runs > 1 ? ` (${all.length - passed.length - guilty.size} not yet cleared)` : '';
      const run = await this.runOn(
        new Map([...(await subsets.resultsWith(units))].map(([file, { text }]) => [file, text])),
        `with ${units.length} of ${all.length} rewrites${left}`,
      );
      failuresInARow = run.hasPassed ? 0 : failuresInARow + 1;
      if (run.hasPassed) passed = units;
      const output = run.output ? `:\n${lastLines(run.output, 12)}` : '.';
      return run.hasPassed
        ? undefined
        : { reason: 'test', message: `With this edit, the --test command ${this.problemOf(run)}${output}` };
    };
    const inconsistent = (): Error =>
      new UsageError(
        this.tree.stuck.length > 0
          ? 'The search cannot go on, because a file was changed while it held edits.'
          : 'The --test command is flaky: it both passed and failed on the same text.',
      );

    const fault = await attemptWith(all);
    if (!fault) return new Map();
    if (!(await attemptWith(all))) throw inconsistent();
    const probe = async (units: readonly Unit[], withdrawn: typeof guilty): Promise<Finding | undefined> => {
      guilty = withdrawn;
      if (failuresInARow >= MAX_FAILURES && (await attemptWith(passed))) throw inconsistent();
      return attemptWith(units);
    };
    guilty = await withdrawByHalving([...safer, ...risky], fault, probe, safer.length);
    if (failuresInARow > 0 && (await attemptWith(passed))) throw inconsistent();
    return new Map((await subsets.explainedResults(passed, guilty)).map((result) => [result.file, result]));
  }

  /**
   * A command such as `eslint --fix && jest` changes the files itself. A change is taken for the command's if it is
   * one of layout, or if the command makes it again from the same text. Any other is a person's, and stays.
   */
  private async runOn(texts: ReadonlyMap<SourceFile, string>, state: string): Promise<TestRun> {
    const { tree } = this;
    await tree.put(texts);
    const run = await this.run(state);
    const unexplained = await this.adoptLayout();
    if (unexplained.size === 0) return run;
    const given = new Map([...unexplained.keys()].map((file) => [file, tree.textOf(file)]));
    await tree.adopt(unexplained);
    await tree.put(texts);
    try {
      return await this.run(`${state}, again to see what it changes`);
    } finally {
      const repeated = tree.changes();
      const others = new Map([...unexplained].filter(([file, text]) => repeated.get(file) !== text));
      await tree.adopt(
        new Map(
          [...repeated].flatMap(([file, text]) =>
            text !== undefined && given.has(file) ? [[file, text]] : [],
          ),
        ),
      );
      await tree.write(others);
      // The patch is to take back our edits alone.
      for (const file of others.keys()) tree.giveUp(file);
      await tree.adopt(new Map([...others.keys()].map((file) => [file, given.get(file) ?? file.text])));
      await this.adoptLayout();
    }
  }

  /** @returns The other changes. */
  private async adoptLayout(): Promise<Map<SourceFile, string>> {
    const layout = new Map<SourceFile, string>();
    const others = new Map<SourceFile, string>();
    for (const [file, text] of this.tree.changes()) {
      if (text === undefined) this.tree.giveUp(file);
      else (withoutLayout(text) === withoutLayout(this.tree.textOf(file)) ? layout : others).set(file, text);
    }
    await this.tree.adopt(layout);
    return others;
  }

  private problemOf({ hasTimedOut }: TestRun): string {
    return hasTimedOut ? `does not end within ${this.maxSeconds} s (see --test-timeout)` : 'fails';
  }

  private async run(state: string): Promise<TestRun> {
    const { signal } = this.abort;
    signal.throwIfAborted();
    this.runs++;
    this.settings.onTestRun?.(`Test run ${this.runs}, ${state}: ${this.command}`);
    const run = await runCommand(this.command, this.settings.cwd, this.maxSeconds, signal);
    signal.throwIfAborted();
    return run;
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
      await this.adoptLayout().catch(() => undefined);
      await this.tree.restore();
      const cause = (this.abort.signal.aborted ? this.abort.signal.reason : error) as Error;
      const advice = await this.tree.finish();
      cause.message += advice
        ? ` ${advice}\nEvery other file is as it was before the run.`
        : ' Every file is as it was before the run.';
      throw cause;
    } finally {
      for (const signal of SIGNALS) process.off(signal, interrupt);
    }
  }
}
