// Comments that speak to tools about the code beside them, and so about other code once that moves or goes.
import type { Span } from './ast.js';
import type { Module } from './module.js';
import type { Comment } from './parsers/parse.js';
import { firstIndex, Lines, skipTrivia } from './positions.js';

export interface LineDirective {
  name: string;
  at: number;
  /** The code on its lines. */
  covered: Span;
  /** It counts several lines. */
  isCounted: boolean;
}

const NEXT_LINES = String.raw`@ts-(?:ignore|expect-error)|\$Flow(?:FixMe|ExpectedError)|\w+-disable-next-line|biome-ignore(?= )|deno-lint-ignore(?!-)|(?:[cv]8|node:coverage) ignore next(?: (\d+))?`;
const LINE_DIRECTIVE = new RegExp(
  String.raw`(?:\/\/+|\/\*+)\s*(?:(${NEXT_LINES})|(\w+-disable-line)\b)`,
  'g',
);

/** Found in the text, so that it serves for a whole component, and for what a formatter gives. */
export function lineDirectivesIn(text: string): LineDirective[] {
  const matches = [...text.matchAll(LINE_DIRECTIVE)];
  const lines = new Lines(matches.length > 0 ? text : '');
  return matches.map(({ 1: next, 2: count = '1', 3: own, index }) => {
    if (own)
      return {
        name: own,
        at: index,
        covered: { start: lines.startOf(lines.positionAt(index).line), end: index },
        isCounted: false,
      };
    const start = skipTrivia(text, index);
    const first = Math.max(
      lines.positionAt(start).line,
      lines.positionAt(index).line + (text[start] === '}' ? 1 : 0),
    );
    return {
      name: next ?? '',
      at: index,
      covered: { start: Math.max(start, lines.startOf(first)), end: lines.startOf(first + Number(count)) },
      isCounted: Number(count) > 1,
    };
  });
}

export const isDirective = ({ value }: Comment): boolean =>
  /^[\s*]*([@#$]|(es|ox|ts|deno-)lint\b|(biome|prettier|oxfmt|dprint|nullish-codemod)-ignore|(istanbul|[cv]8|node:coverage) |NOSONAR|noinspection|webpack[A-Z])/.test(
    value,
  );

/** The comments between some code and the code before it, from the nearest up. */
export function commentsBefore(offset: number, module: Module): Comment[] {
  const found: Comment[] = [];
  for (let index = firstIndex(module.comments, ({ start }) => start >= offset) - 1; index >= 0; index--) {
    const comment = module.comments[index] as Comment;
    if (module.text.slice(comment.end, found.at(-1)?.start ?? offset).trim() !== '') break;
    found.push(comment);
  }
  return found;
}

const ABOUT_NEXT = new RegExp(
  String.raw`^[\s*]*(${NEXT_LINES}|istanbul ignore (next|if|else)|prettier-ignore\s*$)`,
);

/** Whether the comment is about the next line or statement alone. */
export const isAboutNext = ({ value }: Comment): boolean => ABOUT_NEXT.test(value);
