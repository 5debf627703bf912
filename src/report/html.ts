import { GRADE_HEADLINES, HEADLINES } from '../verdict/reasons.js';
import { gradeOf } from './build.js';
import type { Migration } from './build.js';
import { excerptsOf } from './excerpt.js';
import { PAGE_SCRIPT } from './html-script.js';
import { PAGE_STYLE } from './html-style.js';
import { failureLines } from './remarks.js';
import { checksOf, gradeCounts, remedyOf, tally } from './summary.js';
import type { Site } from './types.js';

const escape = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Likely bugs need a reader most, then the rewrites that rest on a risk, and the exact ones least. */
const RANKS = { untyped: 1, typed: 3, exact: 4 };
function rankOf(site: Site): number {
  const grade = gradeOf(site);
  return site.mayBeBug ? -1 : grade ? RANKS[grade] : site.status === 'kept' ? 2 : 0;
}

/** In the summary's words. */
function reasonsOf(site: Site): string[] {
  const grade = gradeOf(site);
  return grade ? [`${grade}: ${GRADE_HEADLINES[grade]}`] : site.reasons.map((reason) => HEADLINES[reason]);
}

function bars(title: string, sites: readonly Site[], keysOf: (site: Site) => string[]): string {
  const totals = tally(sites.flatMap(keysOf));
  const kept = new Map(tally(sites.filter(({ status }) => status === 'kept').flatMap(keysOf)));
  const width = (number: number): string => `width:${((100 * number) / (totals[0]?.[1] ?? 1)).toFixed(1)}%`;
  const rows = totals.map(([key, total]) => {
    const left = kept.get(key) ?? 0;
    const bar = `<i class="rewritten" style="${width(total - left)}"></i><i class="kept" style="${width(left)}"></i>`;
    return `<tr><th scope="row">${escape(key)}</th><td class="bar" aria-hidden="true"><div>${bar}</div></td><td>${total - left}</td><td>${left}</td></tr>`;
  });
  const head = `<tr><th scope="col">${title}</th><td aria-hidden="true"></td><th scope="col"><i class="rewritten"></i>Rewritten</th><th scope="col"><i class="kept"></i>Kept</th></tr>`;
  return `<table><thead>${head}</thead><tbody>${rows.join('')}</tbody></table>`;
}

function select(label: string, values: readonly string[]): string {
  const options = [...new Set(values)].sort().map((value) => `<option>${escape(value)}</option>`);
  return `<label for="${label.toLowerCase()}">${label}</label><select id="${label.toLowerCase()}"><option value="">All</option>${options.join('')}</select>`;
}

/** One page that needs nothing else. Source text reaches it only as JSON, and is shown through textContent. */
export function htmlOf({ report, results }: Migration): string {
  const { sites, summary, failures, notices } = report;
  const excerpts = results.flatMap(excerptsOf);
  const data = sites
    .map((site, index) => ({ ...site, ...excerpts[index] }))
    .sort((a, b) => rankOf(a) - rankOf(b))
    .map((site) => ({
      ...site,
      before: undefined,
      after: undefined,
      isProved: site.reasons.length === 0,
      reasons: reasonsOf(site),
      remedy: site.status === 'kept' ? remedyOf(site) : undefined,
    }));
  const totals: [number, string][] = [
    [summary.rewritten, 'rewritten'],
    ...gradeCounts(report).map(({ number, grade }): [number, string] => [number, grade]),
    [summary.kept, 'kept'],
    [summary.changedFiles, `of ${summary.files} files changed`],
  ];
  const remarks = [...failureLines(failures), ...notices];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>nullish-codemod report</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<main>
<h1>Migration to <code>?.</code> and <code>??</code></h1>
<p class="quiet">${summary.rewritten > 0 ? escape(checksOf(summary)) : ''} ${summary.written ? 'The files were written.' : 'A dry run: nothing was written.'}</p>
<ul class="totals">${totals.map(([number, label]) => `<li><b>${number}</b> ${label}</li>`).join('')}</ul>
${remarks.map((remark) => `<p class="remark">${escape(remark)}</p>`).join('\n')}
<div class="charts">${bars('Transform', sites, ({ transform }) => [transform])}${bars('Reason', sites, reasonsOf)}</div>
<div class="filters" role="search">
${select('Status', ['rewritten', 'kept'])}
${select(
  'Transform',
  sites.map(({ transform }) => transform),
)}
${select('Reason', sites.flatMap(reasonsOf))}
<label for="path">Path</label><input id="path" type="search" placeholder="part of a path">
<span id="count" role="status"></span>
</div>
<noscript>The list of sites needs JavaScript.</noscript>
<div id="sites"></div>
<button id="more" hidden>Show more</button>
</main>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${PAGE_SCRIPT}</script>
</body>
</html>
`;
}
