import { editedByDiff } from '../edit/text-diff.js';
import type { SourceFile } from '../files/read.js';
import type { Skipped } from '../files/skipping.js';
import type { Outcome } from '../sites/revision.js';
import type { Failure } from '../support/failure.js';
import { lazily } from '../support/lookup.js';
import { compareText } from '../support/paths.js';
import type { Span } from '../syntax/ast.js';
import { Lines } from '../syntax/positions.js';
import { GRADES, isRisk } from '../verdict/reasons.js';
import { mergedNotices } from './remarks.js';
import type { Report, Site, Summary } from './types.js';

/** What became of one file. */
export interface FileResult {
  file: SourceFile;
  text: string;
  /** The text that the project's tools have read, where a test command has since formatted it, or `--remember` added comments. */
  checkedText?: string;
  outcomes: Outcome[];
  /** Where a span of the old text is in the new. Absent once a formatter has moved things. */
  locate?: (span: Span) => Span;
}

export const isChanged = ({ file, text }: FileResult): boolean => text !== file.text;

/** Where each span of the old text is in the new. */
export function locatorOf({ file, text, locate }: FileResult): (span: Span) => Span {
  const edited = lazily(() => editedByDiff(file.text, text));
  return locate ?? ((span) => edited().toNew(span));
}

export function siteOf(
  { transform, status, findings, isExact, whyNotExact, span, after }: Outcome,
  file: SourceFile,
  lines: Lines,
): Site {
  // A refusal comes first: no flag would help while it stands.
  const ordered = findings.toSorted(
    (a, b) =>
      Number(isRisk(a.reason)) - Number(isRisk(b.reason)) || Number(!a.mayBeBug) - Number(!b.mayBeBug),
  );
  const firstOfEach = ordered.filter(
    ({ reason }, index) => ordered.findIndex((other) => other.reason === reason) === index,
  );
  const message =
    firstOfEach.map((finding) => finding.message).join(' ') || GRADES[isExact ? 'exact' : 'typed'];
  return {
    file: file.name,
    ...lines.positionAt(span.start),
    transform,
    status,
    reasons: firstOfEach.map(({ reason }) => reason),
    message: whyNotExact ? `${message} ${whyNotExact}` : message,
    before: file.text.slice(span.start, span.end),
    after,
    ...(isExact && status === 'rewritten' && { exact: true }),
    ...(findings.some(({ mayBeBug }) => mayBeBug) && { mayBeBug: true }),
  };
}

/** Undefined for a site that is kept, or that rests on another risk. */
export function gradeOf({ status, reasons, exact }: Site): 'exact' | 'typed' | 'untyped' | undefined {
  if (status === 'kept') return undefined;
  if (reasons.length === 0) return exact ? 'exact' : 'typed';
  return reasons.join() === 'untyped' ? 'untyped' : undefined;
}

export function buildReport(
  results: readonly FileResult[],
  { failures, notices }: { failures: readonly Failure[]; notices: Iterable<string> },
  skipped: Skipped[],
  run: Pick<Summary, 'verified' | 'checkedBy' | 'bundledCompilers' | 'written'>,
): Report {
  const sites = results.flatMap(({ file, outcomes }) => {
    const lines = new Lines(outcomes.length > 0 ? file.text : '');
    return outcomes.map((outcome) => siteOf(outcome, file, lines));
  });
  const rewritten = sites.filter(({ status }) => status === 'rewritten');
  return {
    version: 1,
    sites,
    failures: failures.toSorted((a, b) => compareText(a.file, b.file)),
    skipped,
    notices: mergedNotices([...notices]),
    summary: {
      files: results.length,
      changedFiles: results.filter(isChanged).length,
      rewritten: rewritten.length,
      proved: rewritten.filter(({ reasons }) => reasons.length === 0).length,
      exact: rewritten.filter(({ exact }) => exact).length,
      kept: sites.length - rewritten.length,
      skippedFiles: skipped.length,
      ...run,
    },
  };
}

/** All that a run gives. */
export interface Migration {
  report: Report;
  results: FileResult[];
  /** The other files that change with them, such as eslint-suppressions.json. */
  companions: FileResult[];
}
