// From the paths that the user gives to the files that are the project's own.
import { existsSync, statSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import picomatch from 'picomatch';
import { causeOf, UsageError } from '../support/errors.js';
import type { Failure } from '../support/failure.js';
import { compareText, isInside, isSourcePath, nameOf, normalPath, realPath } from '../support/paths.js';
import { createAttributeReader } from './attributes.js';
import { createOutputTest } from './build-output.js';
import { listFolder } from './list.js';
import { readSource } from './read.js';
import type { SourceFile } from './read.js';
import { causeInName } from './skipping.js';
import type { Skipped } from './skipping.js';

export interface Selection {
  files: SourceFile[];
  skipped: Skipped[];
  failures: Failure[];
}

type Entry = SourceFile | Skipped | Failure;

/** In `app/(admin)/**` they are part of a name. In `(a|b)` and `!(a)` they make a group. */
const withPlainParentheses = (glob: string): string =>
  glob.replace(/(?<![@?+*!\\])\(([^()|]*)\)/g, '\\($1\\)');

/** As in .gitignore, a pattern with no slash in it applies at any depth. */
function excluder(patterns: readonly string[], cwd: string): (path: string) => boolean {
  const globs = patterns.filter(Boolean).flatMap((pattern) => {
    const glob = nameOf(resolve(cwd, pattern), cwd);
    return (/\/./.test(pattern) ? [glob] : [glob, `**/${glob}`]).flatMap((form) => [form, `${form}/**`]);
  });
  const matches = picomatch(globs.map(withPlainParentheses), { dot: true });
  // From packages/a, `packages/*/dist` has no spelling that starts at the working directory.
  const absolute = patterns.filter((pattern) => isAbsolute(pattern)).flatMap((form) => [form, `${form}/**`]);
  const matchesWhole = picomatch(absolute.map(withPlainParentheses), { dot: true });
  const isUnder = (name: string): boolean => globs.some((glob) => `${name}/`.startsWith(`${glob}/`));
  return (path) => {
    if (globs.length === 0) return false;
    const name = nameOf(path, cwd);
    return matches(name) || matches(name.replace(/^(\.\.\/)+/, '')) || isUnder(name) || matchesWhole(path);
  };
}

/** A path that exists is never read as a glob. */
function splitGlob(given: string, cwd: string): { root: string; glob: string } {
  // The folders that exist are no part of the glob, whatever is in their names.
  const parts = normalPath(given).split('/');
  const count =
    parts.findLastIndex((_, index) => existsSync(resolve(cwd, `${parts.slice(0, index + 1).join('/')}/.`))) +
    1;
  const rest = picomatch.scan(parts.slice(count).join('/'), { unescape: true });
  const base = [...parts.slice(0, count), rest.base].join('/');
  const glob = withPlainParentheses(rest.glob);
  try {
    statSync(resolve(cwd, base));
  } catch (error) {
    throw new UsageError(`${given}: ${causeOf(error)}`);
  }
  return { root: realPath(resolve(cwd, base)), glob };
}

function entryFor(path: string, cwd: string, isNamed: boolean): Entry {
  const file = nameOf(path, cwd);
  try {
    const source = readSource(path, cwd, isNamed);
    return typeof source === 'string' ? { file, cause: source } : source;
  } catch (error) {
    return { file, message: `cannot be read: ${causeOf(error)}` };
  }
}

function entriesIn(root: string, isWanted: (path: string) => boolean, cwd: string): Map<string, Entry> {
  const { files, submodules, unreadable } = listFolder(root, cwd);
  const wanted = files.filter(isWanted);
  const markOf = createAttributeReader(root, wanted);
  const isBuilt = createOutputTest(root, files, cwd);
  const entries = new Map<string, Entry>();
  for (const path of wanted) {
    const cause =
      causeInName(nameOf(path, isInside(root, cwd) ? cwd : root)) ??
      markOf(path) ??
      (isBuilt(path) ? 'built' : undefined);
    entries.set(path, cause ? { file: nameOf(path, cwd), cause } : entryFor(path, cwd, false));
  }
  // A folder with nothing else in it was named for the sake of these.
  const isNamed = (entry: Skipped): boolean => root !== cwd || entry.cause === 'built';
  if ([...entries.values()].every((entry) => 'cause' in entry && isNamed(entry))) {
    for (const [path, entry] of entries)
      if ('cause' in entry && entry.cause !== 'minified' && entry.cause !== 'binary')
        entries.set(path, entryFor(path, cwd, true));
  }
  for (const path of submodules.flatMap((folder) => listFolder(folder, cwd).files).filter(isWanted))
    entries.set(path, { file: nameOf(path, cwd), cause: 'submodule' });
  for (const { path, cause } of unreadable)
    entries.set(path, { file: nameOf(path, cwd), message: `cannot be read: ${cause}` });
  return entries;
}

/** Reads the source files that the paths name, in order. */
export function selectFiles(paths: readonly string[], ignored: readonly string[], cwd: string): Selection {
  const isExcluded = excluder(ignored, cwd);
  const entries = new Map<string, Entry>();
  for (const given of paths) {
    const { root, glob } = splitGlob(given, cwd);
    if (!statSync(root).isDirectory()) {
      if (statSync(root).isFile() && isSourcePath(root.toLowerCase()) && !isExcluded(root))
        entries.set(root, entryFor(root, cwd, true));
      continue;
    }
    const matches = glob ? picomatch([glob, `${glob}/**`], { dot: true }) : undefined;
    let count = 0;
    const isWanted = (path: string): boolean => {
      if (!isSourcePath(path) || (matches && !matches(nameOf(path, root)))) return false;
      count++;
      return !isExcluded(path);
    };
    for (const [path, entry] of entriesIn(root, isWanted, cwd))
      if (!(entries.has(path) && 'cause' in entry) && !isExcluded(path)) entries.set(path, entry);
    if (glob && count === 0)
      throw new UsageError(`${given}: no such file or folder, and no source file matches it as a glob`);
  }
  const sorted = [...entries].sort(([a], [b]) => compareText(a, b)).map(([, entry]) => entry);
  if (sorted.every((entry) => 'cause' in entry)) {
    const others =
      sorted.length > 0
        ? `, other than skipped ones (${[...new Set(sorted.map(({ cause }) => cause))].join(', ')})`
        : '';
    // No full stop: after the path `.` it would read as `..`.
    throw new UsageError(`No JavaScript or TypeScript source files in ${paths.join(', ')}${others}`);
  }
  return {
    files: sorted.filter((entry) => 'text' in entry),
    skipped: sorted.filter((entry) => 'cause' in entry),
    failures: sorted.filter((entry) => 'message' in entry),
  };
}
