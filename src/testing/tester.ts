// `--test`: the last line of defence, for whatever the tool cannot know.
import type { SourceFile } from '../files/read.js';
import { isChanged } from '../report/build.js';
import type { FileResult } from '../report/build.js';
import type { Settings } from '../sites/settings.js';
import { Interrupted, UsageError } from '../support/errors.js';
import type { Failure } from '../support/failure.js';
import type { Finding } from '../verdict/reasons.js';
import { withdrawByHalving } from '../verify/bisect.js';
import { runCommand } from './command.js';
import type { TestRun } from './command.js';
import { Subsets } from './subsets.js';
import type { Remigrate, Unit } from './subsets.js';
import { WorkingTree } from './working-tree.js';

const MAX_RUNS = 60;
const FIRST_RUN_SECONDS = 30 * 60;
/** After so many failures in a row, the last state that passed is tried again. */
const MAX_FAILURES = 10;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

class OutOfRuns extends Error {}

const lastLines = (output: string, lines: number): string =>
  output
    .split('\n')
    .slice(-lines)
    .join('\n')
    .slice(-lines * 200);

export class Tester {
  private readonly abort = new AbortController();
  private readonly tree = new WorkingTree();
  private runs = 0;
  private maxSeconds: number;

  /** @param timeout By default, a run may take five times as long as the first, and at least half a minute. */
  constructor(
    private readonly command: string,
    private readonly timeout: number | undefined,
    private readonly settings: Settings,
  ) {
    this.maxSeconds = timeout ?? FIRST_RUN_SECONDS;
  }

  async checkUnedited(): Promise<void> {
    const { hasPassed, hasTimedOut, output, seconds } = await this.restoringOnFailure(() =>
      this.run('before any edit'),
    );
    const problem = hasTimedOut
      ? `did not end within ${this.maxSeconds} s (see --test-timeout)`
      : 'already fails';
    if (!hasPassed)
      throw new UsageError(
        `The --test command ${problem}, so nothing was written.${output && `\n${lastLines(output, 100)}`}`,
      );
    this.maxSeconds = this.timeout ?? Math.max(30, Math.ceil(5 * seconds));
  }

  /** Leaves on disk as many of the rewrites as the command passes with, and gives the results as they then are. */
  async write(
    results: readonly FileResult[],
    remigrate: Remigrate,
    failures: Failure[],
    notices: Set<string>,
  ): Promise<FileResult[]> {
    const changed = results.filter(isChanged);
    if (changed.length === 0) return [...results];
    const final = await this.restoringOnFailure(() => this.search(changed, remigrate, notices));
    failures.push(...this.tree.failures.values());
    return results
      .filter(({ file }) => !this.tree.failures.has(file))
      .map((result) => final.get(result.file) ?? result);
  }

  private async search(
    changed: readonly FileResult[],
    remigrate: Remigrate,
    notices: Set<string>,
  ): Promise<Map<SourceFile, FileResult>> {
    const all = changed.flatMap(({ file, outcomes }) =>
      outcomes
        .filter(({ status }) => status === 'rewritten')
        .map(({ span, findings }): Unit => ({ file, span, isProved: findings.length === 0 })),
    );
    const [proved, guesses] = [
      all.filter(({ isProved }) => isProved),
      all.filter(({ isProved }) => !isProved),
    ];
    const subsets = new Subsets(changed, all, remigrate);
    let passed: readonly Unit[] = [];
    let failuresInARow = 0;
    const attemptWith = async (units: readonly Unit[]): Promise<Finding | undefined> => {
      await this.tree.put(await subsets.textsWith(units));
      const { hasPassed, hasTimedOut, output } = await this.run(
        `with ${units.length} of ${all.length} rewrites`,
      );
      failuresInARow = hasPassed ? 0 : failuresInARow + 1;
      if (hasPassed) passed = units;
      const problem = hasTimedOut ? `does not end within ${this.maxSeconds} s` : 'fails';
      return hasPassed
        ? undefined
        : {
            reason: 'test',
            message: `The --test command ${problem} with this edit${output ? `:\n${lastLines(output, 12)}` : '.'}`,
          };
    };
    const flaky = (): Error =>
      new UsageError(
        'The --test command is flaky: it both passed and failed on the same text. Every file is as it was before the run.',
      );

    const fault = await attemptWith(all);
    if (!fault) return new Map();
    if (!(await attemptWith(all))) throw flaky();
    let guilty: ReadonlyMap<Unit, Finding> = new Map();
    try {
      const probe = async (
        units: readonly Unit[],
        withdrawn: ReadonlyMap<Unit, Finding>,
      ): Promise<Finding | undefined> => {
        guilty = withdrawn;
        if (this.runs >= MAX_RUNS - 2) throw new OutOfRuns();
        if (failuresInARow >= MAX_FAILURES && (await attemptWith(passed))) throw flaky();
        return attemptWith(units);
      };
      guilty = await withdrawByHalving([...proved, ...guesses], fault, probe, proved.length);
    } catch (error) {
      if (!(error instanceof OutOfRuns)) throw error;
      notices.add(
        `The search stopped at its bound of ${MAX_RUNS} runs of the --test command. The ${all.length - passed.length - guilty.size} rewrites that it had not cleared are kept as \`test\`: run again to go on.`,
      );
    }
    if (failuresInARow > 0 && (await attemptWith(passed))) throw flaky();
    return subsets.resultsWith(passed, guilty);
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
      await this.tree.restore();
      const left = [...this.tree.failures.values()]
        .map(({ file, message }) => `\n${file} ${message}`)
        .join('');
      const cause = (this.abort.signal.aborted ? this.abort.signal.reason : error) as Error;
      cause.message += left;
      throw cause;
    } finally {
      for (const signal of SIGNALS) process.off(signal, interrupt);
    }
  }
}
