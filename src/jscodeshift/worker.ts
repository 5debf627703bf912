import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { encode } from '../files/encoding.js';
import { sourceFromText } from '../files/read.js';
import { migrateTexts } from '../pipeline/migrate.js';
import type { RewriteOptions, TypeOptions } from '../options/public-options.js';
import { settingsFrom } from '../options/resolve-options.js';
import { Resources } from '../pipeline/resources.js';
import { causeOf } from '../support/errors.js';
import { isSourcePath } from '../support/paths.js';
import type { Answer, Batch } from './adapter.js';

/** The runner passes flags on as typed: `--accept=result,null`, `--proven-only`, `--no-verify`. */
function optionsOf({ transform, options }: Batch): RewriteOptions & TypeOptions {
  const entries = Object.entries(options).map(([flag, value]): [string, unknown] => {
    const name = flag.replace(/^no-/, '').replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    return [name, flag.startsWith('no-') ? !value : value];
  });
  const { accept = [], ...rest } = Object.fromEntries(entries);
  const risks = [accept].flat().flatMap((value) => String(value).split(','));
  return { ...rest, accept: risks as RewriteOptions['accept'], only: [transform], skip: [] };
}

/** By working directory and checker. They keep each project's flow graph from batch to batch. */
const lasting = new Map<string, Resources>();

async function answer(batch: Batch): Promise<Answer[]> {
  const settings = settingsFrom(optionsOf(batch));
  const key = `${settings.checker} ${settings.cwd}`;
  const resources = lasting.get(key) ?? new Resources(settings, true);
  lasting.set(key, resources);
  const unnamed = batch.options.parser === 'tsx' ? 'source.tsx' : 'source.ts';
  const files = batch.files.map(({ path = unnamed, source }) => sourceFromText(path, source, settings.cwd));
  const { report, results } = await migrateTexts(
    files.filter(({ path }) => isSourcePath(path)),
    settings,
    { lasting: resources },
  );
  return files.map((file): Answer => {
    // The runner reads and writes UTF-8 alone, and would replace the bytes that it cannot read.
    if (file.text.includes('\uFFFD') && existsSync(file.path) && !isUtf8(readFileSync(file.path))) {
      return { error: 'it is not UTF-8, so jscodeshift would damage it; use the nullish-codemod command' };
    }
    const failure = report.failures.find((other) => other.file === file.name);
    const text = results.find((result) => result.file === file)?.text ?? file.text;
    return failure ? { error: failure.message } : { text: encode(text, file.encoding).toString() };
  });
}

// The adapter sends one batch at a time, and null when no more are likely.
parentPort?.on('message', (batch: Batch | null) => {
  if (!batch)
    return void Promise.all([...lasting.values()].map((resources) => resources.close())).then(() =>
      parentPort?.close(),
    );
  void answer(batch)
    .catch((error: unknown) => batch.files.map(() => ({ error: causeOf(error) })))
    .then((answers) => parentPort?.postMessage(answers));
});
