import { render } from '../edit/edited-text.js';
import type { EditedText } from '../edit/edited-text.js';
import type { Script } from '../files/script.js';
import type { Span } from '../syntax/ast.js';
import { addedOperators } from '../syntax/operators.js';
import type { Operator } from '../syntax/operators.js';
import type { Unreadable } from '../syntax/parsers/parse.js';
import type { Finding } from '../verdict/reasons.js';
import { EMPTY_SCAN } from './scan.js';
import type { Candidate, Scan } from './scan.js';

/** A site's fate. Its spans are in the file as it was before the run. */
export interface Outcome {
  transform: string;
  status: 'rewritten' | 'kept';
  findings: Finding[];
  isExact: boolean;
  whyNotExact?: string;
  span: Span;
  after: string;
  /** Those that the rewrite adds. */
  operators: Operator[];
  /** The edit, where it can be applied to the original file by itself. */
  fix?: Span & { text: string };
}

/** A script after some passes. Each pass makes a new one. */
export interface Revision {
  readonly script: Script;
  readonly text: string;
  readonly scan: Scan;
  /** The edits of each pass. */
  readonly history: readonly EditedText[];
  /** The parts that `scan` covers, from the top down. The sites elsewhere keep their verdicts. */
  readonly touched: readonly Span[];
  readonly rewritten: readonly Outcome[];
  readonly kept: readonly Outcome[];
  /** Those of the kept sites that lie outside what was touched. */
  readonly keptEarlier: readonly Outcome[];
  /** What verification has turned down, by `siteKey`. */
  readonly refused: ReadonlyMap<string, Finding>;
  /** Edits have been made since some of those were tried. */
  readonly hasStaleRefusals: boolean;
  /** Why the script cannot be read. It then has no sites. */
  readonly failure?: Unreadable;
}

export const WHOLE_FILE: Span = { start: 0, end: Infinity };

export const unread = (script: Script): Revision => ({
  script,
  text: script.text,
  scan: EMPTY_SCAN,
  history: [],
  touched: [WHOLE_FILE],
  rewritten: [],
  kept: [],
  keptEarlier: [],
  refused: new Map(),
  hasStaleRefusals: false,
});

/** The compiler cannot read Flow. */
export const isTyped = (revision: Revision): boolean => !revision.scan.isFlow;

/** A span of the current text, in the script before the run. */
export const toFirst = ({ history }: Revision, span: Span): Span =>
  history.reduceRight((current, pass) => pass.toOld(current), span);

/** A span of the current text, in the original file. */
export function toOriginal(revision: Revision, span: Span): Span {
  const { start, end } = toFirst(revision, span);
  const offset = revision.script.block.start;
  return { start: start + offset, end: end + offset };
}

/** A span of the original file, in the current text. */
export function toCurrent({ script: { block }, history }: Revision, { start, end }: Span): Span {
  const inScript = { start: start - block.start, end: end - block.start };
  return history.reduce((current, pass) => pass.toNew(current), inScript);
}

/** The same from pass to pass for as long as the site is the same. */
export function siteKey(revision: Revision, { transform, span, code }: Candidate): string {
  const { start, end } = toOriginal(revision, span);
  return `${transform}:${start}:${end}:${code}`;
}

export function outcomeOf(
  revision: Revision,
  candidate: Candidate,
  status: Outcome['status'],
  findings: Finding[],
): Outcome {
  const { transform, span, code, edit, isExact, whyNotExact } = candidate;
  const place = toOriginal(revision, edit);
  const back = toCurrent(revision, place);
  const standsAlone = back.start === edit.start && back.end === edit.end;
  return {
    transform,
    status,
    findings,
    isExact,
    whyNotExact,
    span: toOriginal(revision, span),
    after: code,
    operators: addedOperators(revision.text.slice(span.start, span.end), code),
    fix: standsAlone ? { ...place, text: render(revision.text, edit.pieces) } : undefined,
  };
}
