// The lint rule on the JavaScript packages: its fixes beside `--exact-only`, and its cost beside ESLint's recommended rules.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectThat, measure, median, succeeded } from './measure.js';
import type { Run } from './measure.js';
import { CORPUS, fetchPackage, filesIn, folderName, remove, ROOT, scratchFolder, TOOL } from './workspace.js';

const TOOLS = join(ROOT, 'tests/tools/node_modules');
const RUNS = 3;
const CONFIGS = {
  'no rules': '{}',
  "ESLint's recommended rules": `require(${JSON.stringify(join(TOOLS, '@eslint/js'))}).configs.recommended`,
  'nullish-codemod/exact': `require(${JSON.stringify(join(ROOT, 'dist/src/eslint/index.js'))}).configs.recommended`,
};

function copyPackages(): string {
  const folder = scratchFolder();
  for (const [spec, part] of Object.entries(CORPUS.javascript))
    cpSync(join(fetchPackage(spec), part), join(folder, 'code', folderName(spec)), { recursive: true });
  return folder;
}

function lint(folder: string, config: string, ...flags: string[]): Promise<Run> {
  const common =
    "{ languageOptions: { sourceType: 'commonjs' }, linterOptions: { noInlineConfig: true, reportUnusedDisableDirectives: 'off' } }";
  writeFileSync(join(folder, 'eslint.config.cjs'), `module.exports = [${common}, ${config}];`);
  return measure(
    [process.execPath, join(TOOLS, 'eslint/bin/eslint.js'), '--quiet', ...flags, 'code'],
    folder,
  );
}

async function compareFixes(): Promise<void> {
  const linted = copyPackages();
  const migrated = copyPackages();
  await lint(linted, CONFIGS['nullish-codemod/exact'], '--fix');
  const { stderr } = succeeded(await measure([...TOOL, 'code', '--write', '--exact-only'], migrated));
  const names = filesIn(join(linted, 'code'), /\.js$/).map((path) => path.slice(linted.length));
  const differing = names.filter(
    (name) => !readFileSync(linted + name).equals(readFileSync(migrated + name)),
  );
  console.log(/^\d+ rewrites.*/m.exec(stderr)?.[0], differing);
  expectThat(
    `eslint --fix and --exact-only differ in ${differing.length} of ${names.length} files`,
    differing.length === 0,
  );
  for (const folder of [linted, migrated]) remove(folder);
}

async function compareCosts(): Promise<void> {
  const folder = copyPackages();
  const entries = Object.entries(CONFIGS).map(([name, config]) => ({ name, config, runs: [] as Run[] }));
  for (let round = 0; round < RUNS; round++)
    for (const { config, runs } of entries) runs.push(await lint(folder, config));
  for (const { name, runs } of entries) console.log(`| ${name} | ${median(runs).seconds.toFixed(1)} s |`);
  remove(folder);
}

void compareFixes().then(compareCosts);
