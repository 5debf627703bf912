import type { Colors } from 'picocolors/types';
import { HEADLINES, isRisk } from '../verdict/reasons.js';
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

/** How many rewrites have each grade, the best first. */
export function gradeCounts({ sites }: Report): [count: number, grade: string][] {
  const grades = sites.filter(({ status }) => status === 'rewritten').map(gradeOf);
  return (['exact', 'typed', 'untyped', undefined] as const).map((grade) => [
    grades.filter((other) => other === grade).length,
    grade ?? 'on accepted risks',
  ]);
}

export function checksOf({ verified, checkedBy, bundledCompilers }: Summary): string {
  if (!verified) return 'Not compiled (--no-verify).';
  const names = checkedBy.map((name) => (bundledCompilers.includes(name) ? `this tool's own ${name}` : name));
  const tools = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(names);
  return tools ? `No new errors from ${tools}.` : 'No compiler or linter has checked them.';
}

function rewriteLine(report: Report): string {
  const { summary } = report;
  if (summary.rewritten === 0) return `Nothing to rewrite in ${count(summary.files, 'file')}.`;
  const parts = gradeCounts(report).flatMap(([number, grade]) => (number > 0 ? `${number} ${grade}` : []));
  return `${count(summary.rewritten, 'rewrite')} in ${count(summary.changedFiles, 'file')}: ${parts.join(', ')}. ${checksOf(summary)}`;
}

function keptLines({ sites, summary }: Report, isExplained: boolean): string[] {
  if (summary.kept === 0) return [];
  const rows = tally(
    sites.filter(({ status }) => status === 'kept').map(({ reasons }) => reasons[0] as Reason),
  );
  const width = Math.max(...rows.map(([reason]) => HEADLINES[reason].length));
  return [
    `${count(summary.kept, 'site')} kept${isExplained ? '' : ' (--explain lists them)'}:`,
    ...rows.map(([reason, number]) => {
      const remedy = reason === 'untyped' ? 'taken by default' : (remedyOf({ reasons: [reason] }) ?? '');
      return `${String(number).padStart(5)}  ${HEADLINES[reason].padEnd(width)}  ${remedy}`.trimEnd();
    }),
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
    colors.bold(rewriteLine(report)),
    ...keptLines(report, isExplained),
  ];
}
