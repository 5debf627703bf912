// `--explain`: a list to work from. The likely bugs, the rewrites to read, the kept sites by reason, and the skipped files.
import type { Colors } from 'picocolors/types';
import { groupBy } from '../support/group-by.js';
import { Lines } from '../syntax/positions.js';
import { HEADLINES } from '../verdict/reasons.js';
import type { Reason } from '../verdict/reasons.js';
import { ownPartOf } from '../verdict/wording.js';
import { locatorOf, siteOf } from './build.js';
import type { Migration } from './build.js';
import { printable } from './diff.js';
import { remedyOf } from './summary.js';
import type { Site } from './types.js';

/** What all the sites with a risk have in common. Any other reason has the whole story in its messages. */
const COMMON_SENTENCES: Partial<Record<Reason, string>> = {
  untyped:
    "?. and ?? treat 0, '' and false as present, and ?. turns null into undefined. Nothing shows that such a value arrives, and nothing rules it out.",
  result:
    'Where the old code gives null, false or the like, ?. gives undefined, and the code around it can tell.',
  falsy: "The old code stops at 0, '' or false, or replaces it. ?. would go on, and ?? would not replace it.",
  default:
    "The value may be 0, '' or false, which ?? would not replace. The default suggests that it never is.",
  null: '?? gives the default for both null and undefined, and the old code does not.',
  compare: 'In a?.b === c, a missing a matches if c is undefined, and c is read even then.',
};

const MAX_CODE = 70;

/** Each site at its place in the file as it now is on disk. */
function sitesOnDisk({ results, report }: Migration): Site[] {
  if (!report.summary.written) return report.sites;
  return results.flatMap((result) => {
    const locate = locatorOf(result);
    const oldLines = new Lines(result.file.text);
    const newLines = new Lines(result.text);
    return result.outcomes.map((outcome) => {
      const site = siteOf(outcome, result.file, oldLines);
      const before = site.status === 'rewritten' ? site.after : site.before;
      return { ...site, before, ...newLines.positionAt(locate(outcome.span).start) };
    });
  });
}

function lineOf({ file, line, column, before }: Site, detail: string, colors: Colors): string {
  const code = before.slice(0, 1000).replace(/\s+/g, ' ');
  const shown = code.length > MAX_CODE ? `${code.slice(0, MAX_CODE - 1)}…` : code;
  return `  ${colors.bold(printable(`${file}:${line}:${column}`))}  ${printable(shown)}  ${colors.dim(printable(detail))}`.trimEnd();
}

/** @param sites All with the same reasons. */
function sectionOf(title: string, sites: readonly Site[], colors: Colors): string[] {
  const [first] = sites;
  if (!first) return [];
  const remedy = first.status === 'kept' ? remedyOf(first) : undefined;
  const common = first.reasons.flatMap((reason) => COMMON_SENTENCES[reason] ?? []);
  const lines = [...groupBy(sites.map((site) => [common.length > 0 ? '' : site.message, site]))].flatMap(
    ([message, own]) =>
      message && own.length > 1
        ? [printable(message), ...own.map((site) => lineOf(site, '', colors))]
        : own.map((site) => lineOf(site, ownPartOf(site.message), colors)),
  );
  return [
    colors.yellow(`${title} (${sites.length})${remedy ? `. ${remedy} takes them` : ''}.`),
    ...common,
    ...lines,
    '',
  ];
}

function byReasons(status: string, sites: readonly Site[], colors: Colors): string[] {
  return [...groupBy(sites.map((site) => [site.reasons.join(', '), site]))]
    .sort(([, a], [, b]) => b.length - a.length)
    .flatMap(([reasons, own]) => {
      const headlines = own[0]?.reasons.map((reason) => HEADLINES[reason]).join('; ');
      return sectionOf(`${status} ${reasons}: ${headlines}`, own, colors);
    });
}

export function explanationOf(migration: Migration, colors: Colors): string {
  const sites = sitesOnDisk(migration);
  const kept = sites.filter(({ status }) => status === 'kept');
  const bugs = kept.filter(({ mayBeBug }) => mayBeBug);
  const risky = sites.filter(({ status, reasons }) => status === 'rewritten' && reasons.length > 0);
  const { skipped } = migration.report;
  return [
    ...(bugs.length > 0
      ? [
          colors.red(`Likely bugs (${bugs.length}).`),
          'The default replaces a 0 or a false that looks meant. If it is, write ?? by hand or with --interactive.',
          ...bugs.map((site) =>
            lineOf(site, /This may be a bug: [^.]*\./.exec(site.message)?.[0] ?? '', colors),
          ),
          '',
        ]
      : []),
    ...byReasons('Rewrites to read, for', risky, colors),
    ...byReasons(
      'Kept for',
      kept.filter(({ mayBeBug }) => !mayBeBug),
      colors,
    ),
    ...skipped.map(({ file, cause }) => `${colors.bold(printable(file))}  skipped: ${colors.yellow(cause)}`),
  ]
    .map((line) => `${line}\n`)
    .join('');
}
