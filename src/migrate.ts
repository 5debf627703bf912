// The way through: paths → files → scripts → projects → passes → format → write → report.
import { resolve } from 'node:path';
import type { Checker } from './checker/port.js';
import { assemble } from './engine/assemble.js';
import { runProject, runWith } from './engine/project-run.js';
import { Script } from './engine/script.js';
import { uncheckedNotices } from './engine/unchecked.js';
import { causeOf, UsageError } from './errors.js';
import { findFiles } from './files/find.js';
import { nameOf } from './files/paths.js';
import { createFormatter } from './files/prettier.js';
import { checkSize, readSource } from './files/read.js';
import type { SourceFile } from './files/read.js';
import { scriptBlocksOf } from './files/script-blocks.js';
import type { MigrateOptions } from './options.js';
import { configAt, readConfig } from './projects/config.js';
import { perPath } from './projects/lookup.js';
import { groupByProject } from './projects/ownership.js';
import { buildReport, isChanged } from './report/build.js';
import type { FileResult } from './report/build.js';
import type { Failure, Report } from './report/types.js';
import type { Settings } from './settings.js';

export interface Migration {
  report: Report;
  results: FileResult[];
}

/** The files of a run, and what has happened to the others. */
interface Input {
  files: SourceFile[];
  failures: Failure[];
  skippedFiles: number;
  write: boolean;
  /** Types all the files, instead of the projects that own them. */
  openChecker?: () => Checker;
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
  openChecker?: () => Checker,
): Promise<Migration> =>
  migrateFiles({ files, failures: [], skippedFiles: 0, write: false, openChecker }, settings);

async function migrateFiles(
  { files, failures, skippedFiles, write, openChecker }: Input,
  settings: Settings,
): Promise<Migration> {
  const notices = new Set<string>();
  const scriptsByFile = new Map<SourceFile, Script[]>();
  for (const file of files) {
    try {
      checkSize(file);
      scriptsByFile.set(
        file,
        (await scriptBlocksOf(file)).map((block) => new Script(file, block, settings.transforms)),
      );
    } catch (error) {
      failures.push({ file: file.name, message: `cannot be read: ${causeOf(error)}` });
    }
  }
  const scripts = [...scriptsByFile.values()].flat();
  if (openChecker) await runWith(openChecker(), { scripts, settings, compilerOf: () => undefined });
  else await runProjects(scripts, settings, notices);

  let results: FileResult[] = [];
  for (const [file, own] of scriptsByFile) {
    const result = assemble(file, own);
    if ('message' in result) failures.push(result);
    else results.push(result);
  }
  if (settings.prettier) await format(results.filter(isChanged), notices);
  for (const notice of uncheckedNotices(scripts, settings.cwd)) notices.add(notice);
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
async function runProjects(scripts: Script[], settings: Settings, notices: Set<string>): Promise<void> {
  const loadConfig = perPath((path) => readConfig(path, settings.cwd));
  const forced =
    settings.project === undefined
      ? undefined
      : loadConfig(configAt(resolve(settings.cwd, settings.project)));
  const projects = groupByProject(scripts, loadConfig, forced);
  for (const project of projects) {
    const typeChanges = await runProject(project, { settings, loadConfig, notices });
    if (typeChanges > 0 && projects.length > 1) {
      notices.add(
        'Accepting `result` changed declared types. Each project was checked alone, so build those that depend on one another.',
      );
    }
  }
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
