import { endOf, forEachChild, startOf } from '../syntax/ast.js';
import type { Node, Span } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { Lines, skipTrivia } from '../syntax/positions.js';

/** As ESLint and oxlint name them, and as Biome does. */
const OUR_RULES =
  /\b(prefer-optional-chain|prefer-nullish-coalescing|useOptionalChain|useNullishCoalescing|nullish-codemod\/exact)\b/g;
const TURNED_OFF =
  /(prefer-(optional-chain|nullish-coalescing)|nullish-codemod\/exact)["']?\s*:\s*\[?\s*["']?(off|0)\b/;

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

/** What a comment does, and to which of our rules. Undefined for rules means to all. */
function directiveIn(comment: string): { action: string; rules?: string[] } | undefined {
  const [, tool, action = '', rest = ''] =
    /^[\s*]*(nullish-codemod-ignore|biome-ignore|(?:es|ox)lint)([\w-]*)([^]*)/.exec(comment) ?? [];
  if (!tool) return undefined;
  // What follows is the reason, which may name any rule.
  const [named = ''] = rest.split(tool === 'biome-ignore' ? ':' : /\s--+\s/);
  const rules = named.trim() === '' ? undefined : Array.from(named.matchAll(OUR_RULES), ([rule]) => rule);
  if (tool === 'nullish-codemod-ignore') return { action: 'here' };
  if (action === '-enable' || action === '-end') return { action: 'end', rules };
  if (!rules?.length) return undefined;
  if (tool === 'biome-ignore') return { action: action.slice(1) || 'next', rules };
  if (action === '') return TURNED_OFF.test(named) ? { action: 'all' } : undefined;
  return { action: action.replace(/^-disable-?/, '') || 'start', rules };
}

/** The stretches that comments put out of bounds: ours, and the linters' for their rules on these operators. */
export function disabledSpans(module: Module): Span[] {
  const { text } = module;
  if (!text.includes('nullish-codemod-ignore') && text.search(OUR_RULES) < 0) return [];
  const lines = new Lines(text);
  const lineAround = (offset: number, step = 0): Span => {
    const line = lines.positionAt(offset).line + step;
    return { start: lines.startOf(line), end: lines.startOf(line + 1) };
  };
  const codeAfter = (end: number): Span => {
    const next = skipTrivia(text, end);
    // A comment in JSX has a brace of its own.
    return text[next] === '}'
      ? lineAround(end, 1)
      : { start: next, end: Math.max(lineAround(next).end, endOfNodeAt(next, module)) };
  };
  const spans: Span[] = [];
  const open = new Map<string, Span>();
  for (const { value, start, end } of module.comments) {
    const { action, rules } = directiveIn(value) ?? {};
    const isAlone = (): boolean => /^\s*\{?$/.test(text.slice(lineAround(start).start, start));
    if (action === 'all') spans.push({ start: 0, end: text.length });
    if (action === 'line' || (action === 'here' && !isAlone())) spans.push(lineAround(start));
    else if (action === 'next' || action === 'here') spans.push(codeAfter(end));
    if (action === 'next-line') spans.push(lineAround(end, 1));
    for (const rule of action === 'start' ? (rules ?? []) : []) {
      if (!open.has(rule)) open.set(rule, { start, end: text.length });
      spans.push(open.get(rule) as Span);
    }
    for (const rule of action === 'end' ? (rules ?? open.keys()) : []) {
      const span = open.get(rule);
      if (span) span.end = start;
      open.delete(rule);
    }
  }
  return spans;
}
