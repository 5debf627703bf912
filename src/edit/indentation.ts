import { endOf, spanOf, startOf } from '../syntax/ast.js';
import type { Node, Span } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { firstIndex, indentAt } from '../syntax/positions.js';
import { isCopy } from './edited-text.js';
import type { Piece } from './edited-text.js';

/** Literals in which a line's indentation is part of the value. */
const literalSpans = (module: Module): Span[] =>
  [...module.nodesOf('TemplateElement'), ...module.nodesOf('StringLiteral')]
    .map(spanOf)
    .sort((a, b) => a.start - b.start);

interface Line {
  start: number;
  indent: number;
  closesBracket: boolean;
}

function continuationLines(node: Node, module: Module): Line[] {
  const lines: Line[] = [];
  for (const match of module.textOf(node).matchAll(/\n([ \t]*)(?=(\S)|$)/g)) {
    const lineBreak = startOf(node) + match.index;
    const literals = module.once(literalSpans);
    const literal = literals[firstIndex(literals, (span) => span.end > lineBreak)];
    if (literal && literal.start <= lineBreak) continue;
    lines.push({
      start: lineBreak + 1,
      indent: match[1]?.length ?? 0,
      closesBracket: '})]'.includes(match[2] ?? ' '),
    });
  }
  return lines;
}

/** The pieces of `node`, shifted left to suit their new place on the line where `site` starts. */
export function movedTo(site: Node, node: Node, module: Module, pieces: Piece[] = [spanOf(node)]): Piece[] {
  const lines = continuationLines(node, module);
  const { text } = module;
  if (lines.length === 0 || !text.slice(startOf(site), startOf(node)).includes('\n')) return pieces;
  const leftmost = lines.reduce((a, b) => (b.indent < a.indent ? b : a));
  const startIndent = indentAt(text, startOf(node)).length;
  // The rest of a flat ternary is no deeper than its first line, and must stay deeper than the statement.
  if (!leftmost.closesBracket && leftmost.indent <= startIndent && node.type === 'ConditionalExpression')
    return pieces;
  const oldIndent = leftmost.closesBracket ? leftmost.indent : Math.min(leftmost.indent, startIndent);
  return shifted(pieces, node, lines, oldIndent - indentAt(text, startOf(site)).length);
}

/** The pieces of a statement that takes the place of one around it. */
export function outdented(pieces: Piece[], node: Node, site: Node, module: Module): Piece[] {
  const [from = 0, to = 0] = [node, site].map(
    (statement) => indentAt(module.text, startOf(statement)).length,
  );
  return shifted(
    pieces,
    node,
    continuationLines(node, module).filter(({ indent }) => indent >= from - to),
    from - to,
  );
}

function shifted(pieces: Piece[], node: Node, lines: readonly Line[], shift: number): Piece[] {
  if (shift <= 0) return pieces;
  return pieces.flatMap((piece): Piece[] => {
    if (!isCopy(piece) || piece.end > endOf(node)) return [piece];
    const parts: Span[] = [];
    let { start } = piece;
    for (const line of lines) {
      if (line.start <= piece.start || line.start + shift > piece.end) continue;
      parts.push({ start, end: line.start });
      start = line.start + shift;
    }
    return [...parts, { start, end: piece.end }];
  });
}
