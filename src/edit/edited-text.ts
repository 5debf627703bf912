import { contains } from '../syntax/ast.js';
import type { Span } from '../syntax/ast.js';
import { firstIndex } from '../syntax/positions.js';

/** New text, or a stretch of the old text. Keeping them apart lets us follow positions through an edit. */
export type Piece = string | Span;

export interface Edit extends Span {
  pieces: Piece[];
}

export const isCopy = (piece: Piece): piece is Span => typeof piece !== 'string';

export const isKeptBy = ({ pieces }: Edit, span: Span): boolean =>
  pieces.some((piece) => isCopy(piece) && contains(piece, span));

export const render = (text: string, pieces: readonly Piece[]): string =>
  pieces.map((piece) => (isCopy(piece) ? text.slice(piece.start, piece.end) : piece)).join('');

/** The edit as plain text, without a word of which parts are copied. */
export const asTextChange = ({ start, end, pieces }: Edit, text: string): Span & { text: string } => ({
  start,
  end,
  text: render(text, pieces),
});

/** A stretch before and after the edits. */
interface Move {
  before: Span;
  after: Span;
}
interface Change extends Move {
  copies: Move[];
}
type Side = keyof Move;

/** A text with edits applied that do not overlap, and the way between old and new positions. */
export class EditedText {
  readonly text: string;
  private readonly changes: Change[] = [];

  constructor(before: string, edits: readonly Edit[]) {
    let text = '';
    let done = 0;
    for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
      text += before.slice(done, edit.start);
      const start = text.length;
      const copies: Move[] = [];
      for (const piece of edit.pieces) {
        const pieceStart = text.length;
        text += render(before, [piece]);
        if (isCopy(piece)) copies.push({ before: piece, after: { start: pieceStart, end: text.length } });
      }
      this.changes.push({ before: edit, after: { start, end: text.length }, copies });
      done = edit.end;
    }
    this.text = text + before.slice(done);
  }

  toOld(span: Span): Span {
    return this.map(span, 'after', 'before');
  }

  toNew(span: Span): Span {
    return this.map(span, 'before', 'after');
  }

  /** The old span of the edit that a position, before or after the edits, lies in. */
  editAt(offset: number, side: Side): Span | undefined {
    const change = this.changes[firstIndex(this.changes, (other) => other[side].end > offset)];
    return change && change[side].start <= offset ? change.before : undefined;
  }

  /** Whether a stretch of the old text lies in an edit that does not copy it. */
  drops(span: Span): boolean {
    const change = this.changes[firstIndex(this.changes, ({ before }) => before.end > span.start)];
    return (
      !!change && contains(change.before, span) && !change.copies.some(({ before }) => contains(before, span))
    );
  }

  private mapCharacter(offset: number, from: Side, to: Side, span: Span): Span {
    const index = firstIndex(this.changes, (change) => change[from].start > offset) - 1;
    const change = this.changes[index];
    const at = (start: number): Span => ({ start, end: start + 1 });
    if (!change) return at(offset);
    if (offset >= change[from].end) return at(offset - change[from].end + change[to].end);
    // A span that holds the whole edit goes on holding it, wherever the pieces have moved.
    if (contains(span, change[from])) return change[to];
    const copy = change.copies.find((move) => contains(move[from], at(offset)));
    return copy ? at(offset - copy[from].start + copy[to].start) : change[to];
  }

  private map(span: Span, from: Side, to: Side): Span {
    const first = this.mapCharacter(span.start, from, to, span);
    const last = this.mapCharacter(Math.max(span.start, span.end - 1), from, to, span);
    return { start: Math.min(first.start, last.start), end: Math.max(first.end, last.end) };
  }
}
