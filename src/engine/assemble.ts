import { causeOf } from '../errors.js';
import type { SourceFile } from '../files/read.js';
import type { FileResult } from '../report/build.js';
import type { Failure } from '../report/types.js';
import type { Span } from '../syntax/ast.js';
import { EditedText } from '../syntax/edits.js';
import { ParseError } from '../syntax/parse.js';
import { Lines } from '../syntax/positions.js';
import type { Outcome, Script } from './script.js';

function failureOf({ file, block, failure }: Script): Failure {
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
function outcomesOf(script: Script): Outcome[] {
  // Of two rewrites of one span, the later was made around the earlier.
  const outcomes = [...script.rewritten.toReversed(), ...script.kept];
  outcomes.sort((a, b) => a.span.start - b.span.start || b.span.end - a.span.end);
  let covered = 0;
  return outcomes.map((outcome) => {
    const { status, fix } = outcome;
    if (status === 'kept' || !fix || fix.start < covered) return outcome;
    covered = fix.end;
    const { start, end } = script.toCurrent(fix);
    return { ...outcome, fix: { ...fix, text: script.text.slice(start, end) } };
  });
}

/** Puts a file together again from its scripts. If one of them failed, the whole file stays as it is. */
export function assemble(file: SourceFile, scripts: readonly Script[]): FileResult | Failure {
  const failed = scripts.find(({ failure }) => failure !== undefined);
  if (failed) return failureOf(failed);
  const { text } = new EditedText(
    file.text,
    scripts.map((script) => ({ ...script.block, pieces: [script.text] })),
  );
  const [script] = scripts;
  const locate = script && !script.isEmbedded ? (span: Span): Span => script.toCurrent(span) : undefined;
  return { file, text, outcomes: scripts.flatMap(outcomesOf), locate };
}
