import type { SourceFile } from '../files/read.js';
import { inFile } from '../files/script.js';
import { toCurrent } from '../sites/revision.js';
import type { Outcome, Revision } from '../sites/revision.js';
import type { Failure } from '../support/failure.js';
import type { Span } from '../syntax/ast.js';
import type { Unreadable } from '../syntax/parsers/parse.js';
import { Lines } from '../syntax/positions.js';
import type { FileResult } from './build.js';

/** @param start Where the text that failed starts in the file. */
export function failureOf(file: SourceFile, { message, offset }: Unreadable, start = 0): Failure {
  if (offset === undefined) return { file: file.name, message };
  const { line, column } = new Lines(file.text).positionAt(start + offset);
  return { file: file.name, message: `cannot be parsed: line ${line}, column ${column}: ${message}` };
}

/** In the order of the file. The fix of an outermost site takes in those that were made inside it. */
function outcomesOf(revision: Revision): Outcome[] {
  // Of two rewrites of one span, the later was made around the earlier.
  const outcomes = [...revision.rewritten.toReversed(), ...revision.kept];
  outcomes.sort((a, b) => a.span.start - b.span.start || b.span.end - a.span.end);
  let covered = 0;
  return outcomes.map((outcome) => {
    const { status, fix } = outcome;
    if (status === 'kept' || !fix || fix.start < covered) return outcome;
    covered = fix.end;
    const { start, end } = toCurrent(revision, fix);
    return { ...outcome, fix: { ...fix, text: revision.text.slice(start, end) } };
  });
}

export function resultOf(revision: Revision): FileResult {
  const { script } = revision;
  const locate = script.isEmbedded ? undefined : (span: Span): Span => toCurrent(revision, span);
  return { file: script.file, text: inFile(script, revision.text), outcomes: outcomesOf(revision), locate };
}

/** What became of each file that has not failed. Those whose scripts could not be read join the failures. */
export function assemble(
  files: readonly SourceFile[],
  revisions: readonly Revision[],
  failures: Failure[],
): FileResult[] {
  for (const { script, failure } of revisions)
    if (failure !== undefined) failures.push(failureOf(script.file, failure, script.block.start));
  const failed = new Set(failures.map(({ file }) => file));
  const byFile = new Map(revisions.map((revision) => [revision.script.file, revision]));
  return files
    .filter(({ name }) => !failed.has(name))
    .map((file) => {
      const revision = byFile.get(file);
      return revision ? resultOf(revision) : { file, text: file.text, outcomes: [] };
    });
}
