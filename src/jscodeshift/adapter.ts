// Lets jscodeshift's runner drive a transform, with the same checks as the command.
import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Transform } from '../patterns/proposal.js';

/** What the runner passes. `testUtils` may leave out the path. */
export interface FileInfo {
  path?: string;
  source: string;
}
export type RunnerOptions = Readonly<Record<string, unknown>>;
export type RunnerTransform = (file: FileInfo, api?: unknown, options?: RunnerOptions) => Promise<string>;

export interface Batch {
  transform: string;
  files: FileInfo[];
  options: RunnerOptions;
}
export type Answer = { text: string } | { error: string };

/** The runner reads its files one by one. Those that arrive close together share one load of the project. */
const GATHER_MS = 30;

/** The thread ends this long after its last batch. It does not keep the process alive meanwhile. */
const IDLE_MS = 10_000;

let thread: Worker | undefined;
let idle: NodeJS.Timeout | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** The runner puts every module that is required through Babel, compilers included. A thread is out of its reach. */
async function send(batch: Batch): Promise<Answer[]> {
  clearTimeout(idle);
  const worker = (thread ??= new Worker(join(__dirname, 'worker.js')));
  const dismiss = (): void => {
    thread = undefined;
    worker.postMessage(null);
  };
  try {
    worker.ref();
    worker.postMessage(batch);
    const [answers] = (await once(worker, 'message')) as [Answer[]];
    idle = setTimeout(dismiss, IDLE_MS).unref();
    return answers;
  } catch (error) {
    dismiss();
    throw error;
  } finally {
    worker.unref();
  }
}

function runBatch(batch: Batch): Promise<Answer[]> {
  const answers = queue.then(() => send(batch));
  queue = answers.catch(() => undefined);
  return answers;
}

export function forJscodeshift({ name }: Transform): RunnerTransform {
  let gathering: { batch: Batch; answers: Promise<Answer[]> } | undefined;
  return async ({ path, source }, _api, given = {}) => {
    const options = JSON.parse(JSON.stringify(given)) as RunnerOptions;
    const fits =
      gathering &&
      JSON.stringify(gathering.batch.options) === JSON.stringify(options) &&
      !gathering.batch.files.some((file) => file.path === path);
    if (!gathering || !fits) {
      const batch: Batch = { transform: name, files: [], options };
      const answers = new Promise((resolve) => setTimeout(resolve, GATHER_MS)).then(() => {
        if (gathering?.batch === batch) gathering = undefined;
        return runBatch(batch);
      });
      gathering = { batch, answers };
    }
    const index = gathering.batch.files.push({ path, source }) - 1;
    const answer = (await gathering.answers)[index] as Answer;
    if ('text' in answer) return answer.text;
    // The runner prints the stack, which says nothing about a mistake in the user's file.
    throw Object.assign(new Error(answer.error), { stack: '' });
  };
}
