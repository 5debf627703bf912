// The way through: paths → files → scripts → projects → passes → format → write → report.
import { resolve } from 'node:path';
import { Compilers } from './checker/compilers.js';
import { CheckerError } from './checker/port.js';
import type { ProjectSpec, View } from './checker/port.js';
import { findFiles } from './files/find.js';
import { createFormatter } from './files/prettier.js';
import { checkSize, readSource } from './files/read.js';
import type { SourceFile } from './files/read.js';
import { migrateScripts } from './migrate-project.js';
import type { ProjectResult } from './migrate-project.js';
import { configAt, readConfig } from './projects/config.js';
import { groupByProject } from './projects/ownership.js';
import { setUp } from './projects/set-up.js';
import type { MigrateOptions } from './public-options.js';
import { assemble } from './report/assemble.js';
import { buildReport, isChanged } from './report/build.js';
import type { FileResult, Migration } from './report/build.js';
import { uncheckedNotices } from './report/unchecked.js';
import type { Revision } from './sites/revision.js';
import { scriptsOf } from './sites/script.js';
import type { Script } from './sites/script.js';
import type { Settings } from './sites/settings.js';
import { causeOf, UsageError } from './support/errors.js';
import type { Failure } from './support/failure.js';
import { perPath } from './support/lookup.js';
import { started } from './support/pace.js';
import { nameOf } from './support/paths.js';

/** The files of a run, and what has happened to the others. */
interface Input {
  files: SourceFile[];
  failures: Failure[];
  skippedFiles: number;
  write: boolean;
  /** Types all the files, instead of the projects that own them. */
  openView?: () => View;
}

export async function migratePaths(
  { paths = [], ignore = [], write = false }: MigrateOptions,
  settings: Settings,
): Promise<Migration> {
  if (!Array.isArray(paths) || !Array.isArray(ignore))
    throw new UsageError('paths and ignore must be lists.');
  const given: readonly string[] = paths.length > 0 ? paths : ['.'];
  const input: Input = { files: [], failures: [], skippedFiles: 0, write };
  for (const found of findFiles(given, ignore, settings.cwd, input.failures)) {
    try {
      const file = readSource(found, settings.cwd);
      if (typeof file === 'string') input.skippedFiles++;
      else input.files.push(file);
    } catch (error) {
      input.failures.push({
        file: nameOf(found.path, settings.cwd),
        message: `cannot be read: ${causeOf(error)}`,
      });
    }
  }
  if (input.files.length + input.failures.length === 0) {
    const skipped = input.skippedFiles > 0 ? ', other than generated, minified or binary ones' : '';
    throw new UsageError(`No JavaScript or TypeScript source files in ${given.join(', ')}${skipped}.`);
  }
  return migrateFiles(input, settings);
}

/** For texts that are not read from disk, and so are never written. */
export const migrateTexts = (
  files: SourceFile[],
  settings: Settings,
  openView?: () => View,
): Promise<Migration> =>
  migrateFiles({ files, failures: [], skippedFiles: 0, write: false, openView }, settings);

async function migrateFiles(
  { files, failures, skippedFiles, write, openView }: Input,
  settings: Settings,
): Promise<Migration> {
  const notices = new Set<string>();
  const scriptsByFile = new Map<SourceFile, Script[]>();
  for (const file of files) {
    try {
      checkSize(file);
      scriptsByFile.set(file, await scriptsOf(file));
    } catch (error) {
      failures.push({ file: file.name, message: `cannot be read: ${causeOf(error)}` });
    }
  }
  const scripts = [...scriptsByFile.values()].flat();
  const revisions = openView
    ? (
        await migrateScripts({
          scripts,
          firstView: Promise.resolve(openView()),
          settings,
          compilerOf: () => undefined,
        })
      ).revisions
    : await runProjects(scripts, settings, notices);
  const byScript = new Map(revisions.map((revision) => [revision.script, revision]));

  let results: FileResult[] = [];
  for (const [file, own] of scriptsByFile) {
    const result = assemble(
      file,
      own.flatMap((script) => byScript.get(script) ?? []),
    );
    if ('message' in result) failures.push(result);
    else results.push(result);
  }
  if (settings.prettier) await format(results.filter(isChanged), notices);
  for (const notice of uncheckedNotices(revisions, settings.cwd)) notices.add(notice);
  if (write) {
    const unwritten = await writeAll(results.filter(isChanged), failures);
    results = results.filter((result) => !unwritten.has(result));
  }
  return {
    results,
    report: buildReport(results, failures, notices, {
      skippedFiles,
      verified: settings.verify,
      written: write,
    }),
  };
}

/** One after another, so that memory follows the largest. */
async function runProjects(scripts: Script[], settings: Settings, notices: Set<string>): Promise<Revision[]> {
  const loadConfig = perPath((path) => readConfig(path, settings.cwd));
  const forced =
    settings.project === undefined
      ? undefined
      : loadConfig(configAt(resolve(settings.cwd, settings.project)));
  const projects = groupByProject(scripts, loadConfig, forced);
  const compilers = new Compilers(settings.cwd);
  const revisions: Revision[][] = [];
  try {
    for (const project of projects) {
      const prepared = await setUp(project, loadConfig, settings.cwd);
      for (const notice of prepared.notices) notices.add(notice);
      const run = async (name: 'native' | 'ts-morph', spec: ProjectSpec): Promise<ProjectResult> => {
        const firstView = started((await compilers.start(name)).load(spec));
        const result = await migrateScripts({
          scripts: project.files,
          firstView,
          compilerOf: prepared.compilerOf,
          settings,
        });
        void firstView.then(
          (view) => compilers.retire(view),
          () => undefined,
        );
        return result;
      };
      let result: ProjectResult | undefined;
      if (settings.checker !== 'ts-morph') {
        let problem = `does not support ${typeof prepared.forNative === 'string' ? prepared.forNative : ''}`;
        try {
          if (typeof prepared.forNative !== 'string') result = await run('native', prepared.forNative);
        } catch (error) {
          if (!(error instanceof CheckerError)) throw error;
          problem = `failed (${error.message})`;
          await compilers.close();
        }
        if (!result && settings.checker === 'native')
          throw new UsageError(`The native compiler ${problem}. Use --checker auto or ts-morph.`);
        if (!result) notices.add(`The native compiler ${problem}, so ts-morph was used, which is slower.`);
      }
      result ??= await run('ts-morph', prepared.forTsMorph);
      revisions.push(result.revisions);
      if (result.changesTypes && projects.length > 1) {
        notices.add(
          'Accepting `result` changed declared types. Each project was checked alone, so build those that depend on one another.',
        );
      }
    }
  } finally {
    await compilers.close();
  }
  return revisions.flat();
}

async function format(results: FileResult[], notices: Set<string>): Promise<void> {
  const formatter = createFormatter();
  for (const result of results) {
    try {
      const text = await formatter(result.file, result.text);
      if (text !== result.text) Object.assign(result, { text, locate: undefined });
    } catch (error) {
      notices.add(`Prettier failed, so some files got the edits alone: ${causeOf(error)}`);
    }
  }
}

const WRITES_AT_ONCE = 8;

/** @returns The files that could not be written. The others are, whatever happens to these. */
async function writeAll(results: FileResult[], failures: Failure[]): Promise<Set<FileResult>> {
  const { writeSource } = await import('./files/write.js');
  const unwritten = new Set<FileResult>();
  const queue = results.values();
  const work = async (): Promise<void> => {
    for (const result of queue) {
      await writeSource(result.file, result.text).catch((error: unknown) => {
        unwritten.add(result);
        failures.push({ file: result.file.name, message: `was not written: ${causeOf(error)}` });
      });
    }
  };
  await Promise.all(Array.from({ length: WRITES_AT_ONCE }, work));
  return unwritten;
}
