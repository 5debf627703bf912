// Where a run keeps what must outlive it: in the repository's .git folder, or else hidden in the working directory.
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { repositoryOf } from '../files/git.js';
import { attempt } from '../support/errors.js';
import { ancestorsOf, textAt } from '../support/lookup.js';
import { normalPath, pathIn } from '../support/paths.js';

export interface StateFolder {
  cwd: string;
  /** What the names in a patch start from. */
  root: string;
  /** Every path of ours starts so, as `/repo/.git/nullish-codemod-` does. */
  prefix: string;
}

export function stateFolderOf(cwd: string): StateFolder {
  const repository = repositoryOf(cwd);
  if (repository) {
    // In a linked worktree or a submodule, .git is a file that names the real folder.
    const [, linked = '.git'] = /^gitdir: (.+)/.exec(textAt(pathIn(repository, '.git'))) ?? [];
    return { cwd, root: repository, prefix: normalPath(resolve(repository, linked, 'nullish-codemod-')) };
  }
  const hasPatch = (folder: string): boolean =>
    attempt(() => readdirSync(folder))?.some((name) =>
      /^\.nullish-codemod-undo(\.\d+)?\.patch$/.test(name),
    ) === true;
  const root = ancestorsOf(cwd).find(hasPatch) ?? cwd;
  return { cwd, root, prefix: pathIn(root, '.nullish-codemod-') };
}
