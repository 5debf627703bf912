// Puts some of the edits on disk, runs the tests on them, and notices when the tests contradict themselves.
import { dirname } from 'node:path';
import type { SourceFile } from '../files/read.js';
import type { Rewrite, Subsets } from '../finished/subsets.js';
import type { Companions } from '../finished/suppressions.js';
import { locatorOf } from '../report/build.js';
import type { FileResult } from '../report/build.js';
import { UsageError } from '../support/errors.js';
import type { Packages } from '../support/packages.js';
import { nameOf } from '../support/paths.js';
import type { Span } from '../syntax/ast.js';
import { Lines } from '../syntax/positions.js';
import type { Bench, Failed } from './blame.js';
import type { TestRun } from './command.js';
import { placesNamedBy } from './named-places.js';
import type { Suite } from './suite.js';
import type { WorkingTree } from './working-tree.js';

export interface Workshop {
  suite: Suite;
  tree: WorkingTree;
  companions: Companions;
  packages: Packages;
  cwd: string;
}

/** After so many failures in a row, the last state that passed is tried again. */
const MAX_FAILURES = 10;

function isOnAny(named: ReadonlySet<number> | undefined, span: Span, lines: Lines): boolean {
  const first = lines.positionAt(span.start).line;
  const last = lines.positionAt(Math.max(span.start, span.end - 1)).line;
  return [...(named ?? [])].some((line) => first <= line && line <= last);
}

export const flakyCommand = (): Error =>
  new UsageError('A test command is flaky: it both passed and failed on the same text.');

export class TestBench implements Bench {
  private lastPassed: readonly Rewrite[];
  private failuresInARow = 0;
  private hasFailed = false;

  /** @param cleared The edits that are known to pass. */
  constructor(
    private readonly subsets: Subsets,
    cleared: readonly Rewrite[],
    private readonly workshop: Workshop,
  ) {
    this.lastPassed = cleared;
  }

  packageOf({ file }: Rewrite): string {
    const { packages, cwd } = this.workshop;
    const folder = dirname(packages.find(dirname(file.path), /^package\.json$/) ?? `${cwd}/package.json`);
    return folder === cwd ? 'this package' : nameOf(folder, cwd);
  }

  async attempt(edits: readonly Rewrite[], uncleared: number): Promise<Failed | undefined> {
    if (this.failuresInARow >= MAX_FAILURES) await this.expectToPass(this.lastPassed);
    const results = await this.subsets.resultsWith(edits);
    const run = await this.runOn(results, edits.length, uncleared);
    this.failuresInARow = run ? this.failuresInARow + 1 : 0;
    if (!run) this.lastPassed = edits;
    this.hasFailed ||= run !== undefined;
    return run && this.failureOf(run, edits, results);
  }

  /** Leaves these edits on disk. They have passed before, so they must again. */
  async expectToPass(edits: readonly Rewrite[]): Promise<void> {
    const isOnDisk =
      this.failuresInARow === 0 &&
      edits.length === this.lastPassed.length &&
      edits.every((edit) => this.lastPassed.includes(edit));
    this.failuresInARow = 0;
    if (!isOnDisk && (await this.attempt(edits, 0))) throw this.contradiction();
  }

  contradiction(): Error {
    return this.workshop.tree.stuck.length > 0
      ? new UsageError('The search cannot go on, because a file was changed while it held edits.')
      : flakyCommand();
  }

  private async runOn(
    results: ReadonlyMap<SourceFile, FileResult>,
    count: number,
    uncleared: number,
  ): Promise<TestRun | undefined> {
    const { suite, tree, companions } = this.workshop;
    const all = [...results.values(), ...companions([...results.values()])];
    const total = [...this.subsets.rewrites.values()].flat().length;
    const state = `with ${count} of ${total} rewrites${this.hasFailed ? ` (${uncleared} not yet cleared)` : ''}`;
    await tree.put(new Map(all.map(({ file, text }) => [file, text])));
    const run = await suite.firstFailure(state);
    const again = await tree.settleChanges(async () => ({
      run: await suite.firstFailure(`${state}, again to see what it changes`),
    }));
    return again ? again.run : run;
  }

  /** What the command named before any edit, as it does a warning, says nothing about an edit. */
  private failureOf(
    run: TestRun,
    edits: readonly Rewrite[],
    results: ReadonlyMap<SourceFile, FileResult>,
  ): Failed {
    const { suite } = this.workshop;
    const files = [...results.keys()];
    const named = placesNamedBy(run, files);
    const namedBefore = placesNamedBy(suite.baselineOf(run), files);
    const onNamedLines = [...named].flatMap(([file, lines]) => {
      const result = results.get(file) as FileResult;
      const locate = locatorOf(result);
      const oldLines = new Lines(file.text);
      const newLines = new Lines(result.text);
      return edits.filter(
        (edit) =>
          edit.file === file &&
          isOnAny(lines, locate(edit.span), newLines) &&
          !isOnAny(namedBefore.get(file), edit.span, oldLines),
      );
    });
    return {
      account: suite.accountOf(run),
      onNamedLines,
      inNamedFiles: edits.filter(({ file }) => named.has(file)),
    };
  }
}
