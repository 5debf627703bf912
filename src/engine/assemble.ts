import { causeOf } from '../errors.js';
import type { SourceFile } from '../files/read.js';
import type { FileResult } from '../report/build.js';
import type { Failure } from '../report/types.js';
import type { Span } from '../syntax/ast.js';
import { EditedText } from '../syntax/edits.js';
import { ParseError } from '../syntax/parse.js';
import { Lines } from '../syntax/positions.js';
import type { Script } from './script.js';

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

/** Puts a file together again from its scripts. If one of them failed, the whole file stays as it is. */
export function assemble(file: SourceFile, scripts: readonly Script[]): FileResult | Failure {
  const failed = scripts.find(({ failure }) => failure !== undefined);
  if (failed) return failureOf(failed);
  const { text } = new EditedText(
    file.text,
    scripts.map((script) => ({ ...script.block, pieces: [script.text] })),
  );
  const outcomes = scripts.flatMap(({ rewritten, kept }) => [...rewritten, ...kept]);
  outcomes.sort((a, b) => a.span.start - b.span.start || b.span.end - a.span.end);
  const [script] = scripts;
  const locate =
    script && !script.isEmbedded
      ? (span: Span): Span => script.history.reduce((current, pass) => pass.toNew(current), span)
      : undefined;
  return { file, text, outcomes, locate };
}
