// `--why path:line`: all that is known about the sites on one line.
import type { Colors } from 'picocolors/types';
import type { Offer } from '../sites/review.js';
import { Lines } from '../syntax/positions.js';
import { quote } from '../verdict/reasons.js';
import { gradeOf, siteOf } from './build.js';
import type { FileResult } from './build.js';
import { printable } from './diff.js';

/** @param offers The sites that touch the line, as each pass saw them. */
export function whyOf(
  { file, outcomes }: FileResult,
  line: number,
  offers: readonly Offer[],
  colors: Colors,
): string {
  const lines = new Lines(file.text);
  const onLine = outcomes.filter(
    ({ span }) => span.start < lines.startOf(line + 1) && lines.startOf(line) < span.end,
  );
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
  return `${accounts.join('\n\n') || `${printable(file.name)}:${line} has no site.`}\n`;
}
