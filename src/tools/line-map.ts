// Which lines of two texts correspond, where a formatter may have moved them.
import { diffLines } from 'diff';
import { firstIndex } from '../syntax/positions.js';
import type { Report } from './tool.js';

/** The first and the last of some lines. */
type Range = [first: number, last: number];

/** For a line of either text: the same line in the old one, or the changed lines there that it belongs with. */
function lineMap(before: string, after: string): Record<'old' | 'new', (line: number) => Range> {
  const blocks: { old: number; new: number; isChanged: boolean }[] = [];
  const next = { old: 1, new: 1 };
  for (const { added, removed, count } of diffLines(before, after)) {
    const isChanged = added || removed;
    if (blocks.at(-1)?.isChanged !== isChanged) blocks.push({ ...next, isChanged });
    if (!added) next.old += count;
    if (!removed) next.new += count;
  }
  const rangeOn =
    (side: 'old' | 'new') =>
    (line: number): Range => {
      const index = firstIndex(blocks, (block) => block[side] > line) - 1;
      const { old = 1, [side]: first = 1, isChanged = false } = blocks[index] ?? {};
      return isChanged
        ? [old, Math.max(old, (blocks[index + 1] ?? next).old - 1)]
        : [old + line - first, old + line - first];
    };
  return { old: rangeOn('old'), new: rangeOn('new') };
}

/** Those that the old text did not have. A report is matched by its rule and its line, or by its stretch of changed lines. */
export function newReports(
  before: string,
  old: readonly Report[],
  after: string,
  reports: readonly Report[],
): Report[] {
  if (old.length === 0) return [...reports];
  const map = lineMap(before, after);
  const keyOf = ({ rule, kind, line }: Report, side: 'old' | 'new'): string =>
    [rule, kind, map[side](line)].join();
  const unmatched = old.map((report) => keyOf(report, 'old'));
  return reports.filter((report) => {
    const index = unmatched.indexOf(keyOf(report, 'new'));
    return index < 0 || unmatched.splice(index, 1).length === 0;
  });
}
