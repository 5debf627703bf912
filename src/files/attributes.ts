// What .gitattributes marks as generated or vendored. Git is asked. Where it cannot be, the files are read.
import { dirname, join } from 'node:path';
import picomatch from 'picomatch';
import { perPath, textAt } from '../support/lookup.js';
import { nameOf } from '../support/paths.js';
import { attributesFromGit, isRepository, repositoryOf } from './git.js';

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
      const matches = picomatch(glob.replace(/[()|]/g, '\\$&'), {
        dot: true,
        nobrace: true,
        noextglob: true,
        nonegate: true,
      });
      return marks.map(([, unset, mark, value]) => ({
        matches: (path: string): boolean => matches(nameOf(path, folder)),
        mark: mark as Mark,
        isSet: !unset && value !== 'false',
      }));
    },
  );
}

const MARKS = ['generated', 'vendored'] as const;

/** @param paths The files in `root` that will be asked about. */
export function createAttributeReader(
  root: string,
  paths: readonly string[],
): (path: string) => Mark | undefined {
  const attributes = MARKS.flatMap((mark) => [`linguist-${mark}`, `gitlab-${mark}`]);
  const known =
    repositoryOf(root) &&
    attributesFromGit(
      root,
      paths.map((path) => nameOf(path, root)),
      attributes,
    );
  if (known)
    return (path) => MARKS.find((mark) => known.get(nameOf(path, root))?.some((name) => name.endsWith(mark)));
  /** The last rule that matches decides, and a folder's come after those from above it. */
  const rulesAt: (folder: string) => Rule[] = perPath((folder) => {
    const own = rulesOf(join(folder, '.gitattributes'), folder);
    if (isRepository(folder)) return [...own, ...rulesOf(join(folder, '.git/info/attributes'), folder)];
    return dirname(folder) === folder ? own : [...rulesAt(dirname(folder)), ...own];
  });
  return (path) =>
    MARKS.find(
      (mark) => rulesAt(dirname(path)).findLast((rule) => rule.mark === mark && rule.matches(path))?.isSet,
    );
}
