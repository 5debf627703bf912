// The project's own linters and TypeScript, each the real one.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, install, manifest, project, ROOT, TOOLS, tsconfig, verdicts } from '../support/project.js';

const flat = (config: object) => ({ 'eslint.config.js': `module.exports = [${JSON.stringify(config)}];` });
/** With a newer parser than its own, as babel-eslint is. */
const legacy = (config: object) => ({
  '.eslintrc.json': JSON.stringify({ root: true, parser: './parser.js', ...config }),
  'parser.js': `exports.parse = (text, options) => require(${JSON.stringify(join(TOOLS, 'espree'))}).parse(text, { ...options, ecmaVersion: 2022 });`,
});
const NO_CHAINS = {
  'no-restricted-syntax': ['warn', 'ChainExpression'],
  'no-var': 'error',
};
const SOURCE = `exports.f = (job, size) => {
  if (job) {
    job.run();
  }
  var spare = 1;
  return size == null ? spare : size;
};
`;
const SPARED = SOURCE.replace('size == null ? spare : size', 'size ?? spare');

describe('an edit that adds a report is withdrawn; its neighbour stays, and an old report blocks nothing', () => {
  const oxlint = {
    '.oxlintrc.json':
      '{ "overrides": [{ "files": ["src/**"], "rules": { "oxc/no-optional-chaining": "warn" } }] }',
  };
  test.each([
    ['ESLint 9.39.5', flat({ rules: NO_CHAINS }), ['eslint'], 'no-restricted-syntax'],
    ['ESLint 10.17.0', flat({ rules: NO_CHAINS }), ['eslint10:eslint'], 'no-restricted-syntax'],
    ['ESLint 6.8.0', legacy({ rules: NO_CHAINS }), ['eslint6:eslint'], 'no-restricted-syntax'],
    ['oxlint', oxlint, [], 'no-optional-chaining'],
  ])('%s', (name, config, tools, rule) => {
    const folder = install(project({ 'package.json': '{}', ...config, 'src/a.js': SOURCE }), ...tools);
    folder.link('node_modules/.bin/oxlint', join(ROOT, 'node_modules/.bin/oxlint'));
    const dry = folder.report('src');
    expect([verdicts(dry), folder.read('src/a.js')]).toEqual([['kept lint', 'rewritten'], SOURCE]);
    expect(dry.sites[0]?.message).toContain(rule);
    expect(folder.run('src', '--write').stderr).toMatch(
      new RegExp(`No new errors from ${name}\\.[^]*--no-lint`),
    );
    expect(folder.read('src/a.js')).toBe(SPARED);
    expect(verdicts(folder.report('src', '--no-lint'))).toEqual(['rewritten untyped']);
  });

  test('Biome', () => {
    const config = { formatter: { enabled: false }, plugins: ['./no-chains.grit'] };
    const plugin = '`$a ?? $b` where { register_diagnostic(span = $a, message = "No defaults here") }';
    const folder = install(
      project({ 'biome.json': JSON.stringify(config), 'no-chains.grit': plugin, 'a.js': SOURCE }),
      '.bin/biome',
    );
    const report = folder.report();
    expect([verdicts(report), report.notices]).toEqual([['rewritten untyped', 'kept lint'], []]);
    expect(report.sites[1]?.message).toContain('No defaults here');
  });

  test('type-aware rules, in CI too', () => {
    const folder = install(
      project({
        'tsconfig.json': tsconfig({ allowJs: false }),
        'eslint.config.js': `const ts = require('typescript-eslint');
module.exports = [{ files: ['*.ts'], languageOptions: { parser: ts.parser, parserOptions: { project: true } }, plugins: { ts: ts.plugin }, rules: { 'ts/strict-boolean-expressions': 'error' } }];`,
        'a.ts':
          'export const f = (a?: { on: boolean; go(): void }) => {\n  if (a && a.on) return;\n  if (a) a.go();\n};\n',
      }),
      'eslint',
      'typescript-eslint',
      'typescript',
    );
    const { stderr } = folder.exec(process.execPath, [BIN, 'a.ts', '--write'], {
      env: { ...process.env, CI: 'true' },
    });
    expect(stderr).toContain('No new errors from TypeScript 5.0.4 or ESLint 9.39.5.');
    expect(folder.read('a.ts')).toMatch(/if \(a && a.on\)[^]*a\?\.go/);
  });

  test('in a component, through its processor', () => {
    const processor =
      "{ preprocess: (text) => [text.replace(/<[^>]*>/g, '')], postprocess: (lists) => lists.flat() }";
    const folder = install(
      project({
        'eslint.config.js': `module.exports = [{ files: ['*.vue'], processor: ${processor}, rules: ${JSON.stringify(NO_CHAINS)} }];`,
        'A.vue': `<template>\n</template>\n<script>\n${SOURCE}</script>\n`,
      }),
      'eslint',
    );
    expect(verdicts(folder.report('A.vue'))).toEqual(['kept lint', 'rewritten']);
  });
});

test('an edit that crashes ESLint 4 is withdrawn', () => {
  const folder = install(project({ ...legacy({}), 'a.js': SOURCE }), 'eslint4:eslint');
  const report = folder.report();
  expect([verdicts(report), report.sites[1]?.message]).toEqual([
    ['rewritten untyped', 'kept lint'],
    expect.stringMatching(/^ESLint 4.19.1 would crash/),
  ]);
});

test('a disable comment that an edit leaves needless goes with it, and one that was needless stays', () => {
  const code = (first: string, second: string, third: string) =>
    `exports.f = (a) => {\n${first}\n${second}\n${third}\n  // eslint-disable-next-line no-var\n  return a;\n};\n`;
  const folder = install(
    project({
      ...flat({ rules: { 'no-unused-expressions': 'error', 'no-eval': 'error' } }),
      'a.js': code(
        '  // eslint-disable-next-line no-unused-expressions\n  a.b && a.b();',
        '  a.c && a.c(); // eslint-disable-line no-unused-expressions -- optional',
        "  // eslint-disable-next-line no-unused-expressions, no-eval\n  a.d && a.d(eval('1'));",
      ),
    }),
    'eslint',
  );
  folder.run('a.js', '--write');
  expect(folder.read('a.js')).toBe(
    code('  a.b?.();', '  a.c?.();', "  // eslint-disable-next-line no-eval\n  a.d?.(eval('1'));"),
  );
});

test.each([
  [
    'a config that throws',
    { 'eslint.config.js': "console.log('noise'); throw new Error('no such plug-in');" },
    ['eslint'],
    'no such plug-in',
  ],
  [
    'a parser that reads nothing',
    {
      'eslint.config.js':
        "module.exports = [{ languageOptions: { parser: { parse() { throw new Error('broken'); } } } }];",
    },
    ['eslint'],
    'Parsing error: broken',
  ],
  ['one that is not installed', flat({}), [], 'it is not installed'],
])('a linter that cannot be run gets one note: %s', (_, config, tools, cause) => {
  const { notices, summary } = install(
    project({ ...config, 'a.js': SOURCE, 'b.js': SOURCE }),
    ...tools,
  ).report('a.js', 'b.js');
  expect([notices, summary.rewritten, summary.checkedBy.length]).toEqual([
    [`The project's ESLint did not check 2 edited files, such as a.js: ${cause}`],
    4,
    0,
  ]);
});

describe("the project's TypeScript", () => {
  const THIS = `export function fill(a: { n: number; get?(): number }, b?: number) {
  if (!a.get) a.get = function () { return this.n; };
  return b == null ? 1 : b;
}\n`;
  test.each([
    ['typescript', '5.0.4', ['kept compile', 'rewritten']],
    ['typescript59', '5.9.3', ['rewritten', 'rewritten']],
    ['typescript70', '7.0.2', ['rewritten', 'rewritten']],
  ])('%s has the last word on errors', (name, version, expected) => {
    const report = install(
      project({ 'tsconfig.json': tsconfig(), 'a.ts': THIS }),
      `${name}:typescript`,
    ).report();
    expect([verdicts(report), report.summary.checkedBy, report.notices]).toEqual([
      expected,
      [`TypeScript ${version}`],
      [],
    ]);
  });

  test('is not overruled by what we know of its version', () => {
    const files = {
      'tsconfig.json': tsconfig(),
      ...manifest({ typescript: '5.0.4' }),
      'a.ts':
        'export function f(a?: { b?: 1[] }) {\n  if (a && Array.isArray(a.b)) return JSON.stringify(a);\n  return 0;\n}\n',
    };
    expect(verdicts(project(files).report())).toEqual(['kept compile']);
    expect(verdicts(install(project(files), 'typescript').report())).toEqual(['rewritten']);
  });

  test('has the last word on declarations', () => {
    const files = {
      'tsconfig.json': tsconfig({ checkJs: true }),
      'a.js':
        '/** @constructor */\nexport function Rows() {\n  /** @type {{ id: 1 }[]} */\n  this.all = [];\n}\nRows.prototype.first = function () {\n  return this.all[0] != null ? this.all[0].id : undefined;\n};\n',
    };
    expect(verdicts(project(files).report())).toEqual(['rewritten']);
    expect(verdicts(install(project(files), 'typescript59:typescript').report())).toEqual([
      'kept return-type',
    ]);
  });
});

test('ESLint runs from the folder of its script, which decides what its patterns match', () => {
  const folder = install(
    project({
      'package.json': '{ "workspaces": ["app"] }',
      'app/package.json': '{ "scripts": { "lint": "eslint src" } }',
      'app/eslint.config.js': `module.exports = [{ rules: process.cwd().endsWith('app') ? ${JSON.stringify(NO_CHAINS)} : {} }];`,
      'app/src/a.js': SOURCE,
    }),
    'eslint',
  );
  expect(verdicts(folder.report('app/src'))).toEqual(['kept lint', 'rewritten']);
});

test('a count in eslint-suppressions.json is lowered as part of the diff', () => {
  const counts = (count: number) =>
    `${JSON.stringify({ 'a.js': { 'no-unused-expressions': { count } } }, null, 2)}\n`;
  const folder = install(
    project({
      ...flat({ rules: { 'no-unused-expressions': 'error' } }),
      'eslint-suppressions.json': counts(2),
      'a.js': 'exports.f = (a, b) => {\n  a.b && a.b();\n  b && a();\n};\n',
    }),
    'eslint',
  );
  expect(folder.run('a.js').stdout).toMatch(/\+\+\+ b\/eslint-suppressions.json[^]*\+ +"count": 1/);
  folder.run('a.js', '--write');
  expect(folder.read('eslint-suppressions.json')).toBe(counts(1));
  expect(folder.exec(process.execPath, [join(TOOLS, 'eslint/bin/eslint.js'), 'a.js']).status).toBe(0);
});

test('a linter that dies on one file is not named, and its rejections in the others stand', () => {
  const dies =
    "{ create: (context) => (context.filename.endsWith('z.js') && context.sourceCode.text.includes('job?.') && process.exit(1), {}) }";
  const folder = install(
    project({
      'eslint.config.js': `module.exports = [{ plugins: { p: { rules: { dies: ${dies} } } }, rules: { ...${JSON.stringify(NO_CHAINS)}, 'p/dies': 'error' } }];`,
      'a.js': SOURCE,
      'z.js': SOURCE,
    }),
    'eslint',
  );
  const report = folder.report('a.js', 'z.js');
  expect(verdicts(report).slice(0, 2)).toEqual(['kept lint', 'rewritten']);
  expect(report.sites[2]?.status === 'kept' || report.summary.checkedBy.length === 0).toBe(true);
});

test('a linter reads the finished text once, however many passes made it', () => {
  const folder = install(
    project({
      'eslint.config.js': `const log = (text) => require('fs').appendFileSync(__dirname + '/log', text + '\\n');
module.exports = [{ plugins: { p: { rules: { r: { create: (c) => (log(c.sourceCode.text), {}) } } } }, rules: { 'p/r': 'error' } }];`,
      'a.js': 'exports.f = (a, b) => { if (a) a.run(b && b.id ? 1 : 2); };',
    }),
    'eslint',
  );
  folder.report('a.js', '--target', 'es2021');
  expect(folder.read('log')).toBe('exports.f = (a, b) => { a?.run(b?.id ? 1 : 2); };\n');
});

test('where the linter turns ??= down, the ?? inside it is written', () => {
  const rules = { 'no-restricted-syntax': ['error', 'AssignmentExpression[operator="??="]'] };
  const folder = install(
    project({ ...flat({ rules }), 'a.js': 'exports.f = (a) => {\n  a = a || {};\n  return a;\n};\n' }),
    'eslint',
  );
  folder.report('a.js', '--write', '--accept', 'default');
  expect(folder.read('a.js')).toContain('a = a ?? {};');
});
