// Other processes: those that run once, and the promise that none outlives this one.
import { spawn, spawnSync } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { basename } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { attempt } from './errors.js';
import { waitingFor } from './waits.js';

/**
 * A busy child does not notice that its parent has gone. So a shell waits on a pipe from us, which closes however we
 * end, and then kills it. Windows does that by itself.
 * @param isGroup The child leads a process group, all of which is to end.
 */
export function endWithUs(child: ChildProcess, isGroup = false): void {
  if (process.platform === 'win32' || child.pid === undefined) return;
  const watcher = spawn('/bin/sh', ['-c', `read _; kill -s KILL -- ${isGroup ? -child.pid : child.pid}`], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  watcher.on('error', () => undefined).unref();
  (watcher.stdin as Socket | null)?.unref();
  child.once('exit', () => watcher.kill('SIGKILL'));
}

/** Ends a child that leads a process group, and all that it has started. */
export function endGroup(pid: number | undefined, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
  else attempt(() => process.kill(-pid, signal));
}

/**
 * Removes a temporary file or folder if this process is killed before it can do so itself. That takes a shell too.
 * Only the last path that was given counts.
 */
export function removeIfKilled(): { watch: (path: string) => void; cancel: () => void } {
  if (process.platform === 'win32') return { watch: () => undefined, cancel: () => undefined };
  const script = 'while IFS= read -r next; do last=$next; done; [ -z "$last" ] || rm -rf -- "$last"';
  const watcher = spawn('/bin/sh', ['-c', script], { detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
  watcher.on('error', () => undefined).unref();
  watcher.stdin.on('error', () => undefined);
  return {
    watch: (path) => void watcher.stdin.write(path.includes('\n') ? '\n' : `${path}\n`),
    cancel: () => void watcher.kill('SIGKILL'),
  };
}

export interface Output {
  status: number | null;
  stdout: string;
  stderr: string;
}

const CAUSES: Record<string, string> = { ENOENT: 'it is not installed', ABORT_ERR: 'it did not end in time' };

/** Rejects if the program cannot be started, or takes longer than so many seconds. */
export async function runProgram(
  program: string,
  args: readonly string[],
  cwd: string,
  seconds: number,
  input = '',
): Promise<Output> {
  const { default: start } = await import('cross-spawn');
  const child = start(program, args, {
    cwd,
    // The timer of the `timeout` option would outlive a program that never starts.
    signal: AbortSignal.timeout(seconds * 1000),
    killSignal: 'SIGKILL',
    // A launcher such as oxlint's starts the real program as its child. In a group of their own, both can be ended.
    detached: process.platform !== 'win32',
    windowsHide: true,
    env: { ...process.env, NO_COLOR: '1' },
  });
  endWithUs(child, true);
  child.once('exit', () => endGroup(child.pid, 'SIGKILL'));
  const ended = new Promise<number | null>((resolve, reject) => {
    child
      .once('close', resolve)
      .once('error', (error: NodeJS.ErrnoException) =>
        reject(new Error(CAUSES[error.code ?? ''] ?? error.message)),
      );
  });
  child.stdin?.on('error', () => undefined).end(input);
  const [status, stdout = '', stderr = ''] = await Promise.all([
    waitingFor(basename(program), ended),
    ...[child.stdout, child.stderr].map(async (stream) => (stream ? readAll(stream) : '')),
  ]);
  return { status, stdout, stderr };
}
