/** The index of the first item that is past the point sought, in a sorted list. */
export function firstIndex<Item>(items: readonly Item[], isPast: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(items[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Both start at 1. */
export interface Position {
  line: number;
  column: number;
}

export class Lines {
  private readonly starts: number[] = [0];

  constructor(private readonly text: string) {
    // Each line break becomes one that ends in \n and is as long as before.
    const plain = text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text;
    for (let at = plain.indexOf('\n'); at >= 0; at = plain.indexOf('\n', at + 1)) this.starts.push(at + 1);
  }

  positionAt(offset: number): Position {
    const line = firstIndex(this.starts, (start) => start > offset);
    return { line, column: offset - this.startOf(line) + 1 };
  }

  /** Past the last line, this is the end of the text. */
  startOf(line: number): number {
    return this.starts[Math.max(line, 1) - 1] ?? this.text.length;
  }
}

/** The white space that opens the line on which the offset lies. */
export function indentAt(text: string, offset: number): string {
  const indent = /[ \t]*/y;
  indent.lastIndex = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  return indent.exec(text)?.[0] ?? '';
}

/** The offset of the next token, past white space and comments. */
export function skipTrivia(text: string, offset: number): number {
  const trivia = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
  trivia.lastIndex = offset;
  return offset + (trivia.exec(text)?.[0].length ?? 0);
}

/** @param spans In order, and without overlaps. */
export const isInAny = (spans: readonly { start: number; end: number }[], offset: number): boolean =>
  (spans[firstIndex(spans, ({ end }) => end > offset)]?.start ?? Infinity) <= offset;
