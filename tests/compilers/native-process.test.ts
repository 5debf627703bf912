import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { BIN, NEW, OLD, typedProject } from '../support/project.js';

const WAIT = { timeout: 60_000, interval: 10 };
const names = Array.from({ length: 600 }, (_, index) => `${index}.ts`);

/** The native compiler has the project's folder on its command line. */
const compilersIn = (root: string) =>
  spawnSync('ps', ['-A', '-ww', '-o', 'pid=,args='], { encoding: 'utf8' })
    .stdout.split('\n')
    .filter((line) => line.includes(`--cwd ${root}`))
    .map((line) => Number.parseInt(line));

async function startRun() {
  const folder = typedProject(Object.fromEntries(names.map((name) => [name, OLD])));
  const child = spawn(process.execPath, [BIN, '--write'], { cwd: folder.root });
  const closed = once(child, 'close');
  const stderr = child.stderr.setEncoding('utf8').toArray();
  const compiler = await vi.waitUntil(() => compilersIn(folder.root)[0], WAIT);
  return { folder, child, closed, stderr, compiler };
}

test('when the compiler dies, ts-morph finishes the job', async () => {
  const { folder, closed, stderr, compiler } = await startRun();
  process.kill(compiler, 'SIGKILL');
  expect(await closed).toEqual([0, null]);
  expect((await stderr).join('')).toMatch(/^Note: TypeScript 7 failed .*--checker ts-morph.*\n600 rewrites/);
  expect(new Set(names.map(folder.read))).toEqual(new Set([NEW]));
});

test.each(['SIGINT', 'SIGKILL'] as const)('no process is left after %s', async (signal) => {
  const { folder, child, closed, compiler } = await startRun();
  // Like a busy one, it then does not see its input close.
  process.kill(compiler, 'SIGSTOP');
  child.kill(signal);
  expect(await closed).toEqual([null, signal]);
  await vi.waitFor(() => expect(compilersIn(folder.root)).toEqual([]), WAIT);
});

test('only the back end in use is loaded, and none is left running', () => {
  const spy =
    "process.on('exit', () => console.log('ts-morph:', Object.keys(require.cache).some((path) => path.includes('node_modules/ts-morph'))));";
  const folder = typedProject({ 'a.ts': OLD, 'spy.cjs': spy });
  const run = (checker: string) =>
    folder.exec(process.execPath, ['--require', './spy.cjs', BIN, '--checker', checker]).stdout;
  expect(run('auto')).toContain('ts-morph: false');
  expect(compilersIn(folder.root)).toEqual([]);
  expect(run('ts-morph')).toContain('ts-morph: true');
});
