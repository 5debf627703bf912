import { diffLines, diffWordsWithSpace } from 'diff';
import type { Colors } from 'picocolors/types';
import { encode } from '../files/encoding.js';
import type { FileResult } from './build.js';

const CONTEXT = 3;
const CHUNK_SIZE = 8000;

type Change = Omit<FileResult, 'outcomes'>;

/** A line with its line break, if it has one. */
export interface DiffLine {
  mark: ' ' | '-' | '+';
  text: string;
}

export function lineDiff(before: string, after: string): DiffLine[] {
  return diffLines(before, after).flatMap(({ added, removed, value }) =>
    value.split(/(?<=\n)/).map((text): DiffLine => ({ mark: added ? '+' : removed ? '-' : ' ', text })),
  );
}

/** A line diff takes the square of the number of changes, so a long file is cut where both texts agree. */
function chunksOf({ file, text, locate }: Change): [before: string, after: string][] {
  const chunks: [string, string][] = [];
  let oldStart = 0;
  let newStart = 0;
  for (let cut = file.text.indexOf('\n', CHUNK_SIZE); locate && cut >= 0;) {
    const { start, end } = locate({ start: cut, end: cut + 1 });
    const isShared = end === start + 1 && start >= newStart && text[start] === '\n';
    if (isShared) {
      chunks.push([file.text.slice(oldStart, cut + 1), text.slice(newStart, end)]);
      [oldStart, newStart] = [cut + 1, end];
    }
    cut = file.text.indexOf('\n', cut + (isShared ? CHUNK_SIZE : 1));
  }
  return [...chunks, [file.text.slice(oldStart), text.slice(newStart)]];
}

interface Hunk {
  header: string;
  lines: DiffLine[];
}

function hunksOf(lines: DiffLine[]): Hunk[] {
  const ranges: [start: number, end: number][] = [];
  lines.forEach(({ mark }, index) => {
    if (mark === ' ') return;
    const last = ranges.at(-1);
    if (last && index - CONTEXT <= last[1]) last[1] = index + CONTEXT + 1;
    else ranges.push([Math.max(0, index - CONTEXT), index + CONTEXT + 1]);
  });
  let growth = 0;
  let added = 0;
  return ranges.map(([start, end]) => {
    const own = lines.slice(start, end);
    const [oldCount, newCount] = ['+', '-'].map(
      (absent) => own.filter(({ mark }) => mark !== absent).length,
    ) as [number, number];
    const oldStart = start - added + 1;
    const header = `@@ -${oldStart},${oldCount} +${oldStart + growth},${newCount} @@`;
    added += own.length - oldCount;
    growth += newCount - oldCount;
    return { header, lines: own };
  });
}

/** Quoted as git does where a name needs it. A tab ends a name with spaces, for `patch`. */
function fileHeader(name: string): string {
  const escaped = name.replace(
    /["\\]|(?=\p{ASCII})\p{Cc}/gu,
    (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
  const label = (side: string): string =>
    escaped === name ? `${side}/${name}${name.includes(' ') ? '\t' : ''}` : `"${side}/${escaped}"`;
  return `--- ${label('a')}\n+++ ${label('b')}\n`;
}

/** A patch of the file's own bytes, whatever their encoding, so that applying it equals writing. */
export function patchOf(result: Change): Buffer {
  const { name, encoding } = result.file;
  // In UTF-16 a line break is two bytes, and `patch` sees only one of them.
  const chunks = encoding.charset.startsWith('utf16')
    ? chunksOf({ ...result, locate: undefined })
    : chunksOf(result);
  const lines = chunks.flatMap((pair, index) => {
    const [before = '', after = ''] = pair.map((text) =>
      encode(text, index === 0 ? encoding : { ...encoding, mark: [] }).toString('latin1'),
    );
    return lineDiff(before, after);
  });
  const print = ({ mark, text }: DiffLine): string =>
    mark + text + (text.endsWith('\n') ? '' : '\n\\ No newline at end of file\n');
  const body = hunksOf(lines).map((hunk) => `${hunk.header}\n${hunk.lines.map(print).join('')}`);
  return Buffer.concat([Buffer.from(fileHeader(name)), Buffer.from(body.join(''), 'latin1')]);
}

/** Control characters in a source file must not drive the terminal. */
export const printable = (text: string): string =>
  text.replace(/\r(?=\n|$)/g, '').replace(/(?![\t\n])\p{Cc}/gu, '\uFFFD');

function markWords(removed: string, added: string, colors: Colors): string {
  const words = diffWordsWithSpace(removed, added, { maxEditLength: 500 }) ?? [
    { value: removed, removed: true, added: false },
    { value: added, removed: false, added: true },
  ];
  const side = (
    mark: string,
    own: 'removed' | 'added',
    other: 'removed' | 'added',
    paint: (text: string) => string,
  ): string =>
    words
      .filter((word) => !word[other])
      .map((word) =>
        word[own] ? word.value.replace(/\S(.*\S)?/g, (part) => colors.inverse(part)) : word.value,
      )
      .join('')
      .replace(/(.*)\n/g, (_, line: string) => `${paint(mark + line)}\n`);
  return side('-', 'removed', 'added', colors.red) + side('+', 'added', 'removed', colors.green);
}

/** Lines for a person to read, with the changed words marked. */
export function paintLines(lines: readonly DiffLine[], colors: Colors): string {
  let output = '';
  let pending = { '-': '', '+': '' };
  const flush = (): void => {
    if (pending['-'] || pending['+']) output += markWords(pending['-'], pending['+'], colors);
    pending = { '-': '', '+': '' };
  };
  for (const { mark, text } of lines) {
    const line = `${printable(text.replace(/\n$/, ''))}\n`;
    if (mark !== ' ') {
      pending[mark] += line;
      continue;
    }
    flush();
    output += ` ${line}`;
  }
  flush();
  return output;
}

export function paintedDiffOf(result: FileResult, colors: Colors): string {
  const hunks = hunksOf(chunksOf(result).flatMap(([before, after]) => lineDiff(before, after)));
  const header = fileHeader(result.file.name).replace(/.+/g, (line) => colors.bold(line));
  return (
    header + hunks.map((hunk) => `${colors.cyan(hunk.header)}\n${paintLines(hunk.lines, colors)}`).join('')
  );
}

export const printableLines = (text: string): string => text.split(/\r?\n/).map(printable).join('\n');
