// Which tools the summary may name: those that have read the final text of every edited file that they cover.
import type { SourceFile } from '../files/read.js';
import { isChanged } from '../report/build.js';
import type { FileResult } from '../report/build.js';
import { count } from '../report/summary.js';
import type { Summary } from '../report/types.js';
import { addTo, groupBy } from '../support/group-by.js';
import { compareText } from '../support/paths.js';
import type { OwnTools } from '../tools/own-tools.js';
import { toolsOf } from './tool-faults.js';

/** One of our compilers, where it has checked a file's types. */
export interface OurCompiler {
  version: string;
  /** The project has installed the very same version. */
  isAlsoProjects: boolean;
}

export function checksOf(
  results: readonly FileResult[],
  tools: OwnTools,
  ours: ReadonlyMap<SourceFile, OurCompiler>,
): Pick<Summary, 'checkedBy' | 'bundledCompilers'> & { notices: string[] } {
  /** The labels of each tool by its name, as "ESLint 8.57.1" is under "ESLint". */
  const labels = new Map<string, string[]>();
  const unread = new Map<string, { file: SourceFile; cause: string }[]>();
  const bundled = new Set<string>();
  const checkedBy = new Set<string>();
  for (const { file, text, checkedText = text } of results.filter(isChanged)) {
    // It has only been given comments.
    if (checkedText === file.text) continue;
    const compiler = ours.get(file);
    let isCompiledByOwn = false;
    for (const tool of toolsOf(file, tools)) {
      const reading = tools.readingOf(tool, file, checkedText);
      const isCompiler = tool.name === 'TypeScript';
      // TypeScript parses the JavaScript that it does not check, which says next to nothing.
      if (reading.status === 'ignored' || (isCompiler && !compiler)) continue;
      if (reading.status === 'unread') addTo(unread, tool.name, { file, cause: reading.cause });
      else addTo(labels, tool.name, `${tool.name} ${tool.version}`.trim());
      isCompiledByOwn ||= isCompiler && reading.status === 'read';
    }
    if (!compiler || isCompiledByOwn) continue;
    checkedBy.add(`TypeScript ${compiler.version}`);
    if (!compiler.isAlsoProjects) bundled.add(`TypeScript ${compiler.version}`);
  }
  for (const [name, own] of labels) if (!unread.has(name)) for (const label of own) checkedBy.add(label);

  const notices = [...unread].map(([name, all]) => {
    const [first, ...others] = groupBy(all.map(({ file, cause }) => [file, cause]));
    const files =
      others.length > 0
        ? `${count(others.length + 1, 'edited file')}, such as ${first?.[0].name}`
        : first?.[0].name;
    return `The project's ${name} did not check ${files}: ${first?.[1][0]}`;
  });
  const isLinter = (label: string): number => Number(!label.startsWith('TypeScript'));
  return {
    checkedBy: [...checkedBy].sort((a, b) => isLinter(a) - isLinter(b) || compareText(a, b)),
    bundledCompilers: [...bundled],
    notices,
  };
}
