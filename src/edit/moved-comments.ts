import { endOf, siblingsOf, startOf } from '../syntax/ast.js';
import type { Node, NodeOf } from '../syntax/ast.js';
import { commentsBefore, isAboutNext, isDirective } from '../syntax/directives.js';
import type { Module } from '../syntax/module.js';
import type { Comment } from '../syntax/parsers/parse.js';
import { indentAt } from '../syntax/positions.js';
import type { Piece } from './edited-text.js';

/**
 * The comments of an `if` that are plainly about its one statement, to stand above what replaces it: those before
 * the statement, and one at the end of its line. None where any would lose its sense or its target that way.
 */
export function commentsMovedUp(node: NodeOf<'IfStatement'>, body: Node, module: Module): Piece[] {
  const { text } = module;
  const comments = [
    ...module.commentsIn({ start: endOf(node.test), end: startOf(body) }),
    ...module.commentsIn({ start: endOf(body), end: endOf(node) }),
  ];
  if (comments.length === 0) return [];
  const indent = indentAt(text, startOf(node));
  const startsLine = startOf(node) === indent.length || text[startOf(node) - indent.length - 1] === '\n';
  const isPlain = (comment: Comment): boolean =>
    !isDirective(comment) && !text.slice(Math.min(comment.start, endOf(body)), comment.end).includes('\n');
  if (
    !startsLine ||
    !siblingsOf(node) ||
    !comments.every(isPlain) ||
    commentsBefore(startOf(node), module).some(isAboutNext)
  )
    return [];
  const lineBreak = /\r?\n/.exec(text.slice(startOf(node)))?.[0] ?? '\n';
  return comments.flatMap(({ start, end }) => [{ start, end }, lineBreak + indent]);
}
