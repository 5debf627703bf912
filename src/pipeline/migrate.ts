// The way through. It is the same for one project and for many, and each stage returns what the next one takes:
// files → projects → sites and summaries → flow graphs → passes → finished text → the project's tools → write → report
import { selectFiles } from '../files/find.js';
import type { SourceFile } from '../files/read.js';
import type { Skipped } from '../files/skipping.js';
import { writeAll } from '../files/write.js';
import { checksOf } from '../finished/checked-by.js';
import { withIgnoreComments } from '../finished/remember.js';
import type { Remigrate } from '../finished/subsets.js';
import { loweredSuppressions } from '../finished/suppressions.js';
import { checkWithOwnTools } from '../finished/tool-check.js';
import { FORMATS_AT_ONCE } from '../format/formatters.js';
import type { MigrateOptions } from '../options/public-options.js';
import { pathOptionsFrom } from '../options/resolve-options.js';
import { assemble, resultOf } from '../report/assemble.js';
import { buildReport, isChanged } from '../report/build.js';
import type { FileResult, Migration } from '../report/build.js';
import type { Report } from '../report/types.js';
import { uncheckedNotices } from '../report/unchecked.js';
import { unrunScriptNotices } from '../report/unrun-scripts.js';
import { eitherObjection } from '../sites/objections.js';
import type { Settings } from '../sites/settings.js';
import { timeStage } from '../support/measures.js';
import { inBatches } from '../support/promises.js';
import { recover } from '../testing/recovery.js';
import { stateFolderOf } from '../testing/state-folder.js';
import { Tester } from '../testing/tester.js';
import { followValues, link } from './link.js';
import { runPasses } from './passes.js';
import { byConfig, scriptsOf } from './projects.js';
import type { Grouping } from './projects.js';
import { readProjects } from './read.js';
import { Resources } from './resources.js';
import { startRun } from './run.js';
import type { Run } from './run.js';

interface Finished {
  results: FileResult[];
  /** Takes some files through the passes and the project's tools once more. */
  remigrate: Remigrate;
}

async function migrateFiles(
  files: readonly SourceFile[],
  run: Run,
  group: Grouping = byConfig,
): Promise<Finished> {
  const { all, disk } = await timeStage('setting up the projects', async () =>
    group(await scriptsOf(files, run), run),
  );
  const scanned = await timeStage('parsing, and finding the sites', () => readProjects(all, run));
  const graphs = await timeStage('linking the flow graph', () => link(scanned, run, disk));
  await timeStage('following values', () => followValues(graphs, run));
  const revisions = await timeStage('judging, editing and compiling', () =>
    runPasses(scanned.projects, graphs, run),
  );
  for (const notice of uncheckedNotices(revisions, run.settings)) run.notices.add(notice);
  const formatted = await timeStage('formatting', () =>
    format(assemble(files, revisions, run.failures), run),
  );

  const rewriteAgain: Remigrate = async (some, objection) =>
    format(
      (await runPasses(scanned.projects, graphs, run, { files: new Set(some), objection })).map(resultOf),
      run,
    );
  const results = await timeStage("the project's TypeScript and linters", () =>
    checkWithOwnTools(formatted, rewriteAgain, run),
  );

  const remigrate: Remigrate = async (some, objection) =>
    checkWithOwnTools(
      await rewriteAgain(some, objection),
      (fewer, other) => rewriteAgain(fewer, eitherObjection(other, objection)),
      run,
    );
  return { results, remigrate };
}

async function format(results: readonly FileResult[], { formatters }: Run): Promise<FileResult[]> {
  const formatted = new Map<FileResult, FileResult>();
  await inBatches(results.filter(isChanged), FORMATS_AT_ONCE, async (result) => {
    const text = (await formatters?.format(result.file, result.text)) ?? result.text;
    if (text !== result.text) formatted.set(result, { ...result, text, locate: undefined });
  });
  return results.map((result) => formatted.get(result) ?? result);
}

/** @returns The results without those that could not be written. */
async function writeResults(results: readonly FileResult[], { failures }: Run): Promise<FileResult[]> {
  const unwritten = await writeAll(
    results.filter(isChanged).map(({ file, text }) => ({ file, from: file.text, to: text })),
  );
  failures.push(...unwritten.values());
  return results.filter(({ file }) => !unwritten.has(file));
}

function reportOf(results: FileResult[], run: Run, skipped: Skipped[], written: boolean): Report {
  run.formatters?.noteUnformatted(results.filter(isChanged).map(({ file }) => file));
  const { notices, ...checks } = checksOf(results, run.tools, run.compiled);
  for (const notice of notices) run.notices.add(notice);
  return buildReport(results, run, skipped, { verified: run.settings.verify, ...checks, written });
}

export async function migratePaths(options: MigrateOptions, settings: Settings): Promise<Migration> {
  const { paths, ignore, write, remember, tests } = pathOptionsFrom(options);
  const state = stateFolderOf(settings.cwd);
  const tester = tests && new Tester(tests, state, settings);
  // A wrong path is reported at once, and the files are read as the command's first run leaves them.
  if (tester) selectFiles(paths, ignore, settings.cwd);
  const recovered = await recover(state, write);
  for (const notice of recovered) settings.onRecovery?.(notice);
  await tester?.checkUnedited();
  const { files, skipped, failures } = await timeStage('finding the files', () =>
    selectFiles(paths, ignore, settings.cwd),
  );
  const run = startRun(settings, new Resources(settings, tester !== undefined));
  run.failures.push(...failures);
  for (const notice of recovered) run.notices.add(notice);
  try {
    const finished = await migrateFiles(files, run);
    const companionsOf = loweredSuppressions(run.tools, settings.cwd);
    let { results } = finished;
    if (tester) {
      const migrated = { ...run, remigrate: finished.remigrate, companions: companionsOf, remember };
      results = await timeStage('writing and testing', () => tester.write(results, migrated));
    } else if (write) {
      if (remember) results = await withIgnoreComments(results);
      results = await timeStage('writing', () => writeResults(results, run));
      await writeResults(companionsOf(results), run);
    }
    const unrun = tests?.scripts
      ? []
      : unrunScriptNotices(results, tests?.commands ?? [], run.packages, settings.cwd);
    for (const notice of unrun) run.notices.add(notice);
    return { results, companions: companionsOf(results), report: reportOf(results, run, skipped, write) };
  } finally {
    await run.resources.close();
  }
}

/**
 * For texts that are not read from disk, and so are never written.
 * @param lasting What earlier runs have left, and later ones will use.
 */
export async function migrateTexts(
  files: readonly SourceFile[],
  settings: Settings,
  { lasting, group }: { lasting?: Resources; group?: Grouping } = {},
): Promise<Migration> {
  const run = startRun(settings, lasting ?? new Resources(settings));
  try {
    const { results } = await migrateFiles(files, run, group);
    return { results, companions: [], report: reportOf(results, run, [], false) };
  } finally {
    if (!lasting) await run.resources.close();
  }
}
