import type { Colors } from 'picocolors/types';
import { printable } from './diff.js';
import { remedyOf } from './summary.js';
import type { Report } from './types.js';

/** Each kept site, the likely bugs first: where it is, its code, and why. Then each skipped file. */
export function explanationOf({ sites, skipped }: Report, colors: Colors): string {
  return sites
    .filter(({ status }) => status === 'kept')
    .sort((a, b) => Number(!a.mayBeBug) - Number(!b.mayBeBug))
    .map((site) => {
      const code = site.before.replace(/\s+/g, ' ');
      const remedy = remedyOf(site);
      return [
        `${colors.bold(printable(`${site.file}:${site.line}:${site.column}`))}  ${printable(code.length > 160 ? `${code.slice(0, 159)}…` : code)}`,
        `  ${colors.yellow(site.reasons.join(', '))}: ${printable(site.message)}${remedy ? colors.dim(` (${remedy})`) : ''}\n`,
      ].join('\n');
    })
    .concat(
      skipped.map(({ file, cause }) => `${colors.bold(printable(file))}  skipped: ${colors.yellow(cause)}\n`),
    )
    .join('');
}
