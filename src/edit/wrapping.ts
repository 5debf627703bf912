// Code that was on several lines stays wrapped where one line would be too long.
import { parentOf, startOf } from '../syntax/ast.js';
import type { Node, Span } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { indentAt } from '../syntax/positions.js';
import { render } from './edited-text.js';
import type { Piece } from './edited-text.js';

export const LINE_WIDTH = 80;

export const widthOf = (line: string): number => line.trimEnd().replaceAll('\t', '    ').length;

const widthLimit = ({ text }: Module): number =>
  text.split('\n').reduce((most, line) => Math.max(most, widthOf(line)), LINE_WIDTH);

/** Whether the file breaks before `&&` and `||` more often than after them. */
const leadsWithOperators = ({ text }: Module): boolean =>
  (text.match(/^[ \t]*(&&|\|\||\?\?)/gm)?.length ?? 0) >
  (text.match(/(&&|\|\||\?\?)[ \t]*\r?$/gm)?.length ?? 0);

/** A line break, and the indentation that the old code gave to the rest of an expression. */
function continuation(node: Node, span: Span, isOperand: boolean, { text }: Module): string {
  const old = text.slice(span.start, span.end);
  const lineBreak = old.includes('\r\n') ? '\r\n' : '\n';
  const own = indentAt(text, span.start);
  const isStatement =
    /(Statement|Declaration)$/.test(node.type) || startOf(parentOf(node) ?? node) === span.start;
  const hasOwnLine = text.slice(text.lastIndexOf('\n', span.start) + 1, span.start).trim() === '';
  if (
    isOperand &&
    hasOwnLine &&
    !isStatement &&
    /[=(:>]\s*$/.test(text.slice(Math.max(0, span.start - 200), span.start))
  )
    return lineBreak + own;
  const deeper = Array.from(old.matchAll(/\n([ \t]*)/g), ([, indent = '']) => indent).find(
    (indent) => indent.length > own.length,
  );
  return lineBreak + (deeper ?? own + (own.includes('\t') ? '\t' : '  '));
}

/** The pieces, broken at `??` or else before a `?.` where their line is wider than any in the file. */
export function wrapped(node: Node, span: Span, pieces: readonly Piece[], module: Module): Piece[] {
  const { text } = module;
  const result = [...pieces];
  if (!text.slice(span.start, span.end).includes('\n')) return result;
  const head = text.slice(text.lastIndexOf('\n', span.start) + 1, span.start);
  const tail = text.slice(span.end, text.indexOf('\n', span.end) >>> 0);
  const before = (index: number): string =>
    (head + render(text, result.slice(0, index))).split('\n').at(-1) ?? '';
  const isTooWide = (line: string): boolean =>
    widthOf(line) > LINE_WIDTH && widthOf(line) > module.once(widthLimit);
  const isOnWideLine = (index: number): boolean =>
    isTooWide(before(index) + (render(text, result.slice(index)) + tail).split('\n')[0]);

  const operator = result.lastIndexOf(' ?? ');
  if (operator >= 0 && isOnWideLine(operator)) {
    const gap = continuation(node, span, true, module);
    result[operator] = module.once(leadsWithOperators) ? `${gap}?? ` : ` ??${gap}`;
  }
  // The last link that leaves the first line short enough.
  const link = result.findLastIndex(
    (piece, index) =>
      piece === '?' && before(index).trim() !== '' && isOnWideLine(index) && !isTooWide(before(index)),
  );
  if (link >= 0) result[link] = `${continuation(node, span, false, module)}?`;
  return result;
}
