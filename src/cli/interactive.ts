import { createInterface } from 'node:readline';
import type { Colors } from 'picocolors/types';
import { lineDiff, paintLines, printable } from '../report/diff.js';
import type { Offer, Reviewer } from '../sites/review.js';
import { UsageError } from '../support/errors.js';
import { Lines } from '../syntax/positions.js';
import { GRADES } from '../verdict/reasons.js';
import { colorsFor } from './terminal.js';

const CONTEXT = 3;
const INTERRUPTED = 130;
const HELP = `y - rewrite this site
n - keep it
a - rewrite this site and the rest of the file; a site kept for a risk is still asked about
d - keep this site and the rest of the file
q - quit, and write what was chosen so far
Ctrl-C - quit, and write nothing
`;

function show(
  { file, line, transform, text, span, replacement, guards, isExact, risks }: Offer,
  colors: Colors,
): string {
  const lines = new Lines(text);
  const start = lines.startOf(lines.positionAt(span.start).line - CONTEXT);
  const end = lines.startOf(lines.positionAt(span.end).line + CONTEXT + 1);
  const after = text.slice(start, span.start) + replacement + text.slice(span.end, end);
  const verdict = risks.map(
    ({ reason, message }) => `${colors.yellow(`Could differ (${reason}):`)} ${printable(message)}\n`,
  );
  const grade = isExact ? 'exact' : 'typed';
  return [
    `\n${colors.bold(printable(`${file}:${line}`))}  ${colors.cyan(transform)}\n`,
    paintLines(lineDiff(text.slice(start, end), after), colors),
    ...guards.map(({ name, type }) => printable(`${name} has the type ${type}\n`)),
    ...(verdict.length > 0 ? verdict : [`${colors.green(`${grade}:`)} ${GRADES[grade]}\n`]),
  ].join('');
}

/** Asks on the terminal, a line for each answer, as `git add -p` does. */
export function startReview(): { review: Reviewer; close: () => void } {
  const { stdin: input, stderr: output } = process;
  if (!input.isTTY || !output.isTTY)
    throw new UsageError('--interactive needs a terminal. Use --write or --explain instead.');
  const colors = colorsFor(output);
  // The terminal does the line editing, so Ctrl-C is a real signal wherever the run has got to.
  const reader = createInterface({ input, terminal: false });
  const answers = reader[Symbol.asyncIterator]();
  const interrupt = (): never => {
    output.write('\nInterrupted. Nothing was written.\n');
    process.exit(INTERRUPTED);
  };
  // Only at a prompt is it sure that nothing has been written.
  const nextAnswer = (): Promise<IteratorResult<string>> => {
    process.once('SIGINT', interrupt);
    return answers.next().finally(() => process.off('SIGINT', interrupt));
  };
  const restOfFile = new Map<string, boolean>();
  let hasQuit = false;

  const review: Reviewer = async (offer) => {
    const standing = restOfFile.get(offer.file);
    if (standing === true && !offer.needsConsent) return true;
    if (hasQuit || standing === false) return false;
    output.write(show(offer, colors));
    for (;;) {
      const awaited = nextAnswer();
      output.write(colors.bold(colors.blue('Rewrite this site [y,n,a,d,q,?]? ')));
      const answer = await awaited;
      const key = answer.done ? 'q' : answer.value.trim().toLowerCase()[0];
      if (key === 'a' || key === 'd') restOfFile.set(offer.file, key === 'a');
      hasQuit = key === 'q';
      if (key && 'ynadq'.includes(key)) return key === 'y' || key === 'a';
      output.write(HELP);
    }
  };
  return { review, close: () => reader.close() };
}
