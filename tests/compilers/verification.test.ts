import { expect, onTestFinished, test, vi } from 'vitest';
import { sourceFromText } from '../../src/files/read.js';
import { migrateTexts } from '../../src/pipeline/migrate.js';
import { settingsFrom } from '../../src/options/resolve-options.js';
import { transform as andChain } from '../../transforms/and-chain.js';
import { typedProject, verdicts } from '../support/project.js';

test('withdraws only the edits at fault, however far their errors stand', () => {
  const neighbours = '  use(other && other.id);\n'.repeat(9);
  const culprit = (name: string) =>
    `  const ${name} = item && item.ok();\n${neighbours}  if (${name}) use(item.id);\n  if (${name}) use(item.id);\n`;
  const source = `type Item = { id: number; ok(): boolean };
declare function use(value: unknown): void;
export function f(item?: Item, other?: Item) {\n${culprit('first')}${culprit('second')}}\n`;
  const folder = typedProject({ 'a.ts': source });
  const { sites } = folder.report('--write');
  expect(folder.read('a.ts')).toBe(source.replaceAll('other && other.id', 'other?.id'));
  expect(sites.filter(({ status }) => status === 'kept').map(({ message }) => message)).toEqual([
    "Line 14 would not compile: 'item' is possibly 'undefined'. (TS18048)",
    "Line 26 would not compile: 'item' is possibly 'undefined'. (TS18048)",
  ]);
});

test('errors that were there before block nothing, even in the site', () => {
  const folder = typedProject({
    'a.ts':
      'export function f(a?: { b: string }) {\n  const n: number = a && a.b;\n  if (a && a.missing) return n;\n}\n',
  });
  expect(verdicts(folder.report())).toEqual(['rewritten', 'rewritten']);
});

test('keeps an edit that changes an exported type by way of another variable', () => {
  const folder = typedProject({
    'a.ts':
      "declare const list: number[];\nconst inner = list[0] === undefined ? '' : list[0];\nexport const outer = { inner };\n",
  });
  expect(verdicts(folder.report())).toEqual(['kept return-type']);
});

test('finds a changed type that the enclosing function does not show', () => {
  const site = "list[0] === undefined ? '' : list[0]";
  const source = `declare const list: number[];
const keys = { one: 'one' } as const;
export class A {
  [Symbol.iterator]() { return ${site}; }
  [keys.one] = ${site};
  constructor(public first = ${site}) {}
}
export const b = { get [keys.one]() { return ${site}; } };
export function c() { const local = ${site}; return class { field = local; }; }
export function d() { const local = ${site}; type Box = { local: typeof local }; return {} as Box; }
export class E { constructor([first] = [${site}]) {} }
export class F { static field; static { this.field = ${site}; } }
export function g() {}
g.property = ${site};
const queried = ${site};
export interface H { field: typeof queried }
const defaulted = ${site};
export function i(parameter = defaulted): void {}
`;
  const report = typedProject({ 'a.ts': source }).report();
  expect(verdicts(report)).toEqual(Array(11).fill('kept return-type'));
});

test('a callback whose type depends on the order of questions is not blamed on the edit', () => {
  const source = `export function f(paths, skip) {
  return paths.split(' ').concat([]).length + 'a b'.split(' ').reduce(function (list, path) {
    if (path && path.length && skip && skip.all) return list;
    return list.concat(path);
  }, []).length;
}`;
  expect(verdicts(typedProject({ 'a.js': source }).report())).toEqual(['rewritten', 'rewritten']);
});

test('with --accept result, a changed type may not break another file', () => {
  const define = (name: string) => `export const ${name} = (a: { b: string } | null) => a && a.b;\n`;
  const folder = typedProject({
    'a.ts': ['one', 'two', 'three'].map(define).join(''),
    'b.ts': "import { two } from './a';\nexport const name: string | null = two(null);\n",
  });
  const report = folder.report('a.ts', '--accept', 'result');
  expect(verdicts(report)).toEqual(['rewritten result', 'kept compile', 'rewritten result']);
  expect(report.sites[1]?.message).toContain('b.ts would not compile');
});

test('a byte-order mark, CRLF and astral characters shift nothing', () => {
  const source =
    '\uFEFF/* 😀😀 */ export function f(a?: { ok(): boolean; b: number }, s?: string) {\r\n  const ok = a && a.ok();\r\n  if (ok) a.b++;\r\n  return ["𝒳", s || "x", a && a.b];\r\n}\r\n';
  const report = typedProject({ 'a.ts': source }).report();
  expect(verdicts(report)).toEqual(['kept compile', 'kept falsy', 'rewritten']);
  expect(report.sites[2]).toMatchObject({ line: 4, column: 27, before: 'a && a.b' });
});

test.each([true, false])(
  'an edit that would not parse is withdrawn alone, with verify: %s',
  async (verify) => {
    const honest = andChain.propose.bind(andChain);
    const spy = vi
      .spyOn(andChain, 'propose')
      .mockImplementation((module) =>
        honest(module).map((proposal) =>
          proposal.code.startsWith('second')
            ? { ...proposal, edit: { ...proposal.edit, pieces: ['second?.?.id'] } }
            : proposal,
        ),
      );
    onTestFinished(() => spy.mockRestore());
    const source = `export function f(first?: { id: number }, second?: { id: number }) {
  if (first && first.id) return;
  if (second && second.id) return;
}\n`;
    const cwd = typedProject({ 'a.ts': source }).root;
    const settings = settingsFrom({ cwd, verify });
    const { report, results } = await migrateTexts([sourceFromText('a.ts', source, cwd)], settings);
    expect(verdicts(report)).toEqual(['rewritten', 'kept compile']);
    expect(report.sites[1]?.message).toMatch(/^The result would not parse/);
    expect(results[0]?.text).toBe(source.replace('first && first.id', 'first?.id'));
  },
);

test('all that tsc --declaration emits stays the same', () => {
  const first = 'rows[0] ? rows[0].name : undefined';
  const rows = 'const rows: { name: string }[] = [];\n';
  const folder = typedProject({
    'assigned.cts': `${rows}export = { name: ${first} };\n`,
    'callable.ts': `${rows}export const run = Object.assign(() => 1, { own: ${first} });\n`,
    'extended.ts': `${rows}declare function withName<T>(name: T): new () => { name: T };\nexport class A extends withName(${first}) {}\n`,
    'field.js': `export class A {\n  /** @param {{ name: string }[]} rows */\n  constructor(rows) {\n    const name = ${first};\n    this.name = name;\n  }\n}\n`,
    'unseen.ts': `${rows}export const name: unknown = ${first};\n`,
  });
  expect(verdicts(folder.report())).toEqual([...Array(4).fill('kept return-type'), 'rewritten']);
});
