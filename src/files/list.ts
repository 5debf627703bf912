// The source files and compiler configs in a folder.
import { lstatSync, readdirSync } from 'node:fs';
import type { Dirent } from 'node:fs';
import { attempt, causeOf } from '../support/errors.js';
import type { Limit } from '../support/measures.js';
import { compareText, isConfigPath, isSourcePath, pathIn } from '../support/paths.js';
import { isRepository, namesFromGit, repositoryOf } from './git.js';
import { isGitIgnored, rulesAbove, rulesIn } from './ignore-rules.js';
import type { Rules } from './ignore-rules.js';

export interface Listing {
  /** In order. Links are not followed: what they point to inside the folder is reached by its own name. */
  files: string[];
  /** Other repositories inside this one. */
  submodules: string[];
  unreadable: { path: string; cause: string }[];
}

const NEVER_WALKED = new Set([
  'node_modules',
  'bower_components',
  'jspm_packages',
  '.git',
  '.hg',
  '.svn',
  '.yarn',
]);

const isWanted = (path: string): boolean => isSourcePath(path) || isConfigPath(path);

function addFromGit(folder: string, listing: Listing): boolean {
  const found = namesFromGit(folder, NEVER_WALKED);
  for (const name of found?.names ?? []) {
    const mayBeFolder = name.endsWith('/') || !/\.(json|md|png|svg|s?css|html|ya?ml|snap)$/.test(name);
    if (!(isWanted(name) || mayBeFolder) || name.split('/').some((part) => NEVER_WALKED.has(part))) continue;
    const path = pathIn(folder, name.replace(/\/$/, ''));
    // A tracked file may have been deleted, or lie in a folder that cannot be read.
    const entry = attempt(() => lstatSync(path, { throwIfNoEntry: false }));
    if (entry?.isFile() && isWanted(path)) listing.files.push(path);
    if (entry?.isDirectory() && isRepository(path)) listing.submodules.push(path);
  }
  for (const path of found?.unreadable ?? []) listing.unreadable.push({ path, cause: 'permission denied' });
  return found !== undefined;
}

/** @param maxFolders Past this many, a folder outside any repository counts as empty. */
export function listFolder(root: string, cwd: string, maxFolders?: Limit): Listing {
  const listing: Listing = { files: [], submodules: [], unreadable: [] };
  const isInRepository = repositoryOf(root) !== undefined;
  let folders = 0;
  let isTooLarge = false;

  function walk(folder: string, above: readonly Rules[]): void {
    isTooLarge ||= maxFolders?.isExceededBy(++folders) === true;
    if (isTooLarge) return;
    let entries: Dirent[];
    let stack: Rules[];
    try {
      entries = readdirSync(folder, { withFileTypes: true });
      stack = [...above, ...(entries.some(({ name }) => name.startsWith('.git')) ? rulesIn(folder) : [])];
    } catch (error) {
      listing.unreadable.push({ path: folder, cause: causeOf(error) });
      return;
    }
    if (folder !== root && entries.some(({ name }) => name === '.git')) {
      if (isInRepository) return void listing.submodules.push(folder);
      if (addFromGit(folder, listing)) return;
    }
    for (const entry of entries) {
      const path = pathIn(folder, entry.name);
      if (entry.isFile() && isWanted(path) && !isGitIgnored(path, false, stack)) listing.files.push(path);
      if (entry.isDirectory() && !NEVER_WALKED.has(entry.name) && !isGitIgnored(path, true, stack))
        walk(path, stack);
    }
  }

  if (!isInRepository || !addFromGit(root, listing)) walk(root, rulesAbove(root, cwd));
  return { ...listing, files: isTooLarge ? [] : listing.files.sort(compareText) };
}
