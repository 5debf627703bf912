import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy } from '../support/group-by.js';
import { ancestorsOf } from '../support/lookup.js';

export const isRepository = (folder: string): boolean => existsSync(join(folder, '.git'));

export const repositoryOf = (folder: string): string | undefined => ancestorsOf(folder).find(isRepository);

function git(
  folder: string,
  args: readonly string[],
  input?: string,
): { status: number | null; stdout: string; stderr: string } {
  // A hook's GIT_DIR would lead to another repository, and a file system monitor is a program that the repository names.
  const env = {
    ...process.env,
    LC_ALL: 'C',
    GIT_DIR: undefined,
    GIT_WORK_TREE: undefined,
    GIT_INDEX_FILE: undefined,
  };
  return spawnSync('git', ['-c', 'core.fsmonitor=false', ...args], {
    cwd: folder,
    input,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    windowsHide: true,
  });
}

/** For each of some files in a folder, those of the attributes that are set. Undefined where git cannot say. */
export function attributesFromGit(
  folder: string,
  names: readonly string[],
  attributes: readonly string[],
): Map<string, string[]> | undefined {
  const { status, stdout } = git(folder, ['check-attr', '-z', '--stdin', ...attributes], names.join('\0'));
  if (status !== 0) return undefined;
  const answers = Array.from(stdout.matchAll(/([^\0]*)\0([^\0]*)\0([^\0]*)\0/g));
  return groupBy(
    answers.map(([, name, attribute = '', value = '']) => [
      /^(unspecified|unset|false)$/.test(value) ? undefined : name,
      attribute,
    ]),
  );
}

/**
 * What git does not ignore in a folder, by relative name. Another repository inside it is one name.
 * Undefined where git cannot say, or ignores the folder itself.
 */
export function namesFromGit(
  folder: string,
  excluded: Iterable<string>,
): { names: string[]; unreadable: string[] } | undefined {
  const exclusions = [...excluded].map((name) => `--exclude=${name}/`);
  const { status, stdout, stderr } = git(folder, [
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
    ...exclusions,
  ]);
  const isIgnored = (): boolean =>
    !isRepository(folder) && git(folder, ['check-ignore', '--quiet', '--no-index', folder]).status === 0;
  if (status !== 0 || isIgnored()) return undefined;
  return {
    // A file with a conflict is listed once for each side.
    names: [...new Set(stdout.split('\0'))].filter(Boolean),
    unreadable: Array.from(stderr.matchAll(/could not open directory '(.*?)\/?':/g), ([, name = '']) =>
      join(repositoryOf(folder) ?? folder, name),
    ),
  };
}

/** Whether the last commit has the file just as it is now. */
export function isCommitted(folder: string, name: string): boolean {
  const { status, stdout } = git(folder, ['--literal-pathspecs', 'ls-tree', 'HEAD', '--', name]);
  const blob = git(folder, ['hash-object', '--', name]).stdout?.trim();
  return status === 0 && Boolean(blob) && stdout.includes(` ${blob}\t`);
}
