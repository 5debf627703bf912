// Errors and notes, each cause said once.
import type { Failure } from '../support/failure.js';
import { groupBy } from '../support/group-by.js';

/** Up to this many files with one cause are all named. */
const MAX_NAMED = 3;

export function failureLines(failures: readonly Failure[]): string[] {
  return [...groupBy(failures.map(({ file, message }) => [message, file]))].flatMap(([message, files]) =>
    files.length > MAX_NAMED
      ? `Each of ${files.length} files, from ${files[0]} on, ${message}`
      : `${files.length > 1 ? 'Each of ' : ''}${new Intl.ListFormat('en-GB').format(files)} ${message}`,
  );
}

const CONFIG_NAME = /\S+\.(json|[cm]?js|ya?ml)\b|\S*\.\w+rc\b/;

/** Whether the second note says all that the first does. */
function isCoveredBy(notice: string, other: string): boolean {
  if (/ did not check .*: it is not installed$/.test(notice))
    return other.startsWith('Dependencies are not installed');
  const [, engines] = /^(\S+) allows Node .*, which has no/.exec(notice) ?? [];
  return engines !== undefined && other.includes('need Node 14') && other.split(/,? |\.$/).includes(engines);
}

/** In a monorepo, the same note comes for the config of each package. */
export function mergedNotices(notices: readonly string[]): string[] {
  const own = notices.filter((notice) => !notices.some((other) => isCoveredBy(notice, other)));
  return [...groupBy(own.map((notice) => [notice.replace(CONFIG_NAME, ''), notice])).values()].map(
    ([first = '', ...others]) =>
      others.length > 0 ? `${first} The same goes for ${others.length} more.` : first,
  );
}
