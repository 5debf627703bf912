// `--why path:line`: all that is known about the sites on one line.
import type { Colors } from 'picocolors/types';
import type { SourceFile } from '../files/read.js';
import { scriptOf } from '../files/script.js';
import { nearMissesOn } from '../sites/near-misses.js';
import type { NearMiss } from '../sites/near-misses.js';
import type { Offer } from '../sites/review.js';
import { overlap } from '../syntax/ast.js';
import type { Span } from '../syntax/ast.js';
import { Lines } from '../syntax/positions.js';
import { quote } from '../verdict/reasons.js';
import { gradeOf, siteOf } from './build.js';
import type { FileResult } from './build.js';
import { printable } from './diff.js';

/** Why the code on a line is no site: the judge's own reasons if it has any, and else what the syntax lacks. */
async function missesOn(line: Span, file: SourceFile, judged: readonly NearMiss[]): Promise<string[]> {
  const script = await scriptOf(file);
  const own = judged.filter(({ span }) => overlap(span, line));
  const misses = own.length > 0 || !script ? own : nearMissesOn(line, script);
  const sentences = misses.map(({ span, why }) => `${quote(file.text.slice(span.start, span.end))}: ${why}.`);
  return sentences.length > 0
    ? [...new Set(sentences)]
    : ['It has no &&, ||, ? : or if, and no call of a helper such as _.get that a chosen transform takes.'];
}

/**
 * @param offers The sites that touch the line, as each pass saw them.
 * @param misses The candidates of the file that the judge took for no site.
 */
export async function whyOf(
  { file, outcomes }: FileResult,
  line: number,
  offers: readonly Offer[],
  misses: readonly NearMiss[],
  colors: Colors,
): Promise<string> {
  const lines = new Lines(file.text);
  const lineSpan = { start: lines.startOf(line), end: lines.startOf(line + 1) };
  const onLine = outcomes.filter(({ span }) => overlap(span, lineSpan));
  if (onLine.length === 0) {
    const reasons = await missesOn(lineSpan, file, misses);
    return `${[`${file.name}:${line} has no site.`, ...reasons].map(printable).join('\n  ')}\n`;
  }
  const accounts = onLine.map((outcome) => {
    const site = siteOf(outcome, file, lines);
    const { guards = [] } =
      offers.find(
        ({ original }) => original.start === outcome.span.start && original.end === outcome.span.end,
      ) ?? {};
    const details = [
      site.message,
      ...guards.map(({ name, type }) => `${name} has the type ${type}`),
      ...outcome.findings
        .flatMap(({ ways }) => ways?.() ?? [])
        .flatMap(([heading, places]) => [`${heading}:`, ...places.map((place) => `  ${place}`)]),
    ];
    return [
      `${colors.bold(printable(`${site.file}:${site.line}:${site.column}`))}  ${printable(`${quote(site.before)} → ${quote(site.after)}`)}`,
      `  ${colors.yellow(`${site.status}: ${gradeOf(site) ?? site.reasons.join(', ')}`)}`,
      ...details.map((detail) => `  ${printable(detail)}`),
    ].join('\n');
  });
  return `${accounts.join('\n\n')}\n`;
}
