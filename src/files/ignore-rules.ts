// .gitignore files, for a folder that git itself cannot be asked about.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import ignore from 'ignore';
import type { Ignore } from 'ignore';
import { ancestorsOf } from '../support/lookup.js';
import { nameOf } from '../support/paths.js';
import { isRepository } from './git.js';

export interface Rules {
  directory: string;
  rules: Ignore;
}

export function rulesIn(directory: string): Rules[] {
  return ['.git/info/exclude', '.gitignore']
    .map((name) => join(directory, name))
    .filter((path) => existsSync(path) && statSync(path).isFile())
    .map((path) => ({
      directory,
      rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(readFileSync(path, 'utf8')),
    }));
}

/** The deepest file with a word on the path decides, as in git. */
export function isGitIgnored(path: string, isDirectory: boolean, stack: readonly Rules[]): boolean {
  for (const { directory, rules } of stack.toReversed()) {
    const { ignored, unignored } = rules.test(nameOf(path, directory) + (isDirectory ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The rules from above a folder. Those that ignore the folder itself are dropped: the user asked for it. */
export function rulesAbove(root: string, cwd: string): Rules[] {
  const ancestors = ancestorsOf(root);
  const repository = ancestors.findIndex(isRepository);
  const top = repository >= 0 ? repository : ancestors.indexOf(cwd);
  return ancestors
    .slice(1, top + 1)
    .reverse()
    .flatMap(rulesIn)
    .filter((rules) => !isGitIgnored(root, true, [rules]));
}
