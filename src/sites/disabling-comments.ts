import { endOf, forEachChild, startOf } from '../syntax/ast.js';
import type { Node, Span } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { Lines, skipTrivia } from '../syntax/positions.js';

const OUR_RULES = /\bprefer-(optional-chain|nullish-coalescing)\b/g;

/** The end of the statement, member or argument that starts at the offset. */
function endOfNodeAt(offset: number, module: Module): number {
  for (let node: Node | undefined = module.program; node;) {
    let inner: Node | undefined;
    forEachChild(node, (child) => {
      if (startOf(child) <= offset && offset < endOf(child)) inner = child;
    });
    if (inner && startOf(inner) === offset) return endOf(inner);
    node = inner;
  }
  return offset;
}

/** The stretches that comments put out of bounds: ours, and ESLint's for its two rules on these operators. */
export function disabledSpans(module: Module): Span[] {
  if (!module.text.includes('nullish-codemod-ignore') && module.text.search(OUR_RULES) < 0) return [];
  const comments = module.comments.filter(({ value }) =>
    /^[\s*]*(nullish-codemod-ignore|eslint-(dis|en)able)/.test(value),
  );
  const { text } = module;
  const lines = new Lines(text);
  const lineAround = (offset: number, step = 0): Span => {
    const line = lines.positionAt(offset).line + step;
    return { start: lines.startOf(line), end: lines.startOf(line + 1) };
  };
  const spans: Span[] = [];
  const open = new Map<string, Span>();
  for (const { value, start, end } of comments) {
    const directive = /[\w-]+/.exec(value)?.[0];
    const rules = [...value.matchAll(OUR_RULES)].map((match) => match[0]);
    if (directive === 'nullish-codemod-ignore') {
      const ownLine = lineAround(start);
      const next = skipTrivia(text, end);
      // `{` alone before it is a comment in JSX.
      if (!/^\s*\{?$/.test(text.slice(ownLine.start, start))) spans.push(ownLine);
      else if (text[next] === '}') spans.push(lineAround(end, 1));
      else spans.push({ start: next, end: Math.max(lineAround(next).end, endOfNodeAt(next, module)) });
    } else if (directive === 'eslint-enable') {
      for (const rule of value.trim() === directive ? open.keys() : rules) {
        const span = open.get(rule);
        if (span) span.end = start;
        open.delete(rule);
      }
    } else if (directive === 'eslint-disable') {
      for (const rule of rules.filter((name) => !open.has(name))) {
        const span = { start, end: text.length };
        open.set(rule, span);
        spans.push(span);
      }
    } else if (rules.length > 0) {
      spans.push(directive === 'eslint-disable-next-line' ? lineAround(end, 1) : lineAround(start));
    }
  }
  return spans;
}
