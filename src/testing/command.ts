// One run of the user's test command.
import { spawn, spawnSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { endWithUs } from '../support/children.js';
import { attempt, causeOf } from '../support/errors.js';

export interface TestRun {
  hasPassed: boolean;
  hasTimedOut: boolean;
  /** The end of what it printed. */
  output: string;
}

const KEPT_CHARACTERS = 20_000;
const GRACE_MS = 2000;

function endGroup(pid: number | undefined, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
  else attempt(() => process.kill(-pid, signal));
}

/** Whatever the command started ends with it. */
export function runCommand(
  command: string,
  cwd: string,
  maxSeconds: number,
  abort: AbortSignal,
): Promise<TestRun> {
  // A group of its own, so that its children can be ended too. With no input, test runners do not watch.
  const child = spawn(command, {
    cwd,
    shell: true,
    detached: process.platform !== 'win32',
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
  endWithUs(child, true);
  let output = '';
  let hasTimedOut = false;
  for (const stream of [child.stdout, child.stderr])
    stream
      .setEncoding('utf8')
      .on('data', (chunk: string) => (output = (output + chunk).slice(-KEPT_CHARACTERS)));
  const timers: NodeJS.Timeout[] = [];
  const stop = (): void => {
    endGroup(child.pid, 'SIGTERM');
    timers.push(setTimeout(() => endGroup(child.pid, 'SIGKILL'), GRACE_MS));
  };
  timers.push(setTimeout(() => ((hasTimedOut = true), stop()), Math.min(maxSeconds * 1000, 2 ** 31 - 1)));
  abort.addEventListener('abort', stop);
  child.once('exit', () => {
    endGroup(child.pid, 'SIGKILL');
    // A daemon that has left the group may hold the pipes open.
    timers.push(
      setTimeout(() => [child.stdout, child.stderr].forEach((stream) => stream.destroy()), GRACE_MS),
    );
  });
  return new Promise((resolve) => {
    const finish = (status: number | null): void => {
      timers.forEach(clearTimeout);
      abort.removeEventListener('abort', stop);
      resolve({
        hasPassed: status === 0 && !hasTimedOut,
        hasTimedOut,
        output: stripVTControlCharacters(output).trimEnd(),
      });
    };
    child.once('close', finish).once('error', (error) => ((output = causeOf(error)), finish(null)));
  });
}
