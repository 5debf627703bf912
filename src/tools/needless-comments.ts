// Takes out the comments that turn off a rule which no longer has anything to say.
import { EditedText } from '../edit/edited-text.js';
import type { Edit } from '../edit/edited-text.js';
import { groupBy } from '../support/group-by.js';
import { Lines } from '../syntax/positions.js';
import type { Report } from './tool.js';

const COMMENT =
  /\{?\/\*\s*(?:\w+-(?:dis|en)able|biome-ignore)[^]*?\*\/\}?|\/\/\s*(?:\w+-disable|biome-ignore).*/g;

/** In `// eslint-disable-next-line no-eval, no-void`, one of the two rules may still be needed. */
function withoutRules(comment: string, reports: readonly Report[]): string | undefined {
  const [, head = '', list = ''] = /^(.*?able[\w-]*\s+)([\w@/-]+(?:\s*,\s*[\w@/-]+)+)/.exec(comment) ?? [];
  const needless = reports.flatMap(
    ({ message }) => /reported from (.*)\)/.exec(message)?.[1]?.match(/[\w@/-]+/g) ?? list.split(/\s*,\s*/),
  );
  const left = list.split(/\s*,\s*/).filter((rule) => rule && !needless.includes(rule));
  return left.length > 0 ? head + left.join(', ') + comment.slice(head.length + list.length) : undefined;
}

export function withoutNeedlessComments(text: string, reports: readonly Report[]): string {
  const lines = new Lines(text);
  const byLine = groupBy(reports.map((report) => [report.line, report]));
  const edits = [...text.matchAll(COMMENT)].flatMap(({ 0: found, index }): Edit[] => {
    // The braces are its own only in JSX, where it has both.
    const isBraced = found.startsWith('{') && found.endsWith('}');
    const comment = isBraced || found.startsWith('//') ? found : found.replace(/^\{|\}$/g, '');
    const start = index + found.indexOf(comment);
    const end = start + comment.length;
    const { line } = lines.positionAt(start);
    const own = byLine.get(line);
    if (!own) return [];
    const shorter = withoutRules(comment, own);
    if (shorter) return [{ start, end, pieces: [shorter] }];
    const lead = text.slice(lines.startOf(line), start);
    const rest = /^[ \t]*\r?\n/.exec(text.slice(end))?.[0];
    const isAlone = lead.trim() === '' && rest !== undefined;
    return [
      {
        start: lines.startOf(line) + (isAlone ? 0 : lead.trimEnd().length),
        end: end + (isAlone ? rest.length : 0),
        pieces: [],
      },
    ];
  });
  return new EditedText(text, edits).text;
}
