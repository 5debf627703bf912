// Runs tasks on this thread and, where a run is large enough to pay for starting them, on a pool of others beside it.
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
/** A worker has its next tasks at hand while the main thread is busy with one of its own. */
const TASKS_PER_THREAD = 6;

async function startPool(threads: number): Promise<Tinypool> {
  const { Tinypool: Pool } = await import('tinypool');
  return new Pool({
    filename: builtScript('pipeline/tasks.js'),
    name: 'onWorker',
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: TASKS_PER_THREAD,
    // Syntax trees are short-lived, and in a larger nursery few of them are ever copied.
    resourceLimits: { maxYoungGenerationSizeMb: 128 },
  });
}

/** Room for one task at a time. */
type Slot = 'main thread' | 'pool';

export class Workers {
  private pool?: Promise<Tinypool>;
  private readonly free: Slot[] = ['main thread'];
  private readonly waiting: ((slot: Slot) => void)[] = [];

  /** Starts the pool if these texts are enough work for it. */
  expect(texts: readonly string[]): void {
    const characters = texts.reduce((sum, { length }) => sum + length, 0);
    const threads = Math.min(availableParallelism() - 1, MAX_THREADS);
    if (this.pool || threads === 0 || texts.length < MIN_FILES || characters < MIN_CHARACTERS) return;
    this.pool = startPool(threads);
    this.free.push(...Array<Slot>(threads * TASKS_PER_THREAD).fill('pool'));
  }

  async run<Name extends TaskName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
    const slot = this.free.shift() ?? (await new Promise<Slot>((take) => this.waiting.push(take)));
    try {
      const pool = slot === 'pool' ? await this.pool : undefined;
      // In a turn of its own, so that the messages of the workers and of the compiler keep moving.
      if (!pool) return await setImmediate().then(() => runTask(name, input));
      const { output, measures } = (await pool.run({ name, input })) as ReturnType<typeof onWorker<Name>>;
      addMeasures(measures);
      return output;
    } finally {
      const next = this.waiting.shift();
      if (next) next(slot);
      else this.free.push(slot);
    }
  }

  async close(): Promise<void> {
    await (await this.pool)?.destroy();
  }
}
