// The commands that the edits must pass: those of `--test`, and the project's own scripts.
import { checkingScripts, labelOf, outermostScripts } from '../projects/scripts.js';
import type { PackageScript } from '../projects/scripts.js';
import type { Settings } from '../sites/settings.js';
import { UsageError } from '../support/errors.js';
import type { Packages } from '../support/packages.js';
import { waitingFor } from '../support/waits.js';
import { lastLines, runCommand } from './command.js';
import type { Command, TestRun } from './command.js';

/** Without CI, a runner that has just failed may watch for ever. It gets a few times as long as it took to fail. */
const RETRY_FACTOR = 3;
const RETRY_EXTRA_SECONDS = 30;

export class Suite {
  /** The run of each command that passed before any edit, in the order in which they are now run. */
  private baselines: TestRun[] = [];
  private runs = 0;

  constructor(
    private readonly maxSeconds: number,
    private readonly abort: AbortSignal,
    private readonly settings: Settings,
  ) {}

  get isEmpty(): boolean {
    return this.baselines.length === 0;
  }

  /** Throws if it fails on the files as they are. */
  async addCommand(text: string): Promise<void> {
    const run = await this.tryUnedited(text, this.settings.cwd);
    if (run.hasPassed) return;
    const problem = run.hasTimedOut ? this.problemOf(run) : 'already fails';
    throw new UsageError(
      `The --test command ${problem}, so nothing was written.${run.output && `\n${lastLines(run.output, 100)}`}`,
    );
  }

  /** Adds those that pass on the files as they are. @returns What to say about the others. */
  async addScripts(edited: readonly string[], packages: Packages): Promise<string[]> {
    const { cwd, onTestRun } = this.settings;
    const label = ({ command, folder }: PackageScript): string => labelOf(command, folder, cwd);
    const notices: string[] = [];
    let untried = checkingScripts(cwd, edited, packages);
    if (untried.length === 0)
      return ['--test-scripts found no script that lints, checks, compiles, builds or tests.'];
    // Where `test` fails, the `lint` and `build` that it would have run are tried by themselves.
    for (let next = outermostScripts(untried); next.length > 0; next = outermostScripts(untried)) {
      onTestRun?.(
        `These scripts will be run before and after the edits:\n${next.map((script) => `  ${label(script)}`).join('\n')}`,
      );
      for (const script of next) {
        const run = await this.tryUnedited(script.command, script.folder);
        untried = untried.filter(
          (other) => other !== script && !(run.hasPassed && script.runs.includes(other)),
        );
        if (!run.hasPassed)
          notices.push(`${label(script)} ${this.problemOf(run)} before any edit, so it was left out.`);
      }
    }
    return notices;
  }

  /** Runs the commands until one fails. That one goes first the next time, as the likeliest to fail again. */
  async firstFailure(state: string): Promise<TestRun | undefined> {
    for (const baseline of this.baselines) {
      const run = await this.run(baseline.command, state, this.maxSeconds);
      if (run.hasPassed) continue;
      this.baselines = [baseline, ...this.baselines.filter((other) => other !== baseline)];
      return run;
    }
    return undefined;
  }

  /** What the same command printed before any edit. */
  baselineOf({ command }: TestRun): TestRun {
    return this.baselines.find((run) => run.command === command) as TestRun;
  }

  /** As in "`npm test` fails", followed by the end of its output. */
  accountOf(run: TestRun): string {
    const { text, cwd } = run.command;
    return `\`${labelOf(text, cwd, this.settings.cwd)}\` ${this.problemOf(run)}${run.output ? `:\n${lastLines(run.output, 12)}` : '.'}`;
  }

  private problemOf({ hasTimedOut }: TestRun): string {
    return hasTimedOut ? `does not end within ${this.maxSeconds} s (see --test-timeout)` : 'fails';
  }

  /** `react-scripts test` watches unless CI is set, and `react-scripts build` fails on a warning if it is. */
  private async tryUnedited(text: string, cwd: string): Promise<TestRun> {
    const setsCi = process.env.CI === undefined;
    let run = await this.run({ text, cwd, setsCi }, 'before any edit', this.maxSeconds);
    if (setsCi && !run.hasPassed && !run.hasTimedOut) {
      const seconds = Math.min(this.maxSeconds, run.seconds * RETRY_FACTOR + RETRY_EXTRA_SECONDS);
      const retried = await this.run(
        { text, cwd, setsCi: false },
        'before any edit, without CI=true',
        seconds,
      );
      if (retried.hasPassed) run = retried;
    }
    if (run.hasPassed) this.baselines = [...this.baselines, run].sort((a, b) => a.seconds - b.seconds);
    return run;
  }

  private async run(command: Command, state: string, seconds: number): Promise<TestRun> {
    const label = labelOf(command.text, command.cwd, this.settings.cwd);
    this.abort.throwIfAborted();
    this.settings.onTestRun?.(`Test run ${++this.runs}, ${state}: ${label}`);
    const run = await waitingFor(label, runCommand(command, seconds, this.abort));
    this.abort.throwIfAborted();
    return run;
  }
}
