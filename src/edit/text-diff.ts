// The way between the positions of two texts, where a formatter has made the second and no list of edits is at hand.
import { diffLines, diffWordsWithSpace } from 'diff';
import type { Change } from 'diff';
import { EditedText } from './edited-text.js';
import type { Edit } from './edited-text.js';

/** A stretch with more differing words than this counts as one edit. */
const MAX_WORD_EDITS = 2000;

function editsOf(changes: readonly Change[], start: number): Edit[] {
  const edits: Edit[] = [];
  let at = start;
  for (const { value, added, removed } of changes) {
    if ((added || removed) && edits.at(-1)?.end !== at) edits.push({ start: at, end: at, pieces: [] });
    if (!added) at += value.length;
    if (added) edits.at(-1)?.pieces.push(value);
    if (removed) (edits.at(-1) as Edit).end = at;
  }
  return edits;
}

export function editedByDiff(before: string, after: string): EditedText {
  const edits = editsOf(diffLines(before, after), 0).flatMap((lines) => {
    const text = (lines.pieces as string[]).join('');
    const words = diffWordsWithSpace(before.slice(lines.start, lines.end), text, {
      maxEditLength: MAX_WORD_EDITS,
    });
    return words ? editsOf(words, lines.start) : [lines];
  });
  return new EditedText(before, edits);
}
