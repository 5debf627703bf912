import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { migrate } from '../src/index.js';
import { BIN, project } from './support.js';

const line = (index: number) => `exports.f${index} = (a) => { if (a) a.run${index}(); };\n`;
const lines = (from: number, count: number) =>
  Array.from({ length: count }, (_, index) => line(from + index)).join('');
const FILES = { 'src/a.js': lines(0, 20), 'src/b.js': lines(20, 20) };

/** @param check Code that has `text`, the count of `runs` so far, and `fail`. */
function tested(check: string, files: Record<string, string> = FILES) {
  const folder = project({
    ...files,
    'check.cjs': `const fs = require('fs');
const text = fs.readdirSync('src').map((name) => fs.readFileSync('src/' + name, 'utf8')).join('');
fs.appendFileSync('runs', '.');
const runs = fs.readFileSync('runs').length;
const fail = (why) => { console.log('first line\\n' + why); process.exit(1); };
console.log('noise');
${check}`,
  });
  const args = ['src', '--write', '--test', `"${process.execPath}" check.cjs`];
  const texts = () => Object.keys(files).map(folder.read).join('');
  return {
    ...folder,
    args,
    texts,
    runs: () => folder.read('runs').length,
    converted: () => texts().split('?.').length - 1,
  };
}

test('a command that passes is run twice, and its output stays off standard output', () => {
  const folder = tested('');
  const { status, stdout, stderr } = folder.run(...folder.args);
  expect([status, stdout, folder.runs(), folder.converted()]).toEqual([0, '', 2, 40]);
  expect(stderr).toMatch(/^Test run 1, before any edit.*\nTest run 2, with 40 of 40 rewrites/);
});

test('one that already fails is shown, and nothing is written', () => {
  const folder = tested("fail('it was broken')");
  expect(folder.run(...folder.args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/already fails[^]*it was broken/),
  });
  expect(folder.converted()).toBe(0);
});

test.each([0, 13, 39])('edit %i of 40 is found in at most 16 runs, and the others stay', (index) => {
  const folder = tested(`if (text.includes('?.run${index}()')) fail('expected a guard');`);
  const kept = folder.report(...folder.args).sites.filter(({ status }) => status === 'kept');
  expect(kept).toMatchObject([
    {
      reasons: ['test'],
      before: `if (a) a.run${index}();`,
      message: expect.stringMatching(/expected a guard$/),
    },
  ]);
  expect(folder.converted()).toBe(39);
  expect(folder.runs()).toBeLessThanOrEqual(16);
});

test('of two edits that fail only together one is kept, the guess before the exact one', async () => {
  const files = {
    'src/a.js': line(1),
    'src/b.js': 'exports.g = (a) => (a == null ? 1 : a);\n',
    'src/c.js': line(2),
  };
  const folder = tested("if (text.includes('?.run1') && text.includes('??')) fail('together');", files);
  const { report, changes } = await migrate({
    cwd: folder.root,
    paths: ['src'],
    write: true,
    test: folder.args.at(-1),
  });
  expect(report.sites.map(({ status }) => status)).toEqual(['kept', 'rewritten', 'rewritten']);
  expect(changes.map(({ file, after }) => folder.read(file) === after)).toEqual([true, true]);
});

test('an import stays while a kept edit needs it', () => {
  const files = {
    'src/a.js':
      "const get = require('lodash/get');\nexports.a = (o) => get(o, 'a');\nexports.b = (o) => get(o, 'b');\n",
  };
  const folder = tested("if (text.includes('?.b')) fail('b');", files);
  folder.run(...folder.args);
  expect(folder.texts()).toBe(files['src/a.js'].replace("get(o, 'a')", 'o?.a'));
});

test.each(['runs === 2', 'runs > 1'])('a command that fails when %s is reported as flaky', (condition) => {
  const folder = tested(`if (${condition}) fail('sometimes');`);
  expect(folder.run(...folder.args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is flaky'),
  });
  expect(folder.converted()).toBe(0);
});

test('the runs are bounded, and end on a text that has passed', () => {
  const folder = tested("if (/\\?\\.run\\d*[02468]\\(/.test(text)) fail('even');");
  expect(folder.run(...folder.args).stderr).toContain('bound of 60 runs');
  expect(folder.runs()).toBeLessThanOrEqual(60);
  expect(folder.exec(process.execPath, ['check.cjs']).status).toBe(0);
});

test('an edit that makes the command hang is kept', () => {
  const folder = tested("if (text.includes('?.run1')) setInterval(() => {}, 1000);", {
    'src/a.js': lines(0, 2),
  });
  const { sites } = folder.report(...folder.args, '--test-timeout', '2');
  expect(sites.map(({ message }) => /does not end within 2 s/.test(message))).toEqual([false, true]);
});

test('a file that someone else has changed is not overwritten', () => {
  const folder = tested(
    "if (runs === 2) fs.writeFileSync('src/a.js', '// mine'); if (text.includes('?.run20')) fail('20');",
  );
  expect(folder.run(...folder.args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('src/a.js was not written: it changed on disk'),
  });
  expect([folder.read('src/a.js'), folder.converted()]).toEqual(['// mine', 19]);
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
] as const)('%s ends the command and its children, and restores every file', async (signal, code) => {
  const folder = tested(
    "if (runs > 1) { const { pid } = require('child_process').spawn('sleep', ['600']); fs.writeFileSync('pid.tmp', String(pid)); fs.renameSync('pid.tmp', 'pid'); }",
  );
  const child = spawn(process.execPath, [BIN, ...folder.args], { cwd: folder.root, stdio: 'ignore' });
  await vi.waitUntil(() => existsSync(folder.path('pid')), 60_000);
  expect(folder.converted()).toBe(40);
  child.kill(signal);
  expect([(await once(child, 'exit'))[0], folder.converted()]).toEqual([code, 0]);
  expect(folder.exec('ps', ['-o', 'stat=', '-p', folder.read('pid')]).stdout).toMatch(/^(Z.*\n)?$/);
});
