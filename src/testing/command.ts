// One run of the user's test command.
import { spawn } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { endGroup, endWithUs } from '../support/children.js';
import { causeOf } from '../support/errors.js';

/** A `--test` command, or one of the project's scripts. */
export interface Command {
  /** As a shell takes it. */
  text: string;
  cwd: string;
  /** It is given `CI=true`, under which a test runner does not watch. */
  setsCi: boolean;
}

export interface TestRun {
  command: Command;
  hasPassed: boolean;
  hasTimedOut: boolean;
  seconds: number;
  /** The end of what it printed. */
  output: string;
}

const KEPT_CHARACTERS = 500_000;
const GRACE_MS = 2000;

export const lastLines = (output: string, lines: number): string =>
  output
    .slice(-lines * 200)
    .split('\n')
    .slice(-lines)
    .join('\n');

/** Whatever the command started ends with it. */
export function runCommand(command: Command, maxSeconds: number, abort: AbortSignal): Promise<TestRun> {
  const start = performance.now();
  // A group of its own, so that its children can be ended too.
  const child = spawn(command.text, {
    cwd: command.cwd,
    env: { ...process.env, ...(command.setsCi && { CI: 'true' }) },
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
        command,
        seconds: (performance.now() - start) / 1000,
        hasPassed: status === 0 && !hasTimedOut,
        hasTimedOut,
        output: stripVTControlCharacters(output).trimEnd(),
      });
    };
    child.once('close', finish).once('error', (error) => ((output = causeOf(error)), finish(null)));
  });
}
