// Whether two texts differ in layout alone.
import { attempt } from '../support/errors.js';
import { withoutParentheses } from './ast.js';
import type { Node } from './ast.js';
import { Module } from './module.js';
import type { Language } from './parsers/parse.js';

/** A literal's `raw` has its quotes. A template's is part of its value, and stands under another field. */
const LAYOUT_FIELDS = new Set(['start', 'end', 'range', 'loc', 'parent', 'extra', 'raw']);

const isNode = (value: unknown): value is Node =>
  typeof value === 'object' && value !== null && 'type' in value;

function contentOf(value: object): [string, unknown][] {
  if (Array.isArray(value))
    return Object.entries((value as (Node | null)[]).filter((item) => item?.type !== 'EmptyStatement'));
  if (!isNode(value)) return Object.entries(value);
  return Object.entries(withoutParentheses(value)).filter(([field]) => !LAYOUT_FIELDS.has(field));
}

function haveSameTree(first: Node, second: Node): boolean {
  const pending: [unknown, unknown][] = [[first, second]];
  for (const [one, other] of pending) {
    if (one === other) continue;
    if (typeof one !== 'object' || typeof other !== 'object' || !one || !other) return false;
    const parts = contentOf(one);
    const others = new Map(contentOf(other));
    if (parts.length !== others.size) return false;
    for (const [field, part] of parts) pending.push([part, others.get(field)]);
  }
  return true;
}

/** They have the same syntax tree and the same comments. False if either does not parse. */
export function isSameCode(first: string, second: string, language: Language): boolean {
  const [one, other] = [first, second].map((text) => attempt(() => new Module(text, language)));
  const commentsOf = ({ comments }: Module): string =>
    comments.map(({ value }) => value.trim().replace(/\s*\n\s*/g, '\n')).join('\0');
  return (
    one !== undefined &&
    other !== undefined &&
    commentsOf(one) === commentsOf(other) &&
    haveSameTree(one.program, other.program)
  );
}
