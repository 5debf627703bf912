import type { Colors } from 'picocolors/types';
import { GRADE_HEADLINES, HEADLINES, isRisk } from '../verdict/reasons.js';
import type { Reason } from '../verdict/reasons.js';
import { gradeOf } from './build.js';
import { printable } from './diff.js';
import type { Report, Site, Summary } from './types.js';

export const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

/** How often each key occurs, the most frequent first. */
export function tally<Key extends string>(keys: readonly Key[]): [Key, number][] {
  const counts = new Map<Key, number>();
  for (const key of keys.toSorted()) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a);
}

/** The flag that would convert a kept site, if one would. */
export function remedyOf({ reasons }: Pick<Site, 'reasons'>): string | undefined {
  if (reasons.includes('untyped')) return undefined;
  if (reasons.join() === 'target') return '--target';
  if (reasons.join() === 'lint') return '--no-lint';
  const risks = new Set(reasons.map((reason) => (reason === 'return-type' ? 'result' : reason)));
  return [...risks].every(isRisk) ? `--accept ${[...risks].join(',')}` : undefined;
}

/** How many rewrites have each grade, the best first. Those on other risks than `untyped` come last. */
export function gradeCounts({ sites }: Report): { number: number; grade: string; meaning: string }[] {
  const grades = sites.filter(({ status }) => status === 'rewritten').map(gradeOf);
  return (['exact', 'typed', 'untyped', undefined] as const)
    .map((grade) => ({
      number: grades.filter((other) => other === grade).length,
      grade: grade ?? 'risky',
      meaning: grade ? GRADE_HEADLINES[grade] : 'may differ in a way that you have accepted',
    }))
    .filter(({ number }) => number > 0);
}

export function checksOf({ verified, checkedBy, bundledCompilers }: Summary): string {
  if (!verified) return 'Not compiled (--no-verify).';
  const names = checkedBy.map((name) => (bundledCompilers.includes(name) ? `this tool's own ${name}` : name));
  const tools = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(names);
  return tools ? `No new errors from ${tools}.` : 'No compiler or linter has checked them.';
}

function rewriteLines(report: Report, isExplained: boolean, colors: Colors): string[] {
  const { summary } = report;
  if (summary.rewritten === 0) return [colors.bold(`Nothing to rewrite in ${count(summary.files, 'file')}.`)];
  const toRead = summary.rewritten - summary.proved;
  const files = new Set(report.sites.filter(({ status }) => status === 'rewritten').map(({ file }) => file));
  const which = toRead === 1 ? 'the one that is' : `the ${toRead} that are`;
  return [
    colors.bold(
      `${count(summary.rewritten, 'rewrite')} in ${count(files.size, 'file')}. ${checksOf(summary)}`,
    ),
    ...gradeCounts(report).map(
      ({ number, grade, meaning }) => `${String(number).padStart(5)}  ${grade}: ${meaning}`,
    ),
    ...(toRead > 0
      ? [
          `Read ${which} neither exact nor typed${isExplained ? '' : ' (--explain lists them)'}, or leave them out with --proven-only.`,
        ]
      : []),
  ];
}

function keptLines({ sites, summary }: Report, isExplained: boolean): string[] {
  if (summary.kept === 0) return [];
  const rows = tally(
    sites.filter(({ status }) => status === 'kept').map(({ reasons }) => reasons[0] as Reason),
  );
  const bugs = sites.filter(({ status, mayBeBug }) => status === 'kept' && mayBeBug).length;
  const width = Math.max(...rows.map(([reason]) => HEADLINES[reason].length));
  return [
    `${count(summary.kept, 'site')} kept in the old style, and why${isExplained ? '' : ' (--explain lists them)'}:`,
    ...rows.map(([reason, number]) => {
      const flag = remedyOf({ reasons: [reason] });
      const remedy = reason === 'untyped' ? 'rewritten by default' : flag ? `${flag} takes them` : '';
      return `${String(number).padStart(5)}  ${HEADLINES[reason].padEnd(width)}  ${remedy}`.trimEnd();
    }),
    ...(bugs > 0
      ? [
          `${bugs} of these may be ${bugs > 1 ? 'bugs' : 'a bug'}: || replaces a 0 or a false that looks meant.`,
        ]
      : []),
  ];
}

export function summaryOf(report: Report, isExplained: boolean, colors: Colors): string[] {
  const { skippedFiles } = report.summary;
  const causes = tally(report.skipped.map(({ cause }) => cause)).map(
    ([cause, number]) => `${number} ${cause}`,
  );
  return [
    ...report.notices.map((notice) => `${colors.yellow('Note:')} ${printable(notice)}`),
    ...(skippedFiles > 0
      ? [
          `Skipped ${count(skippedFiles, 'file')} (${causes.join(', ')}). Name a file or its folder to migrate it anyway.`,
        ]
      : []),
    ...rewriteLines(report, isExplained, colors),
    ...keptLines(report, isExplained),
  ];
}
