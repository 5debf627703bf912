// Times a dry run on real repositories. Each argument is a folder, such as a clone or the `packages` in one.
// One with its dependencies installed is set beside its own `tsc` and lint script, and any other beside the corpus.
import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { measure, median, succeeded } from './measure.js';
import type { Run } from './measure.js';
import { printRatio } from './shapes.js';
import { copyCorpus, remove, TOOL } from './workspace.js';

const RUNS = 3;

async function compareInstalled(folder: string): Promise<number> {
  const ours: Run[] = [];
  const theirs: Run[] = [];
  for (let round = 0; round < RUNS; round++) {
    ours.push(succeeded(await measure(TOOL, folder)));
    const compiled = await measure([process.execPath, 'node_modules/typescript/bin/tsc', '--noEmit'], folder);
    const linted = succeeded(await measure(['npm', 'run', 'lint'], folder));
    theirs.push({ ...linted, seconds: compiled.seconds + linted.seconds });
  }
  printRatio(basename(folder), median(ours), 'its `tsc` plus its lint script', median(theirs).seconds);
  return median(ours).seconds / median(theirs).seconds;
}

async function compareWithCorpus(folder: string): Promise<void> {
  const corpus = copyCorpus();
  const { seconds } = succeeded(await measure(TOOL, corpus));
  remove(corpus);
  printRatio(basename(folder), succeeded(await measure(TOOL, folder)), 'the corpus', seconds);
}

async function main(folders: string[]): Promise<void> {
  const ratios: number[] = [];
  for (const folder of folders) {
    if (existsSync(join(folder, 'node_modules'))) ratios.push(await compareInstalled(folder));
    else await compareWithCorpus(folder);
  }
  const mean = ratios.reduce((product, ratio) => product * ratio, 1) ** (1 / ratios.length);
  if (ratios.length > 0) console.log(`Installed repositories, geometric mean: ${mean.toFixed(2)}`);
}

void main(process.argv.slice(2).map((folder) => resolve(process.env.INIT_CWD ?? '.', folder)));
