// The second check is told nothing about a rewrite but its text: which stretch of the file is replaced, and by what.
import { contains } from '../syntax/ast.js';
import type { Span } from '../syntax/ast.js';
import { firstIndex } from '../syntax/positions.js';

/** A stretch of the old text, and the text that takes its place. */
export interface TextChange extends Span {
  text: string;
}

export function applyChanges(old: string, changes: readonly TextChange[]): string {
  const parts = changes.map(
    ({ start, text }, index) => old.slice(changes[index - 1]?.end ?? 0, start) + text,
  );
  return parts.join('') + old.slice(changes.at(-1)?.end ?? 0);
}

/** Where each change lies in the new text. The changes are in order, and do not overlap. */
export function spansAfter(changes: readonly TextChange[]): Span[] {
  let shift = 0;
  return changes.map(({ start, end, text }) => {
    const span = { start: start + shift, end: start + shift + text.length };
    shift += text.length - (end - start);
    return span;
  });
}

/** The index of the first of some spans, which are in order, that ends after an offset. */
export const firstEndingAfter = (spans: readonly Span[], offset: number): number =>
  firstIndex(spans, ({ end }) => end > offset);

export function isWithinAny(spans: readonly Span[], inner: Span): boolean {
  const span = spans[firstEndingAfter(spans, inner.start)];
  return span !== undefined && contains(span, inner);
}
