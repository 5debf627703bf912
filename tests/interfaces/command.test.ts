import { describe, expect, test } from 'vitest';
import { BIN, NEW, OLD, OLD_JS, project, typedProject, verdicts } from '../support/project.js';

const KEPT = 'export const g = (a: { b: number } | null) => a && a.b;\n';

test('prints a diff and a summary, and writes nothing', () => {
  const folder = typedProject({ 'src/a.ts': OLD + KEPT });
  const { status, stdout, stderr } = folder.run('src');
  expect(status).toBe(0);
  expect(stdout).toBe(`--- a/src/a.ts\n+++ b/src/a.ts\n@@ -1,2 +1,2 @@\n-${OLD}+${NEW} ${KEPT}`);
  expect(stderr).toBe(`1 rewrite in 1 file. No new errors from this tool's own TypeScript 7.1.2.
    1  typed: the same if your types are true
1 site kept in the old style, and why (--explain lists them):
    1  the result would change  --accept result takes them
Nothing was written. Run again with --write.
`);
  expect(folder.read('src/a.ts')).toBe(OLD + KEPT);
});

test('--check exits with 1 until --write has been run', () => {
  const folder = project({ 'a.ts': OLD });
  expect(folder.run('--check').status).toBe(1);
  expect(folder.run('-w')).toMatchObject({ status: 0, stdout: '' });
  expect(folder.read('a.ts')).toBe(NEW);
  expect(folder.run('--check').status).toBe(0);
});

test('the JSON report has the documented shape', () => {
  expect(typedProject({ 'a.ts': KEPT }).report()).toEqual({
    version: 1,
    skipped: [],
    sites: [
      {
        file: 'a.ts',
        line: 1,
        column: 47,
        transform: 'and-chain',
        status: 'kept',
        reasons: ['result'],
        message: expect.stringContaining('`a` is null'),
        before: 'a && a.b',
        after: 'a?.b',
      },
    ],
    failures: [],
    notices: [],
    summary: {
      files: 1,
      changedFiles: 0,
      skippedFiles: 0,
      rewritten: 0,
      proved: 0,
      exact: 0,
      kept: 1,
      verified: true,
      checkedBy: [],
      bundledCompilers: [],
      written: false,
    },
  });
});

test('--explain lists the likely bugs, the rewrites to read and the kept sites, at their places after --write', () => {
  const folder = typedProject({
    'a.ts': `export function run(job?: () => void) {\n  if (job) {\n    job();\n  }\n}\n${KEPT}${KEPT.replace(/const \w+/, 'const other')}export const loud = (volume?: number) => volume || 50;\n`,
    'b.js': OLD_JS,
  });
  const { stderr } = folder.run('--explain', '--write');
  expect(
    stderr.match(/^(Likely bugs|Rewrites to read|Kept for \w+|Where the old code| {2}\S+:\d+(?=:))/gm),
  ).toEqual([
    'Likely bugs',
    '  a.ts:6',
    'Rewrites to read',
    '  b.js:1',
    'Kept for result',
    'Where the old code',
    '  a.ts:4',
    '  a.ts:5',
  ]);
  expect(stderr).toContain('Read the one that is neither exact nor typed');
  expect(folder.run('--why', 'a.ts:6').stdout).toContain('kept: falsy');
});

describe('choosing what to rewrite', () => {
  const folder = typedProject({
    'a.ts': `${KEPT}export const h = (s: string, o?: object) => [!s || !s.length, o || {}];\n`,
    'b.js': OLD_JS,
  });
  test.each([
    [[], ['kept result', 'rewritten', 'rewritten', 'rewritten untyped']],
    [['--only', 'or-default'], ['rewritten']],
    [
      ['--skip', 'or-default,guarded-call', '--proven-only'],
      ['kept result', 'rewritten', 'kept untyped'],
    ],
    [
      ['--accept', 'null', '--accept', 'result'],
      ['rewritten result', 'rewritten', 'rewritten', 'rewritten untyped'],
    ],
    [
      ['--allowPotentiallyUnsafeFixesThatModifyTheReturnTypeIKnowWhatImDoing', 'a.ts'],
      ['rewritten result', 'rewritten', 'rewritten'],
    ],
    [
      ['--no-check-string', '--no-check-any'],
      ['kept result', 'kept option', 'rewritten', 'kept option'],
    ],
    [
      ['--require-nullish', 'a.ts'],
      ['kept result', 'kept option', 'rewritten'],
    ],
  ])('%j', (flags, expected) => expect(verdicts(folder.report(...flags))).toEqual(expected));
});

test('a file that does not parse is named with its line, and the others are done', () => {
  const folder = typedProject({ 'a.ts': OLD, 'broken.ts': `${OLD}const = ;\n` });
  const { status, stderr } = folder.run('--write');
  expect(status).toBe(2);
  expect(stderr).toContain('Error: broken.ts cannot be parsed: line 2, column 7');
  expect([folder.read('a.ts'), folder.read('broken.ts')]).toEqual([NEW, `${OLD}const = ;\n`]);
});

describe('wrong usage gets one line and exit code 2', () => {
  const folder = project({
    'a.ts': OLD,
    'docs/read.md': '',
    'bad/tsconfig.json': '{\n"compilerOptions": {',
  });
  test.each([
    [['--frobnicate'], 'frobnicate'],
    [['--only', 'and-chian'], 'Unknown transform "and-chian"'],
    [['--accept', 'compile'], 'Unknown risk "compile"'],
    [['--format', 'xml'], 'Unknown format "xml"'],
    [['--checker', 'flow'], 'Unknown checker "flow"'],
    [['--only'], 'only'],
    [['--write', '--check'], '--write does not go with --check'],
    [['--proven-only', '--accept', 'null'], '--proven-only'],
    [['nowhere'], 'nowhere: no such file or folder'],
    [['docs'], 'No JavaScript or TypeScript source files in docs'],
    [['docs/.'], 'source files in docs/.\n'],
    [['docs/*.ts'], 'docs/*.ts'],
    [['--target', 'es5'], 'Unknown target "es5"'],
    [['--test', 'true'], 'needs --write'],
    [['-w', '--test', 'true', '--test-timeout', 'soon'], 'a number of seconds'],
    [['a.ts', '--project', 'bad'], 'bad/tsconfig.json cannot be used: line 2'],
    [['a.ts', '--project', 'none.json'], 'none.json cannot be used: no such file'],
    [['a.ts', '--interactive'], 'needs a terminal'],
  ])('%j', (args, message) => {
    const { status, stdout, stderr } = folder.run(...args);
    expect({ status, stdout, lines: stderr.split('\n').length }).toEqual({ status: 2, stdout: '', lines: 2 });
    expect(stderr).toContain(message);
  });
});

test('--help has examples and every transform, and --version the version', () => {
  const folder = project({});
  expect(folder.run('--help').stdout).toMatch(/--write[^]*ts-optchain[^]*Examples:/);
  expect(folder.run('--version').stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test('--stdin-filepath is typed by the project that would own the path', () => {
  const folder = typedProject({
    'src/types.ts': 'export interface Row { tags?: string[]; size?: number }\n',
  });
  const source =
    "import type { Row } from './types';\nexport const f = (row: Row) => [row.tags || [], row.size || 1];\n";
  const feed = (input: string) =>
    folder.exec(process.execPath, [BIN, '--stdin-filepath', 'src/new/../unsaved.ts'], { input });
  expect(feed(source)).toMatchObject({ status: 0, stdout: source.replace('tags ||', 'tags ??') });
  expect(feed('const = ;')).toMatchObject({ status: 2, stdout: 'const = ;' });
});

test('the output is the same from run to run, in the order of the paths', () => {
  const folder = typedProject({ 'b.ts': OLD, 'a/z.ts': OLD + KEPT, 'C.js': OLD_JS });
  const first = folder.report('b.ts', 'a', 'C.js');
  const second = folder.report('C.js', '.');
  expect(first.sites.map(({ file }) => file)).toEqual(['C.js', 'a/z.ts', 'a/z.ts', 'b.ts']);
  expect(second).toEqual(first);
});

test('a closed pipe ends quietly', () => {
  const folder = typedProject({ 'a.js': 'export let a;\n' + 'if (a && a.b) a = 1;\n'.repeat(5000) });
  const { status, stderr } = folder.exec('bash', [
    '-c',
    'set -o pipefail; "$0" "$1" | head -1',
    process.execPath,
    BIN,
  ]);
  expect(status).toBe(0);
  expect(stderr).not.toMatch(/EPIPE|Error/);
});

test('--timings prints each stage, and the limits that were reached', () => {
  const chain = Array.from({ length: 15 }, (_, index) => `a${'.b'.repeat(index)}`).join(' && ');
  const { stderr } = project({ 'a.js': `exports.f = (a) => (${chain} ? 1 : 2);\n` }).run('--timings');
  expect(stderr).toMatch(/Time:\n +[\d.]+ s {2}finding the files\n[^]* s {2}following values\n/);
  expect(stderr).toMatch(/Limits reached, and how often:\n +\d+ {2}12 guards of a chain in one pass/);
});
