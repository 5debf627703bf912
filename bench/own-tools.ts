// The corpus with ESLint's type-aware rules and TypeScript 5.9 installed, beside running both by hand.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../src/report/types.js';
import { measure, succeeded } from './measure.js';
import type { Run } from './measure.js';
import { printRatio } from './shapes.js';
import { BENCH, copyCorpus, remove, TOOL } from './workspace.js';

const CONFIG = `const tseslint = require('typescript-eslint');
module.exports = [
  ...tseslint.configs.recommendedTypeChecked,
  { languageOptions: { parserOptions: { project: './tsconfig.json' } } },
];`;

/** @param corpus This tool's run on the corpus with neither. */
export async function compareOwnTools(corpus: Run): Promise<void> {
  const folder = copyCorpus();
  mkdirSync(join(folder, 'node_modules'));
  for (const name of ['eslint', 'typescript', 'typescript-eslint'])
    symlinkSync(join(BENCH, 'node_modules', name), join(folder, 'node_modules', name));
  writeFileSync(join(folder, 'eslint.config.cjs'), CONFIG);
  const ours = succeeded(await measure([...TOOL, '--write', '--format', 'json'], folder));
  const { sites, summary } = JSON.parse(ours.stdout) as Report;
  if (summary.checkedBy.length !== 2) throw new Error(`Only these ran: ${summary.checkedBy.join(', ')}`);
  const changed = new Set(sites.flatMap(({ status, file }) => (status === 'rewritten' ? file : [])));
  const run = async (...args: string[]): Promise<number> =>
    (await measure([process.execPath, ...args], folder)).seconds;
  const theirs =
    (await run('node_modules/eslint/bin/eslint.js', '--quiet', ...changed)) +
    (await run('node_modules/typescript/bin/tsc'));
  const added = { ...ours, seconds: ours.seconds - corpus.seconds };
  printRatio(
    `Added by ${summary.checkedBy.join(' and ')}`,
    added,
    'ESLint on the changed files, plus `tsc`',
    theirs,
  );
  remove(folder);
}
