import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { migrate } from '../../src/index.js';
import { BIN, project } from '../support/project.js';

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

test('a command that already fails is shown, and nothing is written', () => {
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

test('the search goes on until it is done, and shows what is left', () => {
  const folder = tested("if (/\\?\\.run\\d*[02468]\\(/.test(text)) fail('even');");
  expect(folder.run(...folder.args).stderr).toMatch(
    /^Test run 40, with \d+ of 40 rewrites \(\d+ not yet cleared\)/m,
  );
  expect([folder.converted(), folder.exec(process.execPath, ['check.cjs']).status]).toEqual([20, 0]);
});

test('a first run that a cache answers sets no limit for the others', () => {
  // The clock of the tool runs a thousand times as fast, so the second run takes over eight minutes.
  const folder = tested('if (runs > 1) setTimeout(() => {}, 500);');
  folder.write(
    'fast.cjs',
    'const real = setTimeout; globalThis.setTimeout = (run, ms, ...rest) => real(run, ms / 1000, ...rest);',
  );
  const { status } = folder.exec(process.execPath, ['--require', './fast.cjs', BIN, ...folder.args]);
  expect([status, folder.converted()]).toEqual([0, 40]);
});

test.each([
  ['formats', "own.replaceAll('?.run', ' ?.run').replaceAll('  ?.', ' ?.')"],
  ['fixes', "own.replace(/\\(a\\) => \\{ a\\?/g, 'function (a) { a?')"],
])('a command that %s the files first has its guilty edit found', (_, change) => {
  const folder = tested(
    `const own = fs.readFileSync('src/a.js', 'utf8'); fs.writeFileSync('src/a.js', ${change}); if (text.includes('?.run2(')) fail('2');`,
    { 'src/a.js': lines(0, 4) },
  );
  expect([folder.run(...folder.args).status, folder.converted()]).toEqual([0, 3]);
  expect(folder.texts()).toContain('if (a) a.run2()');
  expect(readdirSync(folder.root).filter((name) => name.includes('undo'))).toEqual([]);
});

test('a disk that fills in mid-search ends it, with every file as it was', () => {
  const folder = tested(
    "if (runs === 3) fs.writeFileSync('full', ''); if (text.includes('?.run3(')) fail('3');",
  );
  folder.write(
    'full.cjs',
    `const fs = require('fs'), write = fs.writeFileSync;
fs.writeFileSync = (to, ...rest) => { if (typeof to === 'string' && fs.existsSync('full')) throw Object.assign(new Error(), { code: 'ENOSPC' }); return write(to, ...rest); };`,
  );
  const { status, stderr } = folder.exec(process.execPath, ['--require', './full.cjs', BIN, ...folder.args]);
  expect([status, folder.texts()]).toEqual([2, Object.values(FILES).join('')]);
  expect(stderr).toMatch(/the disk is full\. Every file is as it was before the run\.\n$/);
});

test('an edit that makes the command hang is kept', () => {
  const folder = tested("if (text.includes('?.run1')) setInterval(() => {}, 1000);", {
    'src/a.js': lines(0, 2),
  });
  const { sites } = folder.report(...folder.args, '--test-timeout', '2');
  expect(sites.map(({ message }) => /does not end within 2 s \(see --test-timeout\)/.test(message))).toEqual([
    false,
    true,
  ]);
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

test('if a file that someone has changed holds a guilty edit, the tool says so, and how to take that back', () => {
  const folder = tested(
    "if (runs === 2) fs.appendFileSync('src/a.js', '// mine\\n'); if (text.includes('?.run0(')) fail('0');",
    {
      'src/a.js': `${line(0)}${'\n'.repeat(5)}`,
      'src/b.js': line(1),
    },
  );
  const { status, stderr } = folder.run(...folder.args);
  const [, command = ''] =
    /src\/a.js may still hold edits.*run: (.*)\nEvery other file is as it was/.exec(stderr) ?? [];
  expect([status, folder.converted(), stderr.includes('flaky')]).toEqual([2, 1, false]);
  expect([folder.exec('sh', ['-c', command]).status, folder.read('src/a.js')]).toEqual([
    0,
    `${line(0)}${'\n'.repeat(5)}// mine\n`,
  ]);
});

test.each([[true], [false]])(
  'after kill -9, the next run takes the edits back (in a repository: %s)',
  async (isRepository) => {
    const files = {
      'src/a.js': line(0).replace('\n', '\r\n').repeat(2).trimEnd(),
      'src/é "b".js': line(1),
      'src/c.js': Buffer.from(`\uFEFF${line(2)}`, 'utf16le') as unknown as string,
      'src/d.js': line(3),
    };
    const folder = tested(
      "if (runs === 2) { fs.writeFileSync('pid.tmp', String(process.pid)); fs.renameSync('pid.tmp', 'pid'); setInterval(() => {}, 1000); }",
      files,
    );
    if (isRepository) folder.exec('git', ['init']);
    const child = spawn(process.execPath, [BIN, ...folder.args], { cwd: folder.root, stdio: 'ignore' });
    await vi.waitUntil(() => existsSync(folder.path('pid')), 60_000);
    expect(folder.run('src', '--write').stderr).toMatch(/^Error: Process \d+ is trying edits/);
    child.kill('SIGKILL');
    await once(child, 'exit');
    await vi.waitUntil(
      () => /^(Z.*\n)?$/.test(folder.exec('ps', ['-o', 'stat=', '-p', folder.read('pid')]).stdout),
      10_000,
    );
    expect(folder.exec('git', ['status', '--short']).stdout).not.toContain('undo');
    const patch = isRepository ? '.git/nullish-codemod-undo.patch' : '.nullish-codemod-undo.patch';
    expect(folder.exec('git', ['apply', '--check', patch]).status).toBe(0);

    const edited = folder.texts();
    expect([folder.run('src').stderr.includes('was cut short'), folder.texts()]).toEqual([true, edited]);
    folder.write('src/d.js', '// mine');
    const { stderr } = folder.run('src', '--write', '--only', 'idx');
    expect(stderr.match(/cut short.*from 3 files.*src\/d.js may still hold edits/g)).toHaveLength(1);
    expect(Object.keys(files).map(folder.bytes)).toEqual(
      Object.values({ ...files, 'src/d.js': '// mine' }).map((text) => Buffer.from(text)),
    );
    expect(existsSync(folder.path(patch))).toBe(false);
  },
);

test.each([1, 2])('an undo patch of format %i is read', (format) => {
  const folder = project({
    '.nullish-codemod-undo.patch': readFileSync(join(__dirname, `../stored/undo-${format}.patch`)),
    'src/a.js': 'exports.f0 = (a) => { a?.run0(); };\n',
  });
  expect(folder.run('--write', '--only', 'idx').stderr).toContain('taken back from 1 file.');
  expect([folder.read('src/a.js'), readdirSync(folder.root)]).toEqual([line(0), ['src']]);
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

test.each([
  ['twenty that the output names', (index: number) => index % 5 === 0, true, 6],
  ['all, since the operator is the trouble', () => true, false, 25],
])('guilty edits among 100 are found in a few runs: %s', (_, isGuilty, namesLines, mostRuns) => {
  const all = Array.from({ length: 100 }, (_, index) => index);
  const guilty = all.filter(isGuilty);
  const folder = tested(
    `const found = ${JSON.stringify(guilty)}.filter((index) => text.includes('?.run' + index + '('));
if (found.length > 0) fail(${namesLines} ? found.map((index) => 'src/f' + Math.floor(index / 10) + '.js:' + ((index % 10) + 1) + ':3 error').join('\\n') : 'no');`,
    Object.fromEntries(all.slice(0, 10).map((index) => [`src/f${index}.js`, lines(index * 10, 10)])),
  );
  const { notices } = folder.report(...folder.args);
  expect([folder.converted(), notices.length]).toEqual([100 - guilty.length, namesLines ? 0 : 1]);
  expect(folder.runs()).toBeLessThanOrEqual(mostRuns);
});

test('where only ??= fails, the ES2020 spelling is written', () => {
  const folder = tested("if (text.includes('??=')) fail('unexpected token');", {
    'src/a.js': 'exports.f = (a) => {\n  if (a == null) a = 1;\n  return a;\n};\n',
  });
  folder.report(...folder.args);
  expect(folder.texts()).toContain('a = a ?? 1;');
});

test("a person's parentheses are not taken for layout", () => {
  const folder = tested(
    "if (runs === 2) fs.writeFileSync('src/a.js', fs.readFileSync('src/a.js', 'utf8').replace('a + b * c', '(a + b) * c')); if (text.includes('?.run0(')) fail('0');",
    { 'src/a.js': `${line(0)}exports.g = (a, b, c) => a + b * c;\n`, 'src/b.js': line(1) },
  );
  folder.run(...folder.args);
  expect(folder.read('src/a.js')).toContain('(a + b) * c');
});

test('recovery leaves what has been committed since', () => {
  const edited = 'exports.f0 = (a) => { a?.run0(); };\n';
  const folder = project({ 'src/a.js': edited });
  folder.exec('sh', [
    '-c',
    'git init -q && git add . && git -c user.name=u -c user.email=u@example.com commit -qm edits',
  ]);
  folder.write('.git/nullish-codemod-undo.patch', readFileSync(join(__dirname, '../stored/undo-2.patch')));
  expect(folder.run('--write').stderr).toContain('They stay in 1 file that you have committed since.');
  expect(folder.read('src/a.js')).toBe(edited);
});
