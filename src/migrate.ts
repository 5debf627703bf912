// The way through: paths → files → scripts → projects → rewrites → format → write and test → report.
import { selectFiles } from './files/find.js';
import { checkSize } from './files/read.js';
import type { SourceFile } from './files/read.js';
import { scriptOf } from './files/script.js';
import type { Script } from './files/script.js';
import { writeAll } from './files/write.js';
import { FORMATS_AT_ONCE } from './format/formatters.js';
import { inOwnProjects } from './migrate-projects.js';
import type { Rewriter } from './migrate-projects.js';
import type { MigrateOptions } from './public-options.js';
import { assemble, failureOf } from './report/assemble.js';
import { buildReport, isChanged } from './report/build.js';
import type { FileResult, Migration } from './report/build.js';
import { firstOperatorNotices } from './report/first-operators.js';
import type { Summary } from './report/types.js';
import { uncheckedNotices } from './report/unchecked.js';
import { pathOptionsFrom } from './resolve-options.js';
import { Resources } from './resources.js';
import { startRun } from './run.js';
import type { Run } from './run.js';
import type { Settings } from './sites/settings.js';
import type { Failure } from './support/failure.js';
import { inBatches } from './support/pace.js';
import { compareText } from './support/paths.js';
import type { Remigrate } from './testing/subsets.js';
import { Tester } from './testing/tester.js';
import { UndoPatch } from './testing/undo-patch.js';

export async function migratePaths(options: MigrateOptions, settings: Settings): Promise<Migration> {
  const { paths, ignore, write, test, testTimeout } = pathOptionsFrom(options);
  const undo = new UndoPatch(settings.cwd);
  const tester = test === undefined ? undefined : new Tester(test, testTimeout, undo, settings);
  // A wrong path is reported at once, and the files are read as the command's first run leaves them.
  if (tester) selectFiles(paths, ignore, settings.cwd);
  const recovered = await undo.recover(write);
  for (const notice of recovered) settings.onRecovery?.(notice);
  await tester?.checkUnedited();
  const { files, skipped, failures } = selectFiles(paths, ignore, settings.cwd);
  const resources = new Resources(settings, tester !== undefined);
  const run = startRun(settings, resources, failures);
  for (const notice of recovered) run.notices.add(notice);
  try {
    let results = await migrateFiles(files, run);
    const remigrate: Remigrate = (some, select) =>
      migrateFiles(some, startRun({ ...settings, select }, resources));
    if (tester) results = await tester.write(results, remigrate, run.failures, run.notices);
    else if (write) results = await writeResults(results, run.failures);
    if (!tester)
      for (const notice of firstOperatorNotices(results, run.packages, settings)) run.notices.add(notice);
    return { results, report: buildReport(results, run, skipped, { ...checksOf(run), written: write }) };
  } finally {
    await resources.close();
  }
}

/**
 * For texts that are not read from disk, and so are never written.
 * @param lasting What earlier runs have left, and later ones will use.
 */
export async function migrateTexts(
  files: readonly SourceFile[],
  settings: Settings,
  { lasting, rewrite }: { lasting?: Resources; rewrite?: Rewriter } = {},
): Promise<Migration> {
  const run = startRun(settings, lasting ?? new Resources(settings));
  try {
    const results = await migrateFiles(files, run, rewrite);
    return { results, report: buildReport(results, run, [], { ...checksOf(run), written: false }) };
  } finally {
    if (!lasting) await run.resources.close();
  }
}

function checksOf({ settings, compilers, tools }: Run): Pick<Summary, 'verified' | 'checkedBy'> {
  const isLinter = (label: string): number => Number(!label.startsWith('TypeScript'));
  const checkedBy = [...new Set([...compilers, ...tools.passed])].sort(
    (a, b) => isLinter(a) - isLinter(b) || compareText(a, b),
  );
  return { verified: settings.verify, checkedBy: settings.verify ? checkedBy : [] };
}

async function migrateFiles(
  files: readonly SourceFile[],
  run: Run,
  rewrite: Rewriter = inOwnProjects,
): Promise<FileResult[]> {
  const scripts: Script[] = [];
  for (const file of files) {
    try {
      checkSize(file);
      const script = await scriptOf(file);
      if (script) scripts.push(script);
    } catch (error) {
      run.failures.push(failureOf(file, error));
    }
  }
  const revisions = await rewrite(scripts, run);
  for (const notice of uncheckedNotices(revisions, run.settings)) run.notices.add(notice);
  return formatResults(assemble(files, revisions, run.failures), run);
}

async function formatResults(
  results: readonly FileResult[],
  { formatters, tools }: Run,
): Promise<FileResult[]> {
  const formatted = new Map<FileResult, FileResult>();
  await inBatches(results.filter(isChanged), FORMATS_AT_ONCE, async (result) => {
    const tidied = tools.tidied.get(result.file)?.get(result.text);
    const text = tidied ?? (await formatters?.format(result.file, result.text)) ?? result.text;
    if (text !== result.text) formatted.set(result, { ...result, text, locate: undefined });
  });
  tools.noteIdle();
  formatters?.noteUnformatted(results.filter(isChanged).map(({ file }) => file));
  return results.map((result) => formatted.get(result) ?? result);
}

/** @returns The results without those that could not be written. */
async function writeResults(results: readonly FileResult[], failures: Failure[]): Promise<FileResult[]> {
  const unwritten = await writeAll(
    results.filter(isChanged).map(({ file, text }) => ({ file, from: file.text, to: text })),
  );
  failures.push(...unwritten.values());
  return results.filter(({ file }) => !unwritten.has(file));
}
