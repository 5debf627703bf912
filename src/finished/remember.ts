// `--remember`: a site that a person or a test has turned down gets an ignore comment, so that no later run brings it up.
import { EditedText } from '../edit/edited-text.js';
import type { Edit } from '../edit/edited-text.js';
import { parseSource, scriptOf, sourceOf } from '../files/script.js';
import { locatorOf } from '../report/build.js';
import type { FileResult } from '../report/build.js';
import { contains, forEachChild, parentOf, spanOf, startOf } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import { commentsBefore, isDirective } from '../syntax/directives.js';
import type { Module } from '../syntax/module.js';
import { Lines } from '../syntax/positions.js';
import type { Reason } from '../verdict/reasons.js';

const REMEMBERED: Partial<Record<Reason, string>> = {
  declined: 'declined in review',
  test: 'a test fails with ?. or ??',
};

/** From the innermost out. */
function nodesAt(offset: number, module: Module): Node[] {
  const nodes: Node[] = [module.program];
  for (const node of nodes)
    forEachChild(node, (child) => {
      if (contains(spanOf(child), { start: offset, end: offset + 1 })) nodes.push(child);
    });
  return nodes.slice(1).reverse();
}

/**
 * A comment on a line of its own, above the smallest piece of code that holds the site and starts a line.
 * @param text The whole file, in which the module starts at `shift`.
 */
function commentFor(
  site: number,
  reason: string,
  module: Module,
  text: string,
  shift: number,
  lines: Lines,
): Edit {
  const comment = `nullish-codemod-ignore: ${reason}`;
  const lineOf = (offset: number): number => lines.positionAt(offset).line;
  const indentOf = (offset: number): string => text.slice(lines.startOf(lineOf(offset)), offset);
  for (const node of nodesAt(site - shift, module)) {
    const isAmongElements = /^JSX(Element|Fragment)$/.test(parentOf(node)?.type ?? '');
    // `// @ts-expect-error` must stay next to its line.
    const directive = commentsBefore(startOf(node), module).findLast(
      (other) => isDirective(other) && indentOf(other.start + shift).trim() === '',
    );
    const start = (directive?.start ?? startOf(node)) + shift;
    const indent = indentOf(start);
    // Among elements a comment covers one line, and another comment above may be about that line.
    const fits =
      !isAmongElements ||
      (lineOf(start) === lineOf(site) && !/\*\/\}\s*$/.test(text.slice(Math.max(0, start - 200), start)));
    if (indent.trim() !== '' || !fits) continue;
    const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
    return {
      start,
      end: start,
      pieces: [`${isAmongElements ? `{/* ${comment} */}` : `// ${comment}`}${lineEnd}${indent}`],
    };
  }
  return { start: site, end: site, pieces: [`/* ${comment} */ `] };
}

async function withComments(result: FileResult): Promise<FileResult> {
  const { file, text, outcomes } = result;
  const sites = outcomes.flatMap(({ status, findings, span }) => {
    const reason = findings.map((finding) => REMEMBERED[finding.reason]).find(Boolean);
    return status === 'kept' && reason ? { span, reason } : [];
  });
  const script = sites.length > 0 ? await scriptOf({ ...file, text }) : undefined;
  if (!script) return result;
  const module = parseSource(sourceOf(script));
  const locate = locatorOf(result);
  const lines = new Lines(text);
  const comments = sites.map(({ span, reason }) =>
    commentFor(locate(span).start, reason, module, text, script.block.start, lines),
  );
  const edited = new EditedText(text, [...new Map(comments.map((edit) => [edit.start, edit])).values()]);
  return {
    ...result,
    checkedText: result.checkedText ?? text,
    text: edited.text,
    locate: (span) => edited.toNew(locate(span)),
  };
}

export const withIgnoreComments = (results: readonly FileResult[]): Promise<FileResult[]> =>
  Promise.all(results.map(withComments));
