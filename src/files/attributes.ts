// What .gitattributes marks as generated or vendored. Read by hand, since it counts outside a repository too.
import { dirname, join } from 'node:path';
import picomatch from 'picomatch';
import { perPath, textAt } from '../support/lookup.js';
import { nameOf } from '../support/paths.js';
import { isRepository } from './git.js';

type Mark = 'generated' | 'vendored';

interface Rule {
  matches: (path: string) => boolean;
  mark: Mark;
  isSet: boolean;
}

function rulesOf(file: string, folder: string): Rule[] {
  return [...textAt(file).matchAll(/^[ \t]*(?:"(.+?)"|([^\s#]\S*))[ \t]+(.*)/gm)].flatMap(
    ([, quoted, bare, attributes = '']) => {
      const pattern = quoted ?? bare ?? '';
      const marks = [
        ...attributes.matchAll(/(?<!\S)([-!]?)(?:linguist|gitlab)-(generated|vendored)(?:=(\S+))?(?!\S)/g),
      ];
      if (marks.length === 0) return [];
      const glob = pattern.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`;
      const matches = picomatch(glob, { dot: true, nobrace: true, noextglob: true, nonegate: true });
      return marks.map(([, unset, mark, value]) => ({
        matches: (path: string): boolean => matches(nameOf(path, folder)),
        mark: mark as Mark,
        isSet: !unset && value !== 'false',
      }));
    },
  );
}

export function createAttributeReader(): (path: string) => Mark | undefined {
  /** The last rule that matches decides, and a folder's come after those from above it. */
  const rulesAt: (folder: string) => Rule[] = perPath((folder) => {
    const own = rulesOf(join(folder, '.gitattributes'), folder);
    if (isRepository(folder)) return [...own, ...rulesOf(join(folder, '.git/info/attributes'), folder)];
    return dirname(folder) === folder ? own : [...rulesAt(dirname(folder)), ...own];
  });
  return (path) =>
    (['generated', 'vendored'] as const).find(
      (mark) => rulesAt(dirname(path)).findLast((rule) => rule.mark === mark && rule.matches(path))?.isSet,
    );
}
