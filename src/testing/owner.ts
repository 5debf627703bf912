// Whether the process that wrote an undo patch is still running. Its id alone does not tell: ids are used again.
import { spawnSync } from 'node:child_process';
import { uptime } from 'node:os';
import { attempt } from '../support/errors.js';
import { lazily, textAt } from '../support/lookup.js';

export interface Owner {
  pid: number;
  /** When it started, in the system's own terms. Empty on Windows, and absent in format 1. */
  start?: string;
}

/** The fields of /proc/<pid>/stat after the name, from the state on. */
const statOf = (pid: number): string[] =>
  textAt(`/proc/${pid}/stat`)
    .replace(/^.*\) /s, '')
    .split(' ');

function startOf(pid: number): string {
  if (process.platform === 'linux')
    return `${textAt('/proc/sys/kernel/random/boot_id').trim()} ${statOf(pid)[19]}`;
  if (process.platform === 'win32') return '';
  const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
  return (
    spawnSync('ps', ['-o', 'lstart=', '-p', String(pid)], { encoding: 'utf8', env }).stdout?.trim() ?? ''
  );
}

export const thisProcess = lazily((): Owner => ({ pid: process.pid, start: startOf(process.pid) }));

/** @param writtenAt When the patch was last written, in milliseconds. */
export function isRunning({ pid, start }: Owner, writtenAt: number): boolean {
  // A process that has been killed keeps its id until its parent looks.
  if (attempt(() => process.kill(pid, 0)) !== true || statOf(pid)[0] === 'Z') return false;
  if (start) return start === startOf(pid);
  if (pid === process.pid) return start !== undefined && writtenAt > performance.timeOrigin;
  const isOtherProgram = /^(?!node)./.test(textAt(`/proc/${pid}/comm`));
  return !isOtherProgram && writtenAt > Date.now() - uptime() * 1000;
}
