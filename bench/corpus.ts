// Migrates the TypeScript corpus and checks the result with tsc. Arguments go to the tool.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Report } from '../src/report/types.js';
import {
  compileErrors,
  countNewErrors,
  countOperators,
  declarationFiles,
  expectThat,
  measure,
} from './measure.js';
import { copyCorpus, ROOT, TOOL, TSC } from './workspace.js';

const older = (name: string): string[] => [
  process.execPath,
  join(ROOT, 'tests/tools/node_modules', name, 'bin/tsc'),
  '--moduleResolution',
  'node',
];
const COMPILERS = { '7': TSC, '5.9': older('typescript59'), '4.9': older('typescript49') };

async function main(): Promise<void> {
  const flags = process.argv.slice(2);
  const folder = copyCorpus();
  for (const args of [
    ['init', '--quiet'],
    ['-c', 'core.autocrlf=false', 'add', '.'],
  ])
    execFileSync('git', args, { cwd: folder });
  const errors = Object.values(COMPILERS).map((compiler) => compileErrors(folder, compiler));
  const operators = countOperators(folder);
  const declarations = declarationFiles(folder);

  const run = await measure([...TOOL, '--write', '--format', 'json', ...flags], folder);
  console.log(run.stderr);
  const disputed = (JSON.parse(run.stdout) as Report).sites.filter(({ message }) =>
    message.includes('The second check'),
  );
  console.log(`The second check lowered or withdrew ${disputed.length} rewrites`);
  for (const { file, line, message } of disputed) console.log(`  ${file}:${line} ${message}`);
  console.log(
    `${countOperators(folder) - operators} operators added in ${run.seconds.toFixed(1)} s and ${run.megabytes} MB`,
  );
  expectThat('every file was migrated', run.status === 0);
  Object.entries(COMPILERS).forEach(([version, compiler], index) => {
    const before = errors[index] ?? [];
    const added = countNewErrors(before, compileErrors(folder, compiler));
    expectThat(
      `TypeScript ${version} has ${added} new errors beside the ${before.length} that it had`,
      added === 0 && before.length > 0,
    );
  });
  const changed = declarationFiles(folder).filter((text, index) => text !== declarations[index]).length;
  expectThat(
    `${changed} of ${declarations.length} declaration files differ`,
    changed === 0 && declarations.length > 0,
  );
  expectThat(
    'a second run finds nothing',
    (await measure([...TOOL, '--check', ...flags], folder)).status === 0,
  );
  console.log(`Read the result with: git -C ${folder} diff`);
}

void main();
