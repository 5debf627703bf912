import type { Gap } from '../checker/outline.js';
import { render } from '../edit/edited-text.js';
import type { EditedText } from '../edit/edited-text.js';
import type { Script } from '../files/script.js';
import type { Transform } from '../patterns/proposal.js';
import type { Span } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import type { Finding } from '../verdict/reasons.js';
import { sealedBodies } from './reach.js';
import { EMPTY_SCAN, scan } from './scan.js';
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
  /** The edit, where it can be applied to the original file by itself. */
  fix?: Span & { text: string };
}

/** A script after some passes. Each pass makes a new one. */
export interface Revision {
  readonly script: Script;
  readonly text: string;
  readonly scan: Scan;
  /** The sealed bodies that no edit so far could reach. */
  readonly intact: readonly Gap[];
  /** The edits of each pass. */
  readonly history: readonly EditedText[];
  /** Where the last pass may have changed a type, from the top down. The other sites keep their verdicts. */
  readonly touched: readonly Span[];
  readonly rewritten: readonly Outcome[];
  readonly kept: readonly Outcome[];
  /** What verification has turned down, by `siteKey`. */
  readonly refused: ReadonlyMap<string, Finding>;
  /** Edits have been made since some of those were tried. */
  readonly hasStaleRefusals: boolean;
  /** Why the script cannot be read. It then has no sites. */
  readonly failure?: unknown;
}

export const WHOLE_FILE: Span = { start: 0, end: Infinity };

export const unread = (script: Script): Revision => ({
  script,
  text: script.text,
  scan: EMPTY_SCAN,
  intact: [],
  history: [],
  touched: [WHOLE_FILE],
  rewritten: [],
  kept: [],
  refused: new Map(),
  hasStaleRefusals: false,
});

export function firstRevision(script: Script, module: Module, transforms: readonly Transform[]): Revision {
  const found = scan(module, transforms);
  const sealed = found.candidates.length > 0 ? sealedBodies(module) : [];
  const intact = sealed.map(({ start, end, stub }) => ({ start, end, stub, origin: start }));
  return { ...unread(script), scan: found, intact };
}

/** The compiler cannot read Flow. */
export const isTyped = (revision: Revision): boolean => !revision.scan.isFlow;

/** A span of the current text, in the script before the run. */
export const toFirst = ({ history }: Revision, span: Span): Span =>
  history.reduceRight((current, pass) => pass.toOld(current), span);

/** A span of the current text, in the original file. */
export function toOriginal(revision: Revision, span: Span): Span {
  const [{ start, end }, offset] = [toFirst(revision, span), revision.script.block.start];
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
  { transform, span, code, edit, isExact, whyNotExact }: Candidate,
  status: Outcome['status'],
  findings: Finding[],
): Outcome {
  const place = toOriginal(revision, edit);
  const back = toCurrent(revision, place);
  const standsAlone = back.start === edit.start && back.end === edit.end;
  const fix = standsAlone ? { ...place, text: render(revision.text, edit.pieces) } : undefined;
  return {
    transform,
    status,
    findings,
    isExact,
    whyNotExact,
    span: toOriginal(revision, span),
    after: code,
    fix,
  };
}
