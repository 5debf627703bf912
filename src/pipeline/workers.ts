// Runs tasks on a pool of threads, or on this one where the run is too small to pay for starting them.
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import type { Tinypool } from 'tinypool' with { 'resolution-mode': 'import' };
import { addMeasures } from '../support/measures.js';
import { builtScript } from '../support/paths.js';
import { runTask } from './tasks.js';
import type { Input, onWorker, Output, TaskName } from './tasks.js';

/** A thread takes a fifth of a second to start, and as long again to warm up. */
const MIN_FILES = 100;
const MIN_CHARACTERS = 2_000_000;
/** Past this many, the main thread cannot take their results in fast enough. */
const MAX_THREADS = 4;

async function startPool(): Promise<Tinypool> {
  const { Tinypool: Pool } = await import('tinypool');
  const threads = Number(process.env.THREADS ?? Math.min(availableParallelism(), MAX_THREADS));
  return new Pool({
    filename: builtScript('pipeline/tasks.js'),
    name: 'onWorker',
    minThreads: threads,
    maxThreads: threads,
    // A worker has its next tasks at hand while the main thread is busy.
    concurrentTasksPerWorker: 8,
    // Syntax trees are short-lived, and in a larger nursery few of them are ever copied.
    resourceLimits: { maxYoungGenerationSizeMb: 128 },
  });
}

export class Workers {
  private pool?: Promise<Tinypool>;
  private turn: Promise<unknown> = Promise.resolve();

  /** Starts the pool if these texts are enough work for it. */
  expect(texts: readonly string[]): void {
    const characters = texts.reduce((sum, { length }) => sum + length, 0);
    if (texts.length >= MIN_FILES && characters >= MIN_CHARACTERS && availableParallelism() > 1)
      this.pool ??= startPool();
  }

  async run<Name extends TaskName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
    // Each in a turn of its own, so that a compiler that is being started meanwhile gets its messages.
    if (!this.pool)
      return (this.turn = this.turn
        .catch(() => undefined)
        .then(() => setImmediate())
        .then(() => runTask(name, input))) as Promise<Output<Name>>;
    const { output, measures } = (await (await this.pool).run({ name, input })) as ReturnType<
      typeof onWorker<Name>
    >;
    addMeasures(measures);
    return output;
  }

  async close(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await (await pool)?.destroy();
  }
}
