import { diffWordsWithSpace } from 'diff';
import { Lines } from '../syntax/positions.js';
import type { FileResult } from './build.js';

/** A site among the lines around it. */
export interface Excerpt {
  lead: string;
  /** The old and the new code, word by word. */
  words: [mark: ' ' | '-' | '+', text: string][];
  trail: string;
}

const LINES_AROUND = 2;
const MAX_CHARACTERS_AROUND = 400;

/** One for each site of the file. */
export function excerptsOf({ file: { text }, outcomes }: FileResult): Excerpt[] {
  const lines = new Lines(outcomes.length > 0 ? text : '');
  return outcomes.map(({ span: { start, end }, after }) => {
    const from = Math.max(
      lines.startOf(lines.positionAt(start).line - LINES_AROUND),
      start - MAX_CHARACTERS_AROUND,
    );
    const to = Math.min(
      lines.startOf(lines.positionAt(end).line + LINES_AROUND + 1),
      end + MAX_CHARACTERS_AROUND,
    );
    const before = text.slice(start, end);
    const changes = diffWordsWithSpace(before, after, { maxEditLength: 200 });
    return {
      lead: text.slice(from, start),
      words: changes?.map(({ added, removed, value }) => [added ? '+' : removed ? '-' : ' ', value]) ?? [
        ['-', before],
        ['+', after],
      ],
      trail: text.slice(end, to).trimEnd(),
    };
  });
}
