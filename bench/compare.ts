// Runs this tool and its peers on fresh copies of the TypeScript corpus, and prints the tables in docs/.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { compileErrors, countNewErrors, countOperators, measure, median, succeeded } from './measure.js';
import type { Run } from './measure.js';
import { compareOwnTools } from './own-tools.js';
import { compareShapes, printRatio } from './shapes.js';
import { BENCH, copyCorpus, remove, TOOL, TSC } from './workspace.js';

interface Contender {
  name: string;
  command: string[];
  /** The median counts. The slowest tools run once. */
  runs: number;
  files?: Record<string, string>;
}

const BIN = join(BENCH, 'node_modules/.bin');
const ENV = { PATH: `${BIN}:${process.env.PATH}` };
/** One run of each tool, on the corpus alone. */
const IS_QUICK = process.argv.includes('--quick');
const RULES = ['prefer-optional-chain', 'prefer-nullish-coalescing'];

const ESLINT_CONFIG = `const tseslint = require('node:module').createRequire(${JSON.stringify(`${BENCH}/`)})('typescript-eslint');
module.exports = [{
  files: ['**/*.ts', '**/*.tsx'],
  linterOptions: { noInlineConfig: true, reportUnusedDisableDirectives: 'off' },
  languageOptions: { parser: tseslint.parser, parserOptions: { project: './tsconfig.json' } },
  plugins: { ts: tseslint.plugin },
  rules: ${JSON.stringify(Object.fromEntries(RULES.map((rule) => [`ts/${rule}`, 'error'])))},
}];`;

const CONTENDERS = {
  native: { name: 'nullish-codemod', command: [...TOOL, '--write', '--checker', 'native'], runs: 5 },
  samePatterns: {
    name: "nullish-codemod, the linters' patterns only",
    command: [
      ...TOOL,
      '--write',
      '--only',
      'and-chain,empty-object,or-default,nullish-ternary,nullish-assign',
    ],
    runs: 1,
  },
  exact: { name: 'nullish-codemod `--exact-only`', command: [...TOOL, '--write', '--exact-only'], runs: 5 },
  oxlint: {
    name: 'oxlint `--type-aware --fix`',
    command: [
      join(BIN, 'oxlint'),
      '--type-aware',
      '--fix',
      '--quiet',
      '-A',
      'all',
      ...RULES.flatMap((rule) => ['-W', `typescript/${rule}`]),
    ],
    runs: 5,
  },
  tsc: { name: 'native `tsc --noEmit` alone', command: [...TSC, '--noEmit'], runs: 5 },
  morph: {
    name: 'nullish-codemod `--checker ts-morph`',
    command: [...TOOL, '--write', '--checker', 'ts-morph'],
    runs: 1,
  },
  eslint: {
    name: 'ESLint `--fix`, typescript-eslint',
    command: [join(BIN, 'eslint'), '--fix', '--quiet'],
    runs: 3,
    files: { 'eslint.config.cjs': ESLINT_CONFIG },
  },
  biome: {
    name: 'Biome `--write --unsafe`',
    command: [
      join(BIN, 'biome'),
      'lint',
      '--write',
      '--unsafe',
      '--only=useOptionalChain',
      '--only=useNullishCoalescing',
    ],
    runs: 5,
  },
  codemod: {
    name: 'optional-chaining-codemod',
    command: [join(BIN, 'optional-chaining-codemod'), '.', '--parser=ts', '--extensions=ts'],
    runs: 1,
  },
} satisfies Record<string, Contender>;

async function compareOnCorpus(): Promise<Record<keyof typeof CONTENDERS, Run>> {
  const pristine = copyCorpus();
  const errors = compileErrors(pristine);
  const operators = countOperators(pristine);
  remove(pristine);
  const entries = Object.entries<Contender>(CONTENDERS).map(([key, contender]) => ({
    key,
    ...contender,
    runs: IS_QUICK ? 1 : contender.runs,
    done: [] as Run[],
    effect: '',
  }));
  // Round by round, so that a slow minute of the machine falls on all of them.
  for (let round = 0; entries.some(({ runs }) => round < runs); round++) {
    for (const entry of entries.filter(({ runs }) => round < runs)) {
      const folder = copyCorpus();
      for (const [name, text] of Object.entries(entry.files ?? {})) writeFileSync(join(folder, name), text);
      const run = await measure(entry.command, folder, ENV);
      entry.done.push(entry.command[1] === TOOL[1] ? succeeded(run) : run);
      if (round === 0) {
        const added = countOperators(folder) - operators;
        if (added === 0 && entry.key !== 'tsc')
          throw new Error(`${entry.name} changed nothing, so its time means nothing:\n${run.stderr}`);
        entry.effect = `${added} | ${countNewErrors(errors, compileErrors(folder))}`;
      }
      remove(folder);
    }
  }
  console.log(
    '| Tool | Time | Peak memory | Operators added | New compile errors |\n| --- | --: | --: | --: | --: |',
  );
  for (const { name, done, effect } of entries) {
    console.log(
      `| ${name} | ${median(done).seconds.toFixed(1)} s | ${median(done).megabytes} MB | ${effect} |`,
    );
  }
  return Object.fromEntries(entries.map(({ key, done }) => [key, median(done)])) as Record<
    keyof typeof CONTENDERS,
    Run
  >;
}

async function main(): Promise<void> {
  execFileSync('npm', ['ci', '--silent'], { cwd: BENCH, stdio: 'inherit' });
  console.log(
    `${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}\n`,
  );
  const { native, exact, oxlint, tsc } = await compareOnCorpus();
  console.log(
    '\n| Workload | Time | Peak memory | Beside | Time | Ratio |\n| --- | --: | --: | --- | --: | --: |',
  );
  printRatio('The corpus', native, 'oxlint plus `tsc`', oxlint.seconds + tsc.seconds);
  printRatio('The corpus with `--exact-only`', exact, 'oxlint plus `tsc`', oxlint.seconds + tsc.seconds);
  if (IS_QUICK) return;
  await compareOwnTools(native);
  await compareShapes(native);
}

void main();
