// Rewrites that once were called exact and were not. The second check refuses each, and the tool no longer proposes it.
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { transform as andChain } from '../../transforms/and-chain.js';
import { migrate, migrateSource } from '../../src/index.js';
import type { MigrateResult } from '../../src/index.js';
import { frameFaults } from '../../src/second-check/frame.js';
import { compareRuns } from '../../src/second-check/run.js';
import { Module } from '../../src/syntax/module.js';
import { project } from '../support/project.js';

/** In the code, each change is written `«old→new»`. */
const CHANGE = /«([^→]*)→([^»]*)»/g;
const oldTextOf = (marked: string) => marked.replace(CHANGE, '$1');

/** `frame`, or the verdict of the run. */
function secondCheck(marked: string, language: 'js' | 'ts' = 'js') {
  const changes = Array.from(marked.matchAll(CHANGE), ({ 1: old = '', 2: text = '', index }) => {
    const start = oldTextOf(marked.slice(0, index)).length;
    return { start, end: start + old.length, text };
  });
  const before = new Module(oldTextOf(marked), language);
  if (frameFaults(before, new Module(marked.replace(CHANGE, '$2'), language), changes).length > 0)
    return 'frame';
  return compareRuns(before, changes.at(-1)!).verdict;
}

/** The wrong rewrite, what the check says, and what `--exact-only` writes in its place, if anything. */
const WRONG: Record<string, [marked: string, verdict: string, right?: string]> = {
  'key-with-optional-link.js': [
    'exports.f = (by, k) => { if («by[k?.id] && by[k.id].on→by[k.id]?.on») return 1; };',
    'different',
  ],
  'guard-that-throws.js': [
    'exports.f = (a) => { if («a.b && a?.b.c→a?.b?.c») return 1; };',
    'loses a TypeError',
  ],
  'variable-that-ends-a-chain.js': [
    'exports.f = (a) => { «if (a == null) return; const b = a.b?.[0]; return b.c;→return a?.b?.[0].c;» };',
    'loses a TypeError',
  ],
  'cast-that-ends-a-chain.ts': [
    'export function f(a: { b: unknown } | null) { if («a && (a.b as { c: 1 }).c→(a?.b as { c: 1 })?.c») return 1; }',
    'loses a TypeError',
  ],
  'comment-before-parenthesis.js': [
    'exports.f = (a, b, c) => «a != null && (a.t === 1 && b // on\n)→a?.t === 1 && b // on» && c\n;',
    'frame',
    'exports.f = (a, b, c) => (a?.t === 1 && b // on\n) && c\n;',
  ],
  'comment-after-parenthesis.js': [
    'exports.f = function (a, b) { return «( // on\nb && a != null) && a.t === 1→// on\nb && a?.t === 1»; };',
    'frame',
    'exports.f = function (a, b) { return ( // on\nb && a?.t === 1); };',
  ],
  'object-before-bracket.js': [
    'exports.f = (a, b) => {\n  «if (a) { if (a.t) b.h = {} }→if (a?.t) b.h = {}»\n  [b.m] = [1]\n}',
    'frame',
    'exports.f = (a, b) => {\n  if (a?.t) b.h = {};\n  [b.m] = [1]\n}',
  ],
  'arrow-before-bracket.js': [
    'exports.f = (a) => {\n  const b = «a != null ? a : () => {}→a ?? (() => {})»\n  [1].map(b)\n}',
    'frame',
    'exports.f = (a) => {\n  const b = a ?? (() => {});\n  [1].map(b)\n}',
  ],
  'only-semicolon-removed.js': [
    'exports.f = (a, b) => {\n  const c = a.c\n«  var t;\n→»  «(t = a || b) == null ? void 0 : t.run()→(a || b)?.run()»;\n}',
    'frame',
    'exports.f = (a, b) => {\n  const c = a.c\n  ;\n  (a || b)?.run();\n}',
  ],
  'factory-of-jsx.jsx': [
    'export function f(a) { «const h = a.h; if (h == null) return; return h.memo(() => <b />);→return a.h?.memo(() => <b />);» }',
    'frame',
    'export function f(a) { const h = a.h; return h?.memo(() => <b />); }',
  ],
  'has-instance.js': ['class None {}\nexports.f = (a) => «(a && a.id)→a?.id» instanceof None;', 'different'],
  'async-generator.js': [
    'exports.f = async function* (a) { «if (a == null) return; return a.b;→return a?.b;» };',
    'different',
  ],
  'var-unseen-by-a-default.js': [
    "exports.f = function (a = «typeof b !== 'undefined' && b !== null ? b : 1→b ?? 1») { var b = a; return b; };",
    'different',
  ],
  'key-that-throws.js': ['exports.f = (a, k) => { «a && a[k.id]→a?.[k.id]»; };', 'different'],
  'guard-cleared-by-a-call.js': [
    'exports.f = (s) => «s.t != null && (s.t.take() === 1 || s.t.k === 2)→s.t?.take() === 1 || s.t?.k === 2»;',
    'loses a TypeError',
  ],
  'with-statement.js': ['exports.f = function (o) { var a; with (o) «a = a ?? 1→a ??= 1»; };', 'different'],
  'instantiated-method.ts': [
    'export function f(a: { m?<T>(): T }) { «const m = a.m<1>; if (m == null) return; return m();→return (a.m<1>)?.();» }',
    'different',
    'export function f(a: { m?<T>(): T }) { const m = a.m<1>; return m?.(); }',
  ],
};

describe('a rewrite that changes behaviour', () => {
  let result: MigrateResult;
  beforeAll(async () => {
    const files = Object.entries(WRONG).map(([name, [marked]]) => [name, oldTextOf(marked)]);
    result = await migrate({ cwd: project(Object.fromEntries(files)).root, exactOnly: true, verify: false });
  });

  test.each(Object.entries(WRONG))('is refused by the second check: %s', (name, [marked, verdict]) => {
    expect(secondCheck(marked, name.endsWith('.ts') ? 'ts' : 'js')).toBe(verdict);
  });

  test.each(Object.entries(WRONG))('is not proposed as exact to begin with: %s', (name, [, , right]) => {
    expect(result.changes.find(({ file }) => file === name)?.after).toBe(right);
    const sites = result.report.sites.filter(({ file }) => file === name);
    expect(sites.filter(({ message }) => message.includes('second check'))).toEqual([]);
  });
});

test.each([
  ['x === «(a && a.b === 1)→a?.b === 1»;', 'frame'],
  ['x + «(a == null ? b : a)→a ?? b»;', 'frame'],
  ['if (x) «if (a) a.b();→a?.b(); c();»', 'frame'],
  ["function f() { «var t; →»'use strict'; }", 'frame'],
  ["«import get from 'g';\n→»use(get);", 'frame'],
  ['/** @jsx dom */\n«import dom from "d";\n→»use(<b />);', 'frame'],
  ['if («a /* set */ && a.b→a?.b») f();', 'frame'],
  ['if («a && a.length→a?.length») f();', 'same'],
  ['if («a && a.trim→a?.trim») f();', 'different'],
  ["if («a && a.hasOwnProperty('b')→a?.hasOwnProperty('b')») f();", 'same'],
  ['use(«a && a.b→a?.b»);', 'different'],
  ['use({ ...(«a && a.b→a?.b») });', 'same'],
  ['if («a[i + 1] && a[i + 1].b→a[i + 1]?.b») f();', 'same'],
  ['if («a() && a().b→a()?.b») f();', 'different'],
  ['(«a == null ? undefined : a.b→a?.b»)();', 'different'],
  ['«if (a.b == null) a.b = 1;→a.b = a.b ?? 1;»', 'different'],
  ['let a; «if (a == null) a = () => {};→a = a ?? (() => {});»', 'different'],
  ['use(«[a][0] != null ? [a][0] : 1→[a][0] ?? 1»);', 'not shown'],
])('the second check of `%s` says: %s', (marked, verdict) => {
  expect(secondCheck(marked)).toBe(verdict);
});

describe('where a transform writes other text than the judge was told', () => {
  const honest = andChain.propose.bind(andChain);
  async function siteWith(code: string, source: string, options = {}) {
    const spy = vi
      .spyOn(andChain, 'propose')
      .mockImplementation((module) =>
        honest(module).map((one) => ({ ...one, edit: { ...one.edit, pieces: [code] } })),
      );
    const { report, text } = await migrateSource(source, {
      filePath: 'a.js',
      verify: false,
      ...options,
    }).finally(() => spy.mockRestore());
    return { ...report.sites[0]!, text };
  }
  const SOURCE = 'export const f = (a) => (a && a.b ? 1 : 2);';

  test('a difference keeps the site, whatever is accepted', async () => {
    expect(await siteWith('a?.c', SOURCE, { accept: ['falsy'] })).toMatchObject({
      text: SOURCE,
      reasons: ['mismatch'],
    });
  });

  test('a broken frame keeps an untyped site too, without a compiler', async () => {
    const source = 'export const f = (a, x) => x && a && a.b;';
    expect(await siteWith('a?.b || 0', source)).toMatchObject({ text: source, reasons: ['mismatch'] });
  });
});

test('--why says that a rewrite is typed because the second check could not show it to be exact', () => {
  const folder = project({ 'a.js': 'export const f = (a, k) => ([a][k] != null ? [a][k] : 1);\n' });
  expect(folder.run('--why', 'a.js:1').stdout).toMatch(
    /rewritten: typed\n.*second check could not show that it is exact: /,
  );
});
