// The files and lines that a command's output names.
import { resolve } from 'node:path';
import type { SourceFile } from '../files/read.js';
import { perPath } from '../support/lookup.js';
import { normalPath } from '../support/paths.js';
import type { TestRun } from './command.js';

/** `a.ts:3:1`, `a.ts(3,1)` and `a.ts: line 3`, or a name with no line. */
const PLACE =
  /(?<![^\s"'`([])([^\s"'`([]*(?:[([][\w.-]+[)\]][^\s"'`([]*)*\.(?:[cm]?[jt]sx?|vue|svelte))\b(?:(?::|\(|"?[:,]? +line )(\d+))?/g;
/** ESLint prints a file's name on a line of its own, and then `  3:1  error …` for each report. */
const LINE_BELOW_NAME = /^\s+(?:Line )?(\d+):\d+\b/;
const MAX_LINE_LENGTH = 1000;

function filesNamed(name: string, cwd: string, files: readonly SourceFile[]): SourceFile[] {
  const written = normalPath(name.replace(/^file:\/\//, ''));
  const exact = files.filter(({ path }) => path === normalPath(resolve(cwd, written)));
  // A script may have run its tool in another folder, and a name with a space in it is found from that space on.
  const end = written.replace(/^(\.\.?\/)+/, '');
  return exact.length > 0
    ? exact
    : files.filter(({ path }) => path.endsWith(`/${end}`) || path.endsWith(` ${end}`));
}

/** For each of the files that the output names, the lines that it names. A name that fits several files has none. */
export function placesNamedBy(
  { output, command }: TestRun,
  files: readonly SourceFile[],
): Map<SourceFile, Set<number>> {
  const places = new Map<SourceFile, Set<number>>();
  const filesFor = perPath((name) => filesNamed(name, command.cwd, files));
  const add = (named: readonly SourceFile[], line: string | undefined): void => {
    for (const file of named) {
      const lines = places.get(file) ?? new Set();
      places.set(file, line && named.length === 1 ? lines.add(Number(line)) : lines);
    }
  };
  let above: SourceFile[] = [];
  for (const text of output.split('\n')) {
    const below = LINE_BELOW_NAME.exec(text)?.[1];
    if (below) add(above, below);
    for (const [, name = '', line] of below ? [] : text.slice(0, MAX_LINE_LENGTH).matchAll(PLACE)) {
      above = filesFor(name);
      add(above, line);
    }
  }
  return places;
}
