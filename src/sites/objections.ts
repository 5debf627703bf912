// How a check of the finished text has a file migrated again without some of its sites.
import type { SourceFile } from '../files/read.js';
import type { Finding } from '../verdict/reasons.js';
import type { Outcome } from './revision.js';

/** What names a site from one migration of a file to the next. */
export type SiteName = Pick<Outcome, 'transform' | 'span' | 'operators'>;

/** `a ??= d` and `a = a ?? d` are two rewrites of one site. */
export const keyOfSite = ({ transform, span, operators }: SiteName): string =>
  `${transform}:${span.start}:${span.end}:${operators.includes('??=')}`;

/** Gives the reason against a site, if there is one. */
export type Objection = (file: SourceFile, site: SiteName) => Finding | undefined;

export const eitherObjection =
  (first: Objection | undefined, second: Objection): Objection =>
  (file, site) =>
    first?.(file, site) ?? second(file, site);
