import { statSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decode, encode, encodingOf } from '../files/encoding.js';
import { sourceFromText } from '../files/read.js';
import { migratePaths, migrateTexts } from '../pipeline/migrate.js';
import { TRANSFORMS } from '../sites/registry.js';
import { isChanged } from '../report/build.js';
import type { Migration } from '../report/build.js';
import { paintedDiffOf, patchOf, printable, printableLines } from '../report/diff.js';
import { failureLines } from '../report/remarks.js';
import { count, summaryOf } from '../report/summary.js';
import { timingLines } from '../report/timings.js';
import { settingsFrom } from '../options/resolve-options.js';
import { withStoredOptions } from '../options/stored-options.js';
import type { NearMiss } from '../sites/near-misses.js';
import type { Offer } from '../sites/review.js';
import type { Hooks } from '../sites/settings.js';
import { attempt, UsageError } from '../support/errors.js';
import { readManifest } from '../support/manifest.js';
import { takeMeasures } from '../support/measures.js';
import { leadsOutside, realPath } from '../support/paths.js';
import { parseArguments } from './arguments.js';
import type { Command } from './arguments.js';
import { colorsFor, createProgress } from './terminal.js';

export const EXIT = { done: 0, workFound: 1, failed: 2 } as const;

const { stdout, stderr } = process;
const version = readManifest(join(__dirname, '../../../package.json')).version ?? '';

async function migrateInput(
  { options, format, check }: Command,
  path: string,
  hooks: Hooks,
): Promise<Migration> {
  const settings = settingsFrom(options, hooks);
  const file = sourceFromText(path, '', settings.cwd);
  const bytes = await buffer(process.stdin);
  const encoding = encodingOf(bytes);
  if (!encoding) throw new UsageError(`${path}: standard input is not text.`);
  const migration = await migrateTexts([{ ...file, text: decode(bytes, encoding), encoding }], settings);
  // An editor puts the output in place of its buffer, so a file that failed comes back as it is.
  const [result] = migration.results;
  if (format === 'diff' && !check) stdout.write(result ? encode(result.text, encoding) : bytes);
  return migration;
}

/** @param said Takes the notices that are printed on the way. */
async function run(command: Command, said: Set<string>): Promise<Migration> {
  const progress = createProgress(stderr);
  const reviewing = command.interactive
    ? await import('./interactive.js').then(({ startReview }) => startReview())
    : undefined;
  // A reviewer's terminal is left to the questions.
  if (reviewing) progress.stop();
  const onTestRun = (status: string): void => {
    progress.clear();
    stderr.write(`${printableLines(status)}\n`);
  };
  const onRecovery = (notice: string): void => {
    said.add(notice);
    stderr.write(`${colorsFor(stderr).yellow('Note:')} ${printable(notice)}\n`);
  };
  const hooks = {
    onTestRun,
    onRecovery,
    ...(reviewing ? { review: reviewing.review } : { onProgress: progress.show }),
  };
  try {
    if (command.stdinFilepath !== undefined) return await migrateInput(command, command.stdinFilepath, hooks);
    return await migratePaths(command.options, settingsFrom(command.options, hooks));
  } finally {
    progress.stop();
    reviewing?.close();
  }
}

/** Each format is loaded when it is asked for, to keep the start quick. */
async function printResults(
  migration: Migration,
  { format, options, stdinFilepath }: Command,
): Promise<void> {
  const json = (data: object): boolean => stdout.write(`${JSON.stringify(data, null, 2)}\n`);
  if (format === 'json') json(migration.report);
  if (format === 'sarif') {
    const { sarifOf } = await import('../report/sarif.js');
    json(sarifOf(migration, version, TRANSFORMS, realPath(process.cwd())));
  }
  if (format === 'html') {
    const { htmlOf } = await import('../report/html.js');
    stdout.write(htmlOf(migration));
  }
  if (format !== 'diff' || options.write || stdinFilepath !== undefined) return;
  for (const result of [...migration.results.filter(isChanged), ...migration.companions]) {
    stdout.write(stdout.isTTY ? paintedDiffOf(result, colorsFor(stdout)) : patchOf(result));
  }
}

async function printRemarks(
  migration: Migration,
  command: Command,
  said: ReadonlySet<string>,
): Promise<void> {
  const { report } = migration;
  const colors = colorsFor(stderr);
  if (command.explain)
    stderr.write(
      await import('../report/explain.js').then(({ explanationOf }) => explanationOf(migration, colors)),
    );
  const lines = summaryOf(
    { ...report, notices: report.notices.filter((notice) => !said.has(notice)) },
    command.explain,
    colors,
  );
  const { changedFiles, written } = report.summary;
  if (changedFiles > 0 && command.stdinFilepath === undefined) {
    lines.push(
      written
        ? `Wrote ${count(changedFiles + migration.companions.length, 'file')}.`
        : 'Nothing was written. Run again with --write.',
    );
  }
  const outside = migration.results.find((result) => isChanged(result) && leadsOutside(result.file.name));
  if (outside && command.format === 'diff' && !written && command.stdinFilepath === undefined) {
    const advice = 'Run from a folder that holds all the files, or use --write.';
    lines.push(
      `${colors.yellow('Note:')} git apply and patch will refuse this diff, because ${printable(outside.file.name)} is outside the working directory. ${advice}`,
    );
  }
  if (command.timings) lines.push(...timingLines(takeMeasures()));
  lines.push(...failureLines(report.failures).map((line) => `${colors.red('Error:')} ${printable(line)}`));
  stderr.write(`${lines.join('\n')}\n`);
}

async function printWhy({ options }: Command, { path, line }: NonNullable<Command['why']>): Promise<number> {
  if (attempt(() => statSync(path).isDirectory()))
    throw new UsageError(`${path}: --why needs a file, and this is a folder`);
  const offers: Offer[] = [];
  const misses: NearMiss[] = [];
  const settings = settingsFrom(options, {
    watch: {
      line,
      onSite: (offer) => offers.push(offer),
      onNoSite: (span, why) => misses.push({ span, why }),
    },
  });
  const { results, report } = await migratePaths({ paths: [path] }, settings);
  const { whyOf } = await import('../report/why.js');
  for (const result of results) stdout.write(await whyOf(result, line, offers, misses, colorsFor(stdout)));
  for (const failure of failureLines(report.failures)) stderr.write(`Error: ${printable(failure)}\n`);
  return report.failures.length > 0 ? EXIT.failed : EXIT.done;
}

/** @returns The exit code. */
export async function main(args: string[]): Promise<number> {
  const parsed = await parseArguments(args, version);
  if (typeof parsed === 'string') {
    stdout.write(parsed);
    return EXIT.done;
  }
  const command = { ...parsed, options: withStoredOptions(parsed.options) };
  if (command.why) return printWhy(command, command.why);
  const said = new Set<string>();
  const migration = await run(command, said);
  await printResults(migration, command);
  await printRemarks(migration, command, said);
  if (migration.report.failures.length > 0) return EXIT.failed;
  return command.check && migration.report.summary.rewritten > 0 ? EXIT.workFound : EXIT.done;
}
