// The report for a command line, from the built tool on a thread of this process. That spares each case the start of Node,
// and the test can wait for it as for a command.
import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { afterAll } from 'vitest';
import type { Report } from '../../src/index.js';

const THREAD = `
const { workerData: { port, isDone, dist } } = require('node:worker_threads');
const { parseArguments } = require(dist + '/cli/arguments.js');
const { migrate } = require(dist + '/index.js');
port.on('message', ({ cwd, args }) =>
  parseArguments(args, '')
    .then(({ options }) => migrate({ ...options, cwd }))
    .then(({ report }) => ({ report: JSON.stringify(report) }), (error) => ({ error: error.stack }))
    .then((reply) => {
      port.postMessage(reply);
      Atomics.store(isDone, 0, 1);
      Atomics.notify(isDone, 0);
    }),
);`;

const { port1: ours, port2: theirs } = new MessageChannel();
const isDone = new Int32Array(new SharedArrayBuffer(4));
let thread: Worker | undefined;
afterAll(() => thread?.terminate());

export function reportInProcess(cwd: string, args: string[]) {
  const workerData = { port: theirs, isDone, dist: join(__dirname, '../../dist/src') };
  thread ??= new Worker(THREAD, { eval: true, execArgv: [], workerData, transferList: [theirs] });
  Atomics.store(isDone, 0, 0);
  ours.postMessage({ cwd, args });
  Atomics.wait(isDone, 0, 0, 170_000);
  const { report, error = 'The run did not end.' } = receiveMessageOnPort(ours)?.message ?? {};
  if (!report) throw new Error(error);
  return JSON.parse(report) as Report;
}
