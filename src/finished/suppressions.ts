// ESLint fails if eslint-suppressions.json lets more errors pass than there are. An edit that mends one lowers the count.
import { applyEdits, modify } from 'jsonc-parser';
import { readSource } from '../files/read.js';
import { isChanged } from '../report/build.js';
import type { FileResult } from '../report/build.js';
import { attempt } from '../support/errors.js';
import { groupBy } from '../support/group-by.js';
import { perPath } from '../support/lookup.js';
import { nameOf, realPath } from '../support/paths.js';
import type { OwnTools } from '../tools/own-tools.js';
import type { Report } from '../tools/tool.js';

/** By file, and then by rule. */
type Counts = Record<string, Record<string, { count: number }> | undefined>;

/** Gives the files that must change along with some results. They have no sites of their own. */
export type Companions = (results: readonly FileResult[]) => FileResult[];

function withLowerCounts(text: string, name: string, reports: readonly Report[]): string {
  const rules = Object.entries(attempt(() => (JSON.parse(text) as Counts)[name]) ?? {});
  const errorsOf = (rule: string): number =>
    reports.filter((report) => report.isError && report.rule === rule).length;
  const set = (current: string, keys: string[], value?: number): string =>
    applyEdits(current, modify(current, keys, value, {}));
  if (rules.length > 0 && rules.every(([rule]) => errorsOf(rule) === 0)) return set(text, [name]);
  return rules
    .filter(([rule, { count }]) => errorsOf(rule) < count)
    .reduce(
      (current, [rule]) =>
        errorsOf(rule) > 0 ? set(current, [name, rule, 'count'], errorsOf(rule)) : set(current, [name, rule]),
      text,
    );
}

export function loweredSuppressions(tools: OwnTools, cwd: string): Companions {
  // Each is read once, before `--test` writes it.
  const read = perPath((path) => attempt(() => readSource(realPath(path), cwd, true)));
  return (results) => {
    const readings = results.filter(isChanged).flatMap(({ file, text, checkedText = text }) =>
      tools.lintersOf(file).flatMap((tool) => {
        const reading = tools.readingOf(tool, file, checkedText);
        if (!tool.suppressions || reading.status !== 'read') return [];
        return [
          [tool.suppressions.path, { name: nameOf(file.path, tool.suppressions.root), ...reading }] as const,
        ];
      }),
    );
    return [...groupBy(readings)]
      .flatMap(([path, own]) => {
        const file = read(path);
        if (typeof file !== 'object') return [];
        return {
          file,
          text: own.reduce((text, { name, reports }) => withLowerCounts(text, name, reports), file.text),
          outcomes: [],
        };
      })
      .filter(isChanged);
  };
}
