import { EditedText } from '../edit/edited-text.js';
import type { SourceFile } from '../files/read.js';
import { toCurrent } from '../sites/revision.js';
import type { Outcome, Revision } from '../sites/revision.js';
import { causeOf } from '../support/errors.js';
import type { Failure } from '../support/failure.js';
import type { Span } from '../syntax/ast.js';
import { ParseError } from '../syntax/parsers/parse.js';
import { Lines } from '../syntax/positions.js';
import type { FileResult } from './build.js';

function failureOf({ script: { file, block }, failure }: Revision): Failure {
  if (!(failure instanceof ParseError)) {
    return {
      file: file.name,
      message:
        failure instanceof RangeError
          ? 'is nested too deeply to analyse'
          : `cannot be analysed: ${causeOf(failure)}`,
    };
  }
  const { line, column } = new Lines(file.text).positionAt(block.start + failure.offset);
  return { file: file.name, message: `cannot be parsed: line ${line}, column ${column}: ${failure.message}` };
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

/** Puts a file together again from its scripts. If one of them failed, the whole file stays as it is. */
export function assemble(file: SourceFile, revisions: readonly Revision[]): FileResult | Failure {
  const failed = revisions.find(({ failure }) => failure !== undefined);
  if (failed) return failureOf(failed);
  const { text } = new EditedText(
    file.text,
    revisions.map((revision) => ({ ...revision.script.block, pieces: [revision.text] })),
  );
  const [revision] = revisions;
  const locate =
    revision && !revision.script.isEmbedded ? (span: Span): Span => toCurrent(revision, span) : undefined;
  return { file, text, outcomes: revisions.flatMap(outcomesOf), locate };
}
