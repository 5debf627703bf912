// Formatters that run as programs of their own, on standard input.
import { dirname } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { findUp } from '../support/lookup.js';
import type { Format } from './formatters.js';

export interface Program {
  name: string;
  command: string;
  /** The project uses it if it has such a config, or depends on such a package. */
  config: RegExp;
  dependency?: RegExp;
  args: (path: string) => string[];
}

export const PROGRAMS: readonly Program[] = [
  {
    name: 'Biome',
    command: 'biome',
    config: /^\.?biome\.jsonc?$/,
    dependency: /^@biomejs\/biome$/,
    args: (path) => ['format', '--colors=off', `--stdin-file-path=${path}`],
  },
  {
    name: 'oxfmt',
    command: 'oxfmt',
    config: /^(\.oxfmtrc\.jsonc?|oxfmt\.config\.\w+)$/,
    dependency: /^oxfmt$/,
    args: (path) => [`--stdin-filepath=${path}`],
  },
  {
    name: 'dprint',
    command: 'dprint',
    config: /^\.?dprint\.jsonc?$/,
    args: (path) => ['fmt', '--stdin', path],
  },
];

const TIMEOUT_MS = 60_000;
const CAUSES: Record<string, string> = {
  ENOENT: 'it is not installed',
  ABORT_ERR: 'it did not end within a minute',
};

/** @param folder Where its config is. */
export function programFor({ command, args }: Program, path: string, folder: string): Format {
  const program = findUp(dirname(path), `node_modules/.bin/${command}`) ?? command;
  return async (text) => {
    const { default: spawn } = await import('cross-spawn');
    const child = spawn(program, args(path), {
      cwd: folder,
      // The timer of the `timeout` option would outlive a program that never starts.
      signal: AbortSignal.timeout(TIMEOUT_MS),
      windowsHide: true,
      env: { ...process.env, NO_COLOR: '1' },
    });
    const ended = new Promise<number | null>((resolve, reject) => {
      child
        .once('close', resolve)
        .once('error', (error: NodeJS.ErrnoException) =>
          reject(new Error(CAUSES[error.code ?? ''] ?? error.message)),
        );
    });
    child.stdin?.on('error', () => undefined).end(text);
    const [status, output, errors = ''] = await Promise.all([
      ended,
      ...[child.stdout, child.stderr].map(async (stream) => (stream ? readAll(stream) : '')),
    ]);
    if (status === 0) return output;
    if (/formatter is currently disabled|parsing errors|syntax ?error|Unexpected token/i.test(errors))
      return undefined;
    throw new Error(/^\W*×\s*(.+)/m.exec(errors)?.[1] ?? (errors.trim() || `it ended with status ${status}`));
  };
}
