// oxlint and Biome. Both print reports in the form that GitHub Actions reads.
import { dirname, relative } from 'node:path';
import { runProgram } from '../support/children.js';
import { LONG_SECONDS } from '../support/hosts.js';
import { findUp } from '../support/lookup.js';
import { flagsIn, installedVersion } from '../support/packages.js';
import type { Packages } from '../support/packages.js';
import { inShadow, reportsByFile } from './shadow.js';
import type { Report, Tool } from './tool.js';

const LINTERS = [
  {
    name: 'oxlint',
    command: 'oxlint',
    dependency: 'oxlint',
    config: /^(\.oxlintrc\.jsonc?|oxlint\.config\.\w+)$/,
    args: ['--format=github', '--report-unused-disable-directives'],
  },
  {
    name: 'Biome',
    command: 'biome',
    dependency: '@biomejs/biome',
    config: /^\.?biome\.jsonc?$/,
    args: ['lint', '--reporter=github', '--max-diagnostics=65535', '--colors=off'],
  },
];

/** Those of a script's flags that choose the rules. */
const WITH_VALUE =
  /^(-[cADW]|--(config(-path)?|allow|deny|warn|tsconfig|ignore-path|ignore-pattern|only|skip))$/;
const SWITCHES = /^--(type-aware|disable-nested-config|[\w-]+-plugin)$/;
/** A command line on Windows is short. */
const FILES_AT_ONCE = process.platform === 'win32' ? 50 : 1000;

function fieldsOf([, properties = '', message = '']: RegExpExecArray): Partial<
  Record<keyof Report | 'file', string>
> {
  const pairs = properties
    .split(',')
    .map((pair) => pair.replace(/%(2C|3A|25)/g, decodeURIComponent).split(/=(.*)/, 2));
  const { file, title = '', line, col: column } = Object.fromEntries(pairs) as Record<string, string>;
  const isNeedless = title === 'suppressions/unused' || /Unused \w+-(dis|en)able directive/.test(message);
  const kind = isNeedless ? 'needless comment' : title === 'parse' ? 'unparsed' : undefined;
  return { file, rule: title, message: message.replace(/^\S+:\d+:\d+: |%0A.*/g, ''), line, column, kind };
}

/** @returns Each with a key that is the same for the same run of it. */
export function lintProgramsOf(folder: string, packages: Packages): [key: string, Tool][] {
  return LINTERS.flatMap(({ name, command, dependency, config, args }): [string, Tool][] => {
    const script = packages.scriptFor(folder, command);
    const found = packages.find(folder, config) ?? packages.dependency(folder, dependency)?.manifest;
    if (!found) return [];
    // Each finds the configs below its folder by itself.
    const root =
      script?.folder ??
      packages.above(folder).findLast((other) => packages.namesIn(other).some((own) => config.test(own))) ??
      dirname(found);
    const program = findUp(folder, `node_modules/.bin/${command}`) ?? command;
    const flags = flagsIn(script?.words ?? [], WITH_VALUE, SWITCHES)
      .flat()
      .filter((word) => word !== undefined);
    const check: Tool['check'] = (paths, texts) =>
      inShadow(root, texts, packages, async (cwd) => {
        const lines: RegExpExecArray[] = [];
        for (let first = 0; first < paths.length; first += FILES_AT_ONCE) {
          const names = paths.slice(first, first + FILES_AT_ONCE).map((path) => `./${relative(root, path)}`);
          const { status, stdout, stderr } = await runProgram(
            program,
            [...args, ...flags, ...names],
            cwd,
            LONG_SECONDS,
          );
          const own = [...stdout.matchAll(/^::(?:error|warning) (.*?)::(.*)/gm)];
          const output = `${stdout}\n${stderr}`;
          if (/No files (were processed|found)/.test(output) && paths.length <= FILES_AT_ONCE)
            return paths.map(() => undefined);
          if (status !== 0 && own.length === 0 && !output.includes('No files'))
            throw new Error(/^\W*[×x] (.+)/m.exec(output)?.[1] ?? output.trim());
          lines.push(...own);
        }
        return reportsByFile(lines.map(fieldsOf), paths, root, cwd);
      });
    return [[`${name} ${root}`, { name, version: installedVersion(folder, dependency) ?? '', check }]];
  });
}
