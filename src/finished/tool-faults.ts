// Has the project's own TypeScript and linters read some finished texts, and places what they find in the old text.
import { editedByDiff } from '../edit/text-diff.js';
import type { SourceFile } from '../files/read.js';
import type { Formatters } from '../format/formatters.js';
import { isChanged } from '../report/build.js';
import type { FileResult } from '../report/build.js';
import type { Settings } from '../sites/settings.js';
import { addTo, groupBy } from '../support/group-by.js';
import { isJavaScript } from '../support/paths.js';
import type { Span } from '../syntax/ast.js';
import { Lines } from '../syntax/positions.js';
import { withoutNeedlessComments } from '../tools/needless-comments.js';
import type { OwnTools, Sides } from '../tools/own-tools.js';
import type { Report, Tool } from '../tools/tool.js';
import type { Finding } from '../verdict/reasons.js';
import { declarationChange } from '../verify/declaration-files.js';
import type { Fault } from '../verify/verifier.js';
import { rewritesOf } from './subsets.js';

export interface Checkers {
  tools: OwnTools;
  formatters?: Formatters;
  settings: Settings;
}

export interface ToolVerdict {
  faults: Fault[];
  /** The text to write if there are none. It lacks the disable comments that the edits have left needless. */
  text: string;
}

/** Taking out one comment can leave another needless, as `eslint-enable` is without its `eslint-disable`. */
const MAX_TIDYINGS = 2;

const wholeOf = ({ text }: SourceFile): Span => ({ start: 0, end: text.length });

function findingOf({ name, version }: Tool, { rule, message, kind }: Report): Finding {
  const tool = `${name} ${version}`.trim();
  if (kind === 'crash') return { reason: 'lint', message: `${tool} would crash: ${message}` };
  return {
    reason: name === 'TypeScript' ? 'compile' : 'lint',
    message: `${tool} would report: ${message}${rule && ` (${rule})`}`,
  };
}

/** Each report stands on the lines of the old text that its own line was made from. */
function faultsFrom(file: SourceFile, text: string, reports: readonly [Tool, Report][]): Fault[] {
  if (reports.length === 0) return [];
  const lines = new Lines(text);
  const edited = editedByDiff(file.text, text);
  return reports.map(([tool, report]) => {
    const line = { start: lines.startOf(report.line), end: lines.startOf(report.line + 1) };
    const place = report.kind === 'crash' ? wholeOf(file) : edited.toOld(line);
    return { ...place, finding: findingOf(tool, report) };
  });
}

/** The order of a union's members depends on what the compiler met first. */
const inAnyOrder = (text: string): string =>
  text
    .split(/[\s|;()]+|(?=[[\]<>,])|(?<=[<,])/)
    .sort()
    .join(' ');

/**
 * Rule 2 under the project's TypeScript, for JavaScript: TypeScript 7 no longer infers all that older versions do from
 * constructor functions and JSDoc. In TypeScript files the versions agree, and ours has checked. Accepting `result` waives it.
 */
async function declarationFaults(
  tool: Tool,
  results: readonly FileResult[],
  sides: Sides,
  { tools, settings }: Checkers,
): Promise<[SourceFile, Fault][]> {
  const suspectsIn = (result: FileResult): Span[] => {
    const rewrites = rewritesOf(result);
    const isWaived = rewrites.some(({ findings }) => findings.some(({ reason }) => reason === 'result'));
    if (isWaived || settings.accepted.has('result') || !isJavaScript(result.file.path)) return [];
    return rewrites.map(({ span }) => span);
  };
  const watched = results.filter((result) => suspectsIn(result).length > 0);
  const pairs = await tools.declarations(
    tool,
    watched.map(({ file }) => file),
    sides,
  );
  return pairs.flatMap(([before, after], index) => {
    const result = watched[index] as FileResult;
    const finding = declarationChange(before, after, inAnyOrder);
    return finding
      ? suspectsIn(result).map((span): [SourceFile, Fault] => [result.file, { ...span, finding }])
      : [];
  });
}

/** The tools run side by side, each on all its files at once. */
async function readAll(
  results: readonly FileResult[],
  sides: Sides,
  checkers: Checkers,
): Promise<Map<SourceFile, Fault[]>> {
  const { tools, settings } = checkers;
  const byTool = groupBy(
    results.flatMap((result) => toolsOf(result.file, tools).map((tool) => [tool, result] as const)),
  );
  const faults = new Map<SourceFile, Fault[]>();
  const byName = groupBy([...byTool.keys()].map((tool) => [tool.name, tool]));
  settings.onProgress?.(
    `Checking ${results.length} files with the project's ${[...byName.keys()].join(' and ')}`,
  );
  // The set-ups of one tool, such as the configs of TypeScript, share a process or a core, so they take turns.
  const readInTurn = async (setUps: Tool[]): Promise<void> => {
    for (const tool of setUps) {
      const own = byTool.get(tool) ?? [];
      for (const [file, fault] of await declarationFaults(tool, own, sides, checkers))
        addTo(faults, file, fault);
      await tools.read(
        tool,
        own.map(({ file }) => file),
        sides,
      );
    }
  };
  await Promise.all([...byName.values()].map(readInTurn));
  return faults;
}

export const toolsOf = (file: SourceFile, tools: OwnTools): Tool[] => [
  ...tools.compilersOf(file),
  ...tools.lintersOf(file),
];

function newReportsOn({ file, text }: FileResult, tools: OwnTools): [Tool, Report][] {
  return toolsOf(file, tools).flatMap((tool): [Tool, Report][] => {
    const reading = tools.readingOf(tool, file, text);
    if (reading.status === 'read') return reading.newReports.map((report) => [tool, report]);
    // What it has turned down must not come back in just because it can no longer say so.
    if (reading.status === 'ignored' || !tools.hasDiedAfterRejecting(tool, file)) return [];
    const message = `${reading.cause}, after it had turned down an edit of this file`;
    return [[tool, { rule: '', message, line: 1, column: 1, kind: 'crash' }]];
  });
}

/** @param all Each file of the run as it would stand, these among them. */
export async function verdictsOfTools(
  results: readonly FileResult[],
  all: readonly FileResult[],
  checkers: Checkers,
): Promise<Map<SourceFile, ToolVerdict>> {
  const { tools, formatters } = checkers;
  const newTexts = new Map(all.map(({ file, text }) => [file.path, text]));
  const sides: Sides = { old: new Map(all.map(({ file }) => [file.path, file.text])), new: newTexts };
  const verdicts = new Map<SourceFile, ToolVerdict>();
  let open = results.filter(isChanged);
  for (let round = 0; open.length > 0; round++) {
    const otherFaults = await readAll(open, sides, checkers);
    const tidied: FileResult[] = [];
    for (const result of open) {
      const { file, text } = result;
      const reports = newReportsOn(result, tools);
      const real = reports.filter(([, { kind }]) => kind !== 'needless comment' || round === MAX_TIDYINGS);
      const faults = real.length > 0 ? faultsFrom(file, text, real) : (otherFaults.get(file) ?? []);
      verdicts.set(file, { faults, text });
      if (faults.length > 0 || reports.length === 0) continue;
      const shorter = withoutNeedlessComments(
        text,
        reports.map(([, report]) => report),
      );
      const formatted = (await formatters?.format(file, shorter)) ?? shorter;
      newTexts.set(file.path, formatted);
      tidied.push({ ...result, text: formatted });
    }
    open = tidied;
  }
  return verdicts;
}
