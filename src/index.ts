import type { Project } from 'ts-morph';
import { sourceFromText } from './files/read.js';
import { inOneView } from './pipeline/projects.js';
import { migratePaths, migrateTexts } from './pipeline/migrate.js';
import type { MigrateOptions, RewriteOptions, TypeOptions } from './options/public-options.js';
import { withStoredOptions } from './options/stored-options.js';
import { isChanged } from './report/build.js';
import type { FileResult, Migration } from './report/build.js';
import type { Report, Site } from './report/types.js';
import { settingsFrom } from './options/resolve-options.js';
import { UsageError } from './support/errors.js';
import type { Failure } from './support/failure.js';
import { isSourcePath } from './support/paths.js';
import type { Reason, Risk } from './verdict/reasons.js';

export { UsageError };
export type { Failure, MigrateOptions, Reason, Report, Risk, Site };

export interface Change {
  /** As in the report. */
  file: string;
  /** Absolute. */
  path: string;
  before: string;
  after: string;
}

export interface MigrateResult {
  report: Report;
  /** One for each file that has a rewrite, and for an eslint-suppressions.json whose counts they lower. */
  changes: Change[];
}

export interface SourceOptions extends RewriteOptions, TypeOptions {
  /** Gives the language, and the project that types the source. It need not exist. By default, `source.ts`. */
  filePath?: string;
}

export interface ProjectOptions extends RewriteOptions {
  /** Puts the new texts into the project's source files. Saving them is left to the caller. */
  write?: boolean;
}

const withMark = ({ file }: FileResult, text: string): string =>
  file.encoding.mark.length > 0 ? `\uFEFF${text}` : text;

const resultOf = ({ report, results, companions }: Migration): MigrateResult => ({
  report,
  changes: [...results.filter(isChanged), ...companions].map((result) => ({
    file: result.file.name,
    path: result.file.path,
    before: withMark(result, result.file.text),
    after: withMark(result, result.text),
  })),
});

/** Migrates files on disk, and writes them only with `write: true`. Rejects with a UsageError for bad options. */
export async function migrate(options: MigrateOptions = {}): Promise<MigrateResult> {
  const all = withStoredOptions(options);
  return resultOf(await migratePaths(all, settingsFrom(all)));
}

/** Migrates one text. If it does not parse, it comes back as it is, and the report has the failure. */
export async function migrateSource(
  source: string,
  options: SourceOptions = {},
): Promise<{ report: Report; text: string }> {
  const settings = settingsFrom(withStoredOptions(options));
  const file = sourceFromText(options.filePath ?? 'source.ts', source, settings.cwd);
  const { report, changes } = resultOf(await migrateTexts([file], settings));
  return { report, text: changes[0]?.after ?? source };
}

/** Migrates the source files of a ts-morph project as they stand in memory, with its compiler options. */
export async function migrateProject(project: Project, options: ProjectOptions = {}): Promise<MigrateResult> {
  const settings = settingsFrom(withStoredOptions(options));
  const { viewOfCopy } = await import('./checker/ts-morph.js');
  const { resolverOf } = await import('./projects/morph-imports.js');
  const files = project
    .getSourceFiles()
    .filter((file) => isSourcePath(file.getFilePath()) && !file.isInNodeModules())
    // The project's own name for a file stands, even where it leads through a link.
    .map((file) => ({
      ...sourceFromText(file.getFilePath(), file.getFullText(), settings.cwd),
      path: file.getFilePath(),
    }));
  const result = resultOf(
    await migrateTexts(files, settings, { group: inOneView(viewOfCopy(project), resolverOf(project)) }),
  );
  if (!options.write) return result;
  for (const { path, before, after } of result.changes)
    project
      .getSourceFileOrThrow(path)
      .applyTextChanges([{ span: { start: 0, length: before.length }, newText: after }]);
  result.report.summary.written = true;
  return result;
}
