// Other processes: those that run once, and the promise that none outlives this one.
import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { text as readAll } from 'node:stream/consumers';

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
    windowsHide: true,
    env: { ...process.env, NO_COLOR: '1' },
  });
  endWithUs(child);
  const ended = new Promise<number | null>((resolve, reject) => {
    child
      .once('close', resolve)
      .once('error', (error: NodeJS.ErrnoException) =>
        reject(new Error(CAUSES[error.code ?? ''] ?? error.message)),
      );
  });
  child.stdin?.on('error', () => undefined).end(input);
  const [status, stdout = '', stderr = ''] = await Promise.all([
    ended,
    ...[child.stdout, child.stderr].map(async (stream) => (stream ? readAll(stream) : '')),
  ]);
  return { status, stdout, stderr };
}
