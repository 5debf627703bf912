// Runs this tool and its peers on fresh copies of the TypeScript corpus, and prints the table in docs/.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { compileErrors, countNewErrors, countOperators, measure } from './measure.js';
import type { Run } from './measure.js';
import { BENCH, copyCorpus, remove, scratchFolder, TOOL, TSC } from './workspace.js';

interface Contender {
  name: string;
  command: string[];
  /** The median counts. Slow tools that no target rests on run once. */
  runs: number;
  files?: Record<string, string>;
}

const BIN = join(BENCH, 'node_modules/.bin');
const ENV = { PATH: `${BIN}:${process.env.PATH}` };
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
    name: 'Biome `useOptionalChain`',
    command: [join(BIN, 'biome'), 'lint', '--write', '--unsafe', '--only=complexity/useOptionalChain'],
    runs: 5,
  },
  codemod: {
    name: 'optional-chaining-codemod',
    command: [join(BIN, 'optional-chaining-codemod'), '.', '--parser=ts', '--extensions=ts'],
    runs: 1,
  },
} satisfies Record<string, Contender>;

const median = (runs: Run[]): Run => runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1] as Run;

function succeeded(run: Run): Run {
  if (run.status !== 0)
    throw new Error(`A measured run failed, so its time means nothing:\n${run.stderr}${run.stdout}`);
  return run;
}

async function compareOnCorpus(): Promise<Record<keyof typeof CONTENDERS, Run>> {
  const pristine = copyCorpus();
  const [errors, operators] = [compileErrors(pristine), countOperators(pristine)];
  remove(pristine);
  const entries = Object.entries<Contender>(CONTENDERS).map(([key, contender]) => ({
    key,
    ...contender,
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

/** The median seconds of this tool, of tsc and of an empty Node program. */
async function timeSmallFile(): Promise<number[]> {
  const folder = scratchFolder();
  writeFileSync(
    join(folder, 'small.ts'),
    'export const nameOf = (user?: { name: string }) => user && user.name;\n',
  );
  const commands = [
    [...TOOL, 'small.ts'],
    [...TSC, '--noEmit', 'small.ts'],
    [process.execPath, '--eval', ''],
  ];
  const runs = commands.map((): Run[] => []);
  for (let round = 0; round < 9; round++) {
    for (const [index, command] of commands.entries())
      runs[index]?.push(succeeded(await measure(command, folder)));
  }
  remove(folder);
  return runs.map((own) => median(own).seconds);
}

async function main(): Promise<void> {
  execFileSync('npm', ['ci', '--silent'], { cwd: BENCH, stdio: 'inherit' });
  console.log(
    `${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}\n`,
  );
  const { native, oxlint, tsc, eslint } = await compareOnCorpus();
  const large = copyCorpus(10);
  const tenfold = succeeded(await measure(CONTENDERS.native.command, large));
  remove(large);
  const [small = 0, smallTsc = 0, node = 0] = await timeSmallFile();

  const toChecked = native.seconds / (oxlint.seconds + tsc.seconds);
  const toEslint = eslint.seconds / native.seconds;
  const growth = tenfold.seconds / native.seconds;
  const targets: [target: string, measured: string, isMet: boolean][] = [
    ['At most 1.5 times oxlint plus `tsc`', `${toChecked.toFixed(1)} times`, toChecked <= 1.5],
    ['At least 8 times as fast as ESLint', `${toEslint.toFixed(1)} times`, toEslint >= 8],
    [
      'Less memory than ESLint',
      `${native.megabytes} MB against ${eslint.megabytes} MB`,
      native.megabytes < eslint.megabytes,
    ],
    ['Ten copies in at most 12 times the time of one', `${growth.toFixed(1)} times`, growth <= 12],
    ['Ten copies in under 8 GB', `${tenfold.megabytes} MB`, tenfold.megabytes < 8192],
    [
      "One small file in at most twice `tsc`, plus Node's start",
      `${small.toFixed(2)} s against ${(2 * smallTsc + node).toFixed(2)} s`,
      small <= 2 * smallTsc + node,
    ],
  ];
  console.log('\n| Target | Measured | |\n| --- | --- | --- |');
  for (const [target, measured, isMet] of targets)
    console.log(`| ${target} | ${measured} | ${isMet ? 'met' : '**missed**'} |`);
}

void main();
