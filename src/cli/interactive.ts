import { createInterface } from 'node:readline';
import type { Colors } from 'picocolors/types';
import { lineDiff, paintLines, printable } from '../report/diff.js';
import type { Offer, Reviewer } from '../sites/review.js';
import { UsageError } from '../support/errors.js';
import { Lines } from '../syntax/positions.js';
import { GRADES } from '../verdict/reasons.js';
import { KEYS, ReviewSession } from './review-session.js';
import type { Key, Progress } from './review-session.js';
import { colorsFor } from './terminal.js';

const CONTEXT = 3;
const INTERRUPTED = 130;
const HELP = [
  ...Object.entries(KEYS).map(([key, effect]) => `${key} - ${effect}\n`),
  'Ctrl-C - quit, and write nothing\n',
].join('');

function show(
  { file, line, transform, text, span, replacement, guards, isExact, risks }: Offer,
  { number, total, alike }: Progress,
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
    `\n${colors.bold(printable(`${file}:${line}`))}  ${colors.cyan(transform)}  site ${number} of ${total}${alike > 0 ? `, and ${alike} more like it` : ''}\n`,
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

  const session = new ReviewSession(async (offer, progress) => {
    output.write(show(offer, progress, colors));
    for (;;) {
      const awaited = nextAnswer();
      output.write(colors.bold(colors.blue(`Rewrite this site [${Object.keys(KEYS).join()},?]? `)));
      const answer = await awaited;
      const key = answer.done ? 'q' : answer.value.trim().toLowerCase().charAt(0);
      if (key in KEYS) return key as Key;
      output.write(HELP);
    }
  });
  return { review: (offers) => session.review(offers), close: () => reader.close() };
}
