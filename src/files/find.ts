import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import type { Dirent } from 'node:fs';
import { join, resolve } from 'node:path';
import ignore from 'ignore';
import type { Ignore } from 'ignore';
import picomatch from 'picomatch';
import { causeOf, UsageError } from '../support/errors.js';
import type { Failure } from '../support/failure.js';
import { ancestorsOf } from '../support/lookup.js';
import { compareText, isSourcePath, nameOf, withSlashes } from '../support/paths.js';

export interface Found {
  /** Absolute, with links resolved, so that a file has one name. */
  path: string;
  /** The user named this very file, so it is not skipped for being generated or minified. */
  isNamed: boolean;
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

interface Rules {
  directory: string;
  rules: Ignore;
}

function rulesIn(directory: string): Rules[] {
  return ['.git/info/exclude', '.gitignore']
    .map((name) => join(directory, name))
    .filter((path) => existsSync(path) && statSync(path).isFile())
    .map((path) => ({
      directory,
      rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(readFileSync(path, 'utf8')),
    }));
}

/** The deepest file with a word on the path decides, as in git. */
function isGitIgnored(path: string, isDirectory: boolean, stack: readonly Rules[]): boolean {
  for (const { directory, rules } of stack.toReversed()) {
    const { ignored, unignored } = rules.test(nameOf(path, directory) + (isDirectory ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The rules from above a folder. Those that ignore the folder itself are dropped: the user asked for it. */
function rulesAbove(root: string, cwd: string): Rules[] {
  const ancestors = ancestorsOf(root);
  const repository = ancestors.findIndex((directory) => existsSync(join(directory, '.git')));
  const top = repository >= 0 ? repository : ancestors.indexOf(cwd);
  return ancestors
    .slice(1, top + 1)
    .reverse()
    .flatMap(rulesIn)
    .filter((rules) => !isGitIgnored(root, true, [rules]));
}

/** As in .gitignore, a pattern with no slash in it applies at any depth. */
function excluder(patterns: readonly string[], cwd: string): (path: string) => boolean {
  const globs = patterns.filter(Boolean).flatMap((pattern) => {
    const glob = nameOf(resolve(cwd, pattern), cwd);
    return (/\/./.test(pattern) ? [glob] : [glob, `**/${glob}`]).flatMap((form) => [form, `${form}/**`]);
  });
  const matches = picomatch(globs, { dot: true });
  const isUnder = (name: string): boolean => globs.some((glob) => `${name}/`.startsWith(`${glob}/`));
  return (path) => {
    const name = nameOf(path, cwd);
    return globs.length > 0 && (matches(name) || matches(name.replace(/^(\.\.\/)+/, '')) || isUnder(name));
  };
}

/** The source files that the paths name, in order. A path that exists is never read as a glob. */
export function findFiles(
  paths: readonly string[],
  ignored: readonly string[],
  cwd: string,
  failures: Failure[],
): Found[] {
  const found = new Map<string, Found>();
  const isExcluded = excluder(ignored, cwd);
  const add = (path: string, isNamed: boolean): void => {
    if (isSourcePath(path) && !isExcluded(path) && !found.get(path)?.isNamed)
      found.set(path, { path, isNamed });
  };

  // Links are not followed: what they point to inside the folder is reached by its own name.
  function walk(directory: string, above: readonly Rules[], visit: (path: string) => void): void {
    let entries: Dirent[];
    let stack: Rules[];
    try {
      entries = readdirSync(directory, { withFileTypes: true });
      stack = [...above, ...(entries.some(({ name }) => name.startsWith('.git')) ? rulesIn(directory) : [])];
    } catch (error) {
      failures.push({ file: nameOf(directory, cwd), message: `cannot be read: ${causeOf(error)}` });
      return;
    }
    for (const entry of entries) {
      const path = join(directory, entry.name);
      if (entry.isFile() && isSourcePath(path) && !isGitIgnored(path, false, stack)) visit(path);
      const isWalked = entry.isDirectory() && !NEVER_WALKED.has(entry.name);
      if (isWalked && !isExcluded(path) && !isGitIgnored(path, true, stack)) walk(path, stack, visit);
    }
  }

  for (const given of paths) {
    const { base, glob } = existsSync(resolve(cwd, given))
      ? { base: given, glob: '' }
      : picomatch.scan(withSlashes(given), { unescape: true });
    let root: string;
    try {
      root = realpathSync(resolve(cwd, base));
    } catch (error) {
      throw new UsageError(`${given}: ${causeOf(error)}`);
    }
    if (!statSync(root).isDirectory()) {
      if (statSync(root).isFile()) add(root, true);
      continue;
    }
    const matches = glob ? picomatch([glob, `${glob}/**`], { dot: true }) : (): boolean => true;
    let count = 0;
    walk(root, rulesAbove(root, cwd), (path) => {
      if (!matches(nameOf(path, root))) return;
      count++;
      add(path, false);
    });
    if (glob && count === 0)
      throw new UsageError(`${given}: no such file or folder, and no source file matches it as a glob`);
  }
  return [...found.values()].sort((a, b) => compareText(a.path, b.path));
}
