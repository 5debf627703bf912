// Migrates the TypeScript corpus and checks the result with tsc. Arguments go to the tool.
import { execFileSync } from 'node:child_process';
import { compileErrors, countNewErrors, countOperators, expectThat, measure } from './measure.js';
import { copyCorpus, TOOL } from './workspace.js';

async function main(): Promise<void> {
  const flags = process.argv.slice(2);
  const folder = copyCorpus();
  for (const args of [
    ['init', '--quiet'],
    ['-c', 'core.autocrlf=false', 'add', '.'],
  ])
    execFileSync('git', args, { cwd: folder });
  const [errors, operators] = [compileErrors(folder), countOperators(folder)];

  const run = await measure([...TOOL, '--write', ...flags], folder);
  console.log(run.stderr);
  console.log(
    `${countOperators(folder) - operators} operators added in ${run.seconds.toFixed(1)} s and ${run.megabytes} MB`,
  );
  const newErrors = countNewErrors(errors, compileErrors(folder));
  expectThat('every file was migrated', run.status === 0);
  expectThat(`tsc has ${newErrors} new errors beside the ${errors.length} that it had`, newErrors === 0);
  expectThat(
    'a second run finds nothing',
    (await measure([...TOOL, '--check', ...flags], folder)).status === 0,
  );
  console.log(`Read the result with: git -C ${folder} diff`);
}

void main();
