import type { Colors } from 'picocolors/types';
import { printable } from './diff.js';
import { remedyOf } from './summary.js';
import type { Report } from './types.js';

/** Each kept site: where it is, its code, and why. */
export function explanationOf({ sites }: Report, colors: Colors): string {
  return sites
    .filter(({ status }) => status === 'kept')
    .map((site) => {
      const code = site.before.replace(/\s+/g, ' ');
      const remedy = remedyOf(site);
      return [
        `${colors.bold(printable(`${site.file}:${site.line}:${site.column}`))}  ${printable(code.length > 160 ? `${code.slice(0, 159)}…` : code)}`,
        `  ${colors.yellow(site.reasons.join(', '))}: ${printable(site.message)}${remedy ? colors.dim(` (${remedy})`) : ''}\n`,
      ].join('\n');
    })
    .join('');
}
