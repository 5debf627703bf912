// Formatters that run as programs of their own, on standard input.
import { dirname, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { runProgram } from '../support/children.js';
import { SHORT_SECONDS } from '../support/hosts.js';
import { findUp } from '../support/lookup.js';
import { flagsIn } from '../support/packages.js';
import type { Packages } from '../support/packages.js';
import type { Format, Formatter } from './formatter.js';

interface Program {
  name: string;
  command: string;
  /** The project uses it if it has such a config, or depends on such a package. */
  config: RegExp;
  dependency?: RegExp;
  args: (path: string) => string[];
}

const PROGRAMS: readonly Program[] = [
  {
    name: 'Biome',
    command: 'biome',
    config: /^\.?biome\.jsonc?$/,
    dependency: /^@biomejs\/biome$/,
    // Without colours, version 1 also replaces symbols such as ✔ in what it prints.
    args: (path) => ['format', '--colors=force', `--stdin-file-path=${path}`],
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

const RESET = '\u001b[0m';

function formatWith(program: string, args: readonly string[], folder: string): Format {
  return async (text) => {
    const { status, stdout, stderr } = await runProgram(program, args, folder, SHORT_SECONDS, text);
    if (status === 0)
      return stdout.startsWith(RESET) ? stdout.slice(RESET.length, stdout.lastIndexOf(RESET)) : stdout;
    const errors = stripVTControlCharacters(stderr);
    if (/formatter is currently disabled/i.test(errors)) return text;
    if (/parsing errors|syntax ?error|Unexpected token/i.test(errors)) return undefined;
    throw new Error(
      /^\W*[×✖]\s*(.+)/m.exec(errors)?.[1] ?? (errors.trim() || `it ended with status ${status}`),
    );
  };
}

export function programsFor(path: string, packages: Packages): Formatter[] {
  const folder = dirname(path);
  return PROGRAMS.flatMap(({ name, command, config, dependency, args }) => {
    const found = packages.find(folder, config);
    const script = packages.scriptFor(folder, command);
    const flags = flagsIn(script?.words ?? [], /^(-c|--config(-path)?)$/).flatMap(([flag, value = '']) => [
      flag,
      resolve(script?.folder ?? '', value),
    ]);
    if (!found && flags.length === 0 && !(dependency && packages.declares(folder, dependency))) return [];
    const program = findUp(folder, `node_modules/.bin/${command}`) ?? command;
    const cwd = dirname(found ?? packages.find(folder, /^package\.json$/) ?? path);
    return { name, format: formatWith(program, [...args(path), ...flags], cwd) };
  });
}
