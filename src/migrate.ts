// The way through: paths → files → scripts → projects → rewrites → format → write and test → report.
import { compilationOf } from './checker/port.js';
import type { View } from './checker/port.js';
import { selectFiles } from './files/find.js';
import { checkSize } from './files/read.js';
import type { SourceFile } from './files/read.js';
import { readNeighbour, scriptOf } from './files/script.js';
import type { Script } from './files/script.js';
import { writeAll } from './files/write.js';
import { FORMATS_AT_ONCE } from './format/formatters.js';
import { migrateProjectScripts } from './migrate-project.js';
import type { ProjectResult } from './migrate-project.js';
import { Ownership } from './projects/ownership.js';
import type { Project } from './projects/ownership.js';
import { limitOfTarget, readersIn } from './projects/readers/readers.js';
import type { Readers } from './projects/readers/readers.js';
import { SyntaxLevels } from './projects/readers/syntax-level.js';
import { setUp } from './projects/set-up.js';
import { Workspace } from './projects/workspaces.js';
import type { Paths } from './projects/workspaces.js';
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
import type { Revision } from './sites/revision.js';
import type { Settings } from './sites/settings.js';
import type { Failure } from './support/failure.js';
import { groupBy } from './support/group-by.js';
import { inBatches } from './support/pace.js';
import { compareText } from './support/paths.js';
import type { Remigrate } from './testing/subsets.js';
import { Tester } from './testing/tester.js';
import { UndoPatch } from './testing/undo-patch.js';
import { typeScriptOf } from './tools/typescript.js';

/** What gives the scripts their rewrites. */
type Rewriter = (scripts: readonly Script[], run: Run) => Promise<Revision[]>;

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

const SMALL_PROJECT = 40;
const SMALL_AT_ONCE = 4;

async function inOwnProjects(scripts: readonly Script[], run: Run): Promise<Revision[]> {
  const { settings, resources, packages, failures } = run;
  const { cwd } = settings;
  const ownership = new Ownership(cwd, settings.project);
  const read = (path: string): Promise<Script | undefined> => readNeighbour(path, cwd);
  const surroundings = {
    cwd,
    ownership,
    workspace: new Workspace(ownership.load),
    read,
    pinsTexts: resources.isLasting,
  };
  const levels = new SyntaxLevels(packages, cwd, resources.hosts, run.formatters);

  async function rewrite(project: Project, own: Run): Promise<ProjectResult> {
    const { loads, neighbours, paths, options, notices } = await setUp(project, surroundings);
    for (const notice of notices) own.notices.add(notice);
    const scope = { scripts: [...project.scripts, ...neighbours], paths, read };
    const readersOf = readersIn(project, options, levels, settings.target);
    const ownCompilers = loads.map(({ forTsMorph: { configPath, overrides } }) =>
      configPath && !project.isLoose
        ? typeScriptOf(configPath, overrides.paths, packages, resources.hosts)
        : undefined,
    );
    return resources.compilers.run(
      loads,
      (open) => migrateProjectScripts({ ...project, scope, open, readersOf, ownCompilers }, own),
      own.notices,
    );
  }

  const projects = new Map<Project, Run>();
  for (const project of ownership.group(scripts)) {
    const message = `was left alone, because ${project.config?.problem}.`;
    if (project.config?.problem)
      failures.push(...project.scripts.map(({ file }) => ({ file: file.name, message })));
    else projects.set(project, { ...run, notices: new Set() });
  }
  // A small project mostly waits for the compiler. Others go one at a time, so that memory follows the largest.
  const isSmall = (project: Project): boolean =>
    !settings.review && ownership.filesAround(project).length <= SMALL_PROJECT;
  const bySize = groupBy(
    [...projects].map((entry) => [projects.size > 1 && isSmall(entry[0]) ? 'small' : 'large', entry]),
  );
  const results: ProjectResult[] = [];
  const rewriteOne = async ([project, own]: [Project, Run]): Promise<void> =>
    void results.push(await rewrite(project, own));
  await inBatches(bySize.get('small') ?? [], SMALL_AT_ONCE, rewriteOne);
  await inBatches(bySize.get('large') ?? [], 1, rewriteOne);
  for (const own of projects.values()) for (const notice of own.notices) run.notices.add(notice);
  if (results.length > 1 && results.some(({ changesTypes }) => changesTypes))
    run.notices.add(
      'Accepting `result` changed declared types. Each project was checked alone, so build those that depend on one another.',
    );
  return results
    .flatMap(({ revisions }) => revisions)
    .sort((a, b) => compareText(a.script.path, b.script.path));
}

/** For scripts that a caller's compiler holds. */
export function inOneView(view: View, paths: Paths): Rewriter {
  return async (scripts, run) => {
    const compilations = [await compilationOf(view, { name: '', isCompared: true })];
    const readers: Readers = {
      isCompiled: true,
      reportsUnused: false,
      limit: limitOfTarget(run.settings.target),
    };
    const project = { key: '', isLoose: false, scripts, scope: { scripts, paths } };
    return (
      await migrateProjectScripts(
        { ...project, open: async () => compilations, readersOf: async () => readers },
        run,
      )
    ).revisions;
  };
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
