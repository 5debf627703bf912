// Code that tools find by its spelling. With `?.` or `??=` in it, or in what that is lowered to, they find nothing.
import { quote } from '../verdict/reasons.js';
import type { Finding } from '../verdict/reasons.js';

const SPELLINGS: readonly [pattern: RegExp, reason: string][] = [
  [/(process|import\.meta)\.env(\.[\w$]+|\[['"][\w$]+['"]\])?/, 'Bundlers put the value in the place of'],
  [/(module|import\.meta)\.(hot|webpackHot)(\.\w+\()?/, 'Hot reloading is wired up by looking for'],
  [
    /(require(\.(resolve|context|ensure))?|import\.meta\.(glob|webpackContext))\(/,
    'Bundlers find the modules to bundle by looking for',
  ],
  [/eval\(/, 'Local variables are seen only by a call spelled'],
  [/console\.\w+\(/, 'Release builds strip logging by looking for'],
  [
    /(module\.)?exports(\.[\w$]+|\[['"][\w$]+['"]\])?=(?!=)/,
    'Node and bundlers find the names of a CommonJS module by looking for',
  ],
  [
    /(?:[\w$]+\.)*(?:(?:\$?t|__|n?gettext)\((?=['"`])|\$?formatMessage\(|defineMessages?\()/,
    'Message extractors find the texts to translate by looking for',
  ],
];

const GLOBALS =
  /\b(process|import|module|require|eval|console|exports|t|__|n?gettext|formatMessage|defineMessages?)\b/;

/** Without the spaces and the `!` that a compiler drops. */
const compact = (code: string): string => code.replace(/\s*!?([.([])\s*|\s*(=)/g, '$1$2');

/** Each as a whole name, which may be read from the global object. */
const SEARCHES = SPELLINGS.map(([{ source }, reason]): [RegExp, string] => [
  new RegExp(`(?<![\\w$.])(?:(?:window|globalThis|global|self)\\.)?(${source})`, 'g'),
  reason,
]);

const spelledIn = (code: string, pattern: RegExp): string[] =>
  Array.from(code.matchAll(pattern), ([, spelling = '']) => spelling);

export function spellingFindings(before: string, after: string): Finding[] {
  if (!GLOBALS.test(before)) return [];
  const oldCode = compact(before);
  // `a.b ??= c` is lowered to reads and writes on a temporary for `a`.
  const newCode = compact(after.replace(/\.[\w$]+\s*\?\?=|\[['"][\w$]+['"]\]\s*\?\?=/g, ' ??='));
  return SEARCHES.flatMap(([pattern, reason]) => {
    const kept = spelledIn(newCode, pattern);
    const lost = spelledIn(oldCode, pattern).findLast(
      (spelling) =>
        !kept.some(
          (other) =>
            other === spelling || other.startsWith(`${spelling}.`) || other.startsWith(`${spelling}[`),
        ),
    );
    return lost ? { reason: 'toolchain', message: `${reason} ${quote(lost.replace(/=$/, ' ='))}.` } : [];
  });
}
