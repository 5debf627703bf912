import { expect, test } from 'vitest';
import { NEW, OLD, OLD_JS, project, tsconfig, verdicts } from '../support/project.js';

const ROW = 'export interface Row { tags?: string[] }\n';
/** Converts only if the import is resolved, since `||` on an untyped value is kept. */
const consumer = (from: string) =>
  `import type { Row } from '${from}';\nexport const f = (row: Row) => row.tags || [];\n`;
const NULLABLE = 'export const f = (a: { b: number } | undefined) => a && a.b;\n';
const compiler = (version: string) => ({
  'node_modules/typescript/package.json': JSON.stringify({ version }),
});

test('a monorepo that has not been built', () => {
  const member = (rest = {}) =>
    JSON.stringify({
      extends: '../../tsconfig.base.json',
      compilerOptions: { composite: true, outDir: 'dist', rootDir: 'src' },
      include: ['src'],
      ...rest,
    });
  const folder = project({
    'package.json': JSON.stringify({ workspaces: ['packages/*'] }),
    'tsconfig.json': JSON.stringify({
      files: [],
      references: [{ path: 'packages/app' }, { path: 'packages/core' }],
    }),
    'tsconfig.base.json': tsconfig({ allowJs: false, paths: { '~/*': ['./packages/core/src/*'] } }),
    'packages/core/package.json': JSON.stringify({ name: '@shop/core', types: 'dist/index.d.ts' }),
    'packages/core/tsconfig.json': member(),
    'packages/core/src/index.ts': ROW,
    'packages/util/package.json': JSON.stringify({
      name: 'util-kit',
      exports: { './row': { types: './lib/row.d.ts' } },
    }),
    'packages/util/src/row.ts': ROW,
    'packages/app/tsconfig.json': member({ references: [{ path: '../core' }] }),
    'packages/app/src/by-name.ts': consumer('@shop/core'),
    'packages/app/src/by-output.ts': consumer('../../core/dist/index'),
    'packages/app/src/by-paths.ts': consumer('~/index'),
    'packages/app/src/by-subpath.ts': consumer('util-kit/row'),
    'packages/app/test/in-no-project.ts': consumer('~/index'),
  });
  folder.link('node_modules/@shop/core', '../../packages/core');
  const report = folder.report();
  expect(report.sites.map(({ file, status }) => `${file.split('/').at(-1)} ${status}`)).toEqual(
    ['by-name', 'by-output', 'by-paths', 'by-subpath', 'in-no-project'].map((name) => `${name}.ts rewritten`),
  );
});

test('a config for TypeScript 3 keeps its meaning', () => {
  const options = {
    target: 'ES3',
    module: 'amd',
    moduleResolution: 'Node',
    baseUrl: 'src',
    strictNullChecks: true,
    suppressImplicitAnyIndexErrors: true,
    keyofStringsOnly: true,
    out: 'all.js',
  };
  const folder = project({
    ...compiler('3.9.10'),
    'tsconfig.json': `// comments and a trailing comma\n{ "compilerOptions": ${JSON.stringify(options)}, }`,
    'node_modules/@types/ambient/index.d.ts': 'declare const ambient: string[] | undefined;',
    'node_modules/closed/package.json': JSON.stringify({ exports: {} }),
    'node_modules/closed/row.d.ts': ROW,
    'src/model/row.ts': ROW,
    'src/a.ts': consumer('model/row'),
    'src/b.ts': consumer('closed/row'),
    'src/c.ts': 'export const c = ambient || [];\n',
  });
  const report = folder.report();
  expect(verdicts(report)).toEqual(['rewritten', 'rewritten', 'rewritten']);
  // Its TypeScript is a version number and no more.
  expect(report.notices).toEqual([
    expect.stringMatching(/^The project's TypeScript did not check 3 edited files/),
  ]);
});

test('each file is typed by its own config, and a shared one is edited once', () => {
  const folder = project({
    'lax/tsconfig.json': '{}',
    'lax/a.ts': NULLABLE,
    'lax/b.ts': NULLABLE,
    'one/tsconfig.json': tsconfig({}, { include: ['.', '../shared'] }),
    'one/a.ts': NULLABLE,
    'two/tsconfig.json': tsconfig({}, { include: ['.', '../shared'] }),
    'two/a.ts': NULLABLE,
    'shared/a.ts': NULLABLE,
    'web/jsconfig.json': JSON.stringify({ compilerOptions: { strict: true, baseUrl: '.' } }),
    'web/row.js': '/** @type {{ tags?: string[] }} */\nexport const row = {};\n',
    'web/a.js': "import { row } from 'row';\nexport const tags = row.tags || [];\n",
  });
  const report = folder.report();
  expect(verdicts(report)).toEqual([
    'kept result',
    'kept result',
    'rewritten',
    'rewritten',
    'rewritten',
    'rewritten',
  ]);
  expect(report.notices).toEqual([expect.stringContaining('strictNullChecks is off')]);
  expect(verdicts(folder.report('lax', '--project', 'one'))).toEqual(['rewritten', 'rewritten']);
});

test('no `strict` means strict only from TypeScript 6 on', () => {
  const withVersion = (version: string) =>
    verdicts(project({ ...compiler(version), 'tsconfig.json': '{}', 'a.ts': NULLABLE }).report());
  expect([withVersion('5.9.3'), withVersion('6.0.2')]).toEqual([['kept result'], ['rewritten']]);
});

test("syntax that the project's TypeScript cannot read is not written", () => {
  const source = 'export function f(a?: object) {\n  a = a || {};\n  return a;\n}\n';
  const run = (files: object) => {
    const folder = project({ ...files, 'tsconfig.json': tsconfig(), 'a.ts': source });
    return [
      folder.report('--write').sites.find(({ status }) => status === 'kept')?.message,
      folder.read('a.ts'),
    ];
  };
  expect(run(compiler('3.6.4'))).toEqual([expect.stringContaining('(3.6.4) cannot read'), source]);
  expect(run({ 'package.json': '{ "devDependencies": { "typescript": "^3.5.0" } }' })).toEqual([
    expect.stringContaining('needs 4.0'),
    source.replace('||', '??'),
  ]);
  expect(run(compiler('4.0.2'))).toEqual([undefined, source.replace('= a ||', '??=')]);
});

test('the summary says when an old TypeScript keeps every site', () => {
  const notesWith = (version: string) =>
    project({ ...compiler(version), 'tsconfig.json': tsconfig(), 'a.ts': OLD }).run().stderr;
  expect(notesWith('3.6.4')).toContain("Note: The project's TypeScript (3.6.4) cannot read ?. or ??");
  expect(notesWith('3.7.2')).not.toContain('cannot read');
});

test('missing dependencies and an old engines.node are each mentioned once', () => {
  const manifest = JSON.stringify({ engines: { node: '>=8.10' }, dependencies: { absent: '1' } });
  const { stderr } = project({
    'package.json': manifest,
    'a.js': OLD_JS,
    'lib/package.json': manifest,
    'lib/b.js': OLD_JS,
    'ts/tsconfig.json': tsconfig(),
    'ts/c.ts': OLD,
  }).run();
  expect(stderr).toContain('The same goes for lib/package.json.');
  expect(stderr.match(/^Note: .{28}/gm)).toEqual([
    'Note: Dependencies are not install',
    'Note: package.json allows Node >=8',
  ]);
});

test('an option that the native compiler has no equal for falls back to ts-morph', () => {
  const folder = project({
    'tsconfig.json': tsconfig({ moduleResolution: 'classic' }),
    'row.ts': ROW,
    'deep/a.ts': consumer('row'),
    'b.ts': OLD,
  });
  expect(folder.run('--checker', 'native').status).toBe(2);
  const report = folder.report('--write');
  expect([verdicts(report), folder.read('b.ts')]).toEqual([['rewritten', 'rewritten'], NEW]);
  expect(report.notices).toEqual([expect.stringMatching(/moduleResolution: classic.*ts-morph/)]);
});

test('without strictNullChecks, the overload that null picks is not trusted', () => {
  const source = `declare function read(fallback: { isPlaceholder: true }): () => number;
declare function read(fallback: unknown): number;
export const size: unknown = read(null) || 1;
export const later: unknown = read({ isPlaceholder: true }) || 1;
`;
  const { sites } = project({ 'tsconfig.json': tsconfig({ strict: false }), 'a.ts': source }).report();
  expect(sites.map(({ status }) => status)).toEqual(['kept', 'rewritten']);
});

test('an untyped guard may be false if another file sets a property of that name to false', () => {
  const reader = `export function stop(editor) {
  editor.state.selecting && editor.state.selecting();
  const { selecting } = editor.state;
  selecting && selecting();
  editor.state.dragging && editor.state.dragging();
}\n`;
  const folder = project({
    'reader.js': reader,
    'writer.js':
      'export const done = (editor) => { editor.state.selecting = false; return editor.state.dragging == false; };\n',
  });
  expect(verdicts(folder.report())).toEqual(['kept falsy', 'kept falsy', 'rewritten untyped']);
});

test('one compiler serves all projects, and each finds the types beside it', () => {
  const member = (name: string, type: string) => ({
    [`${name}/tsconfig.json`]: tsconfig({ types: ['host'] }),
    [`${name}/node_modules/@types/host/index.d.ts`]: `declare const given: ${type} | undefined;`,
    [`${name}/a.ts`]: 'export const a: unknown = given || 1;\n',
  });
  const folder = project({
    ...member('one', 'object'),
    ...member('two', 'number'),
    ...member('zero', 'Date'),
  });
  expect(verdicts(folder.report())).toEqual(['rewritten', 'kept falsy', 'rewritten']);
});

test('the native compiler takes an old config whose imports it can resolve alike', () => {
  const folder = project({
    'tsconfig.json': tsconfig({ module: 'es2015', moduleResolution: 'classic', esModuleInterop: false }),
    'label.d.ts':
      'declare function label(): string | undefined;\ndeclare namespace label {}\nexport = label;\n',
    'a.ts':
      "import * as label from './label';\nexport const f = (a?: { b: 1 }) => [a && a.b, label() || 'none'];\n",
  });
  const report = folder.report('--checker', 'native');
  expect(verdicts(report)).toEqual(['rewritten', 'kept falsy']);
  expect(report.sites[1]?.message).toMatch(/^When `label\(\)` is ''/);
  expect(report.sites).toEqual(folder.report('--checker', 'ts-morph').sites);
});

test('a run that is large enough for the workers gives what small runs give', () => {
  const body = (index: number) =>
    `export const f${index} = (a?: { b: 1 }, n?: number) => [a && a[Symbol.iterator], a && a.b, n || 5];\n${'// filler\n'.repeat(2200)}`;
  const files = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`f${index}.ts`, body(index)]));
  const large = project({ 'tsconfig.json': tsconfig(), ...files, 'zz.ts': 'let = ;' }).report();
  const small = project({ 'tsconfig.json': tsconfig(), 'f0.ts': body(0), 'zz.ts': 'let = ;' }).report();
  expect(verdicts(large)).toEqual(Array.from({ length: 100 }, () => verdicts(small)).flat());
  expect([small.summary.rewritten > 0, large.failures]).toEqual([true, small.failures]);
});
