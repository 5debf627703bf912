import { closest, endOf, parentOf, siblingsOf, spanOf, startOf } from '../syntax/ast.js';
import type { Node, NodeOf, Span } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { firstIndex, skipTrivia } from '../syntax/positions.js';
import { render } from './edited-text.js';
import type { Edit, Piece } from './edited-text.js';
import { movedTo } from './indentation.js';
import { commentsMovedUp } from './moved-comments.js';
import { needsParentheses, parenthesised, startsAmbiguously } from './precedence.js';
import type { Shape } from './precedence.js';
import { continuesALine } from './statement-ends.js';
import { LINE_WIDTH, widthOf, wrapped } from './wrapping.js';

/** New code in its place. */
export interface Replacement {
  /** The node at which the old code starts, for questions about its surroundings. */
  node: Node;
  /** The old and the new code, as a report shows them. */
  span: Span;
  code: string;
  /** The same, with the parentheses, spaces and semicolons that the surroundings need. */
  edit: Edit;
}

const WORD = /[\p{ID_Continue}$]/u;

/** What comes before a statement that starts at the offset. Undefined if none starts there, and null if it is the first. */
function statementBefore(node: Node, offset: number): Node | null | undefined {
  const statement = siblingsOf(node)
    ? node
    : closest(node, (ancestor) => ancestor.type.endsWith('Statement'));
  const siblings = statement && startOf(statement) === offset ? siblingsOf(statement) : undefined;
  if (!siblings) return undefined;
  const index = firstIndex(siblings, (sibling) => startOf(sibling) >= offset);
  const block = parentOf(statement as Node);
  return (
    siblings[index - 1] ?? (block && 'directives' in block ? block.directives.at(-1) : undefined) ?? null
  );
}

/** Nothing can follow `() => {}` or `a++`, so they end a statement before a line that would continue `(() => {})`. */
function runsOn(node: Node, { end }: Span, { text }: Module): boolean {
  const isStatement = ({ type }: Node): boolean => /(Statement|Declaration)$|^Class\w*Property$/.test(type);
  const statement = isStatement(node) ? undefined : closest(node, isStatement);
  return statement !== undefined && endOf(statement) === end && continuesALine(text, end);
}

/** Keeps the new code from fusing with its neighbours: `return(a||{}).b`, or a line with no semicolon. */
function separated(node: Node, span: Span, pieces: Piece[], module: Module): Edit {
  const { text } = module;
  const code = render(text, pieces);
  const fuses = (left = '', right = ''): boolean => WORD.test(left) && WORD.test(right);
  let lead = fuses(text[span.start - 1], code[0]) ? ' ' : '';
  let { start } = span;
  const continues = continuesALine(code);
  const previous = continues || text[start - 1] === ';' ? statementBefore(node, start) : undefined;
  if (continues) {
    if (previous && previous.type !== 'FunctionDeclaration' && text[endOf(previous) - 1] !== ';') lead = ';';
  } else if (previous?.type === 'EmptyStatement' && continuesALine(text, start)) {
    // It was there for the bracket alone. One that ends the statement above is that statement's.
    start--;
  }
  const space = fuses(code.at(-1), text[span.end]) ? ' ' : '';
  const trail = runsOn(node, span, module) ? ';' : space;
  return { start, end: span.end, pieces: [lead, ...wrapped(node, span, pieces, module), trail] };
}

/** Replaces a span inside an expression, where precedence is not in question. */
export function replacePart(node: Node, span: Span, pieces: Piece[], module: Module): Replacement {
  return { node, span, code: render(module.text, pieces), edit: separated(node, span, pieces, module) };
}

function canDrop(parentheses: Node, node: Node, module: Module): boolean {
  const comments = (start: number, end: number): number => module.commentsIn({ start, end }).length;
  const isJsdocCast = /\*\/\s*$/.test(
    module.text.slice(Math.max(0, startOf(parentheses) - 8), startOf(parentheses)),
  );
  return (
    !isJsdocCast &&
    comments(startOf(parentheses), startOf(node)) + comments(endOf(node), endOf(parentheses)) === 0
  );
}

/** The old code may have had a line of its own, after `=` or inside `if (`, that the new is too short to need. */
function joinedLines(slot: Node, pieces: Piece[], { text }: Module): { span: Span; pieces: Piece[] } {
  const span = spanOf(slot);
  const parent = parentOf(slot);
  const from = Math.max(0, span.start - 2 * LINE_WIDTH);
  const [, head, gap = ''] = /(?:^|\n)(.*\S)([ \t]*\r?\n[ \t]*)$/.exec(text.slice(from, span.start)) ?? [];
  if (!head || !parent || /\/[/*]/.test(head)) return { span, pieces };
  const isTest = (parent.type === 'IfStatement' || parent.type === 'WhileStatement') && head.endsWith('(');
  const isValue =
    /^(VariableDeclarator|(Assignment|ArrowFunction)Expression|(Object|Class)Property)$/.test(parent.type) &&
    /[=>:]$/.test(head);
  const [, closing = '', tail = ''] =
    (isTest ? /^(\s*)(\).*)/ : /^()(.*)/).exec(text.slice(span.end, span.end + 2 * LINE_WIDTH)) ?? [];
  const joined = isTest ? pieces : [' ', ...pieces];
  const line = head + render(text, joined) + tail;
  const fits = (isValue || (isTest && tail)) && !line.includes('\n') && widthOf(line) <= LINE_WIDTH;
  return fits
    ? { span: { start: span.start - gap.length, end: span.end + closing.length }, pieces: joined }
    : { span, pieces };
}

/** Replaces an expression, adding the parentheses that the new code needs and dropping spare ones. */
export function replaceExpression(node: Node, pieces: Piece[], shape: Shape, module: Module): Replacement {
  const code = render(module.text, pieces);
  const parent = parentOf(node);
  let slot = node;
  if (parent?.type === 'ParenthesizedExpression') {
    const inBranch = shape === 'nullish' && parentOf(parent)?.type === 'ConditionalExpression';
    // Parentheses that give several lines a layout stay with them.
    const laysOut = code.includes('\n') && module.text.slice(startOf(parent), startOf(node)).includes('\n');
    const isSpare = shape !== 'assignment' && !inBranch && !laysOut && !needsParentheses(shape, parent);
    if (isSpare && !startsAmbiguously(code) && canDrop(parent, node, module)) slot = parent;
  } else if (needsParentheses(shape, node)) {
    pieces = parenthesised(pieces);
  }
  const joined = joinedLines(slot, pieces, module);
  return { node, span: spanOf(node), code, edit: separated(node, joined.span, joined.pieces, module) };
}

/** The end of a statement as written, with a semicolon added if the next code would run into it. */
export function terminator(last: Node, expression: Node, replacedEnd: number, module: Module): Piece[] {
  const { text } = module;
  if (text[endOf(last) - 1] === ';') return [{ start: endOf(expression), end: endOf(last) }];
  const next = skipTrivia(text, replacedEnd);
  const isOnSameLine = !text.slice(replacedEnd, next).includes('\n');
  const following = text[next] ?? '}';
  return following !== '}' && (isOnSameLine || continuesALine(text, next)) ? [';'] : [];
}

/** Replaces an `if` that has one statement and no `else` by a new form of that statement's expression. */
export function replaceIf(
  node: NodeOf<'IfStatement'>,
  body: NodeOf<'ExpressionStatement'>,
  pieces: Piece[],
  module: Module,
): Replacement {
  const parent = parentOf(node);
  const block = node.consequent;
  // `else if (a) { a.run(); }` keeps its braces, like the branches before it.
  if (parent?.type === 'IfStatement' && parent.alternate === node && block !== body) {
    const before = { start: startOf(block), end: startOf(body.expression) };
    const after = { start: endOf(body.expression), end: endOf(block) };
    return replacePart(node, spanOf(node), [before, ...pieces, after], module);
  }
  const end = terminator(body, body.expression, endOf(node), module);
  return replacePart(
    node,
    spanOf(node),
    [...commentsMovedUp(node, body, module), ...movedTo(node, body.expression, module, pieces), ...end],
    module,
  );
}
