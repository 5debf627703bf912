// Where a type, or the graph's own knowledge, gives out.
import { describe, expect, test } from 'vitest';
import { CHECKERS, manifest, project, tsconfig, typedProject, verdicts } from '../support/project.js';

/** The verdict on the one site of each text, with all of them as files of one project. */
function verdictsOf(texts: Record<string, string>, flags: string[] = [], files = {}, extension = 'ts') {
  const names = Object.keys(texts);
  const { sites } = typedProject({
    ...files,
    ...Object.fromEntries(
      names.map((name, index) => [`f${index}.${extension}`, `${texts[name]}\nexport {};\n`]),
    ),
  }).report('--no-verify', ...flags);
  return Object.fromEntries(
    names.map((name, index) => [
      name,
      verdicts({ sites: sites.filter(({ file }) => file === `f${index}.${extension}`) } as never).join(),
    ]),
  );
}
const all = (texts: object, verdict: unknown) =>
  Object.fromEntries(Object.keys(texts).map((name) => [name, verdict]));
const repeat = (count: number, make: (index: number) => string, between = ' ') =>
  Array.from({ length: count }, (_, index) => make(index)).join(between);

test('a known false survives each limit, at its edge and past it', () => {
  const guard = 'if (run) run();';
  const edges = (name: string, most: number, make: (count: number) => string) =>
    [most - 1, most, most + 1].map((count) => [
      `${count} ${name}`,
      `type Run = (() => void) | undefined; const off = false as unknown as Run;\n${make(count)}`,
    ]);
  const texts = Object.fromEntries([
    ...edges(
      'objects',
      9,
      (count) =>
        `function take({ run }: { run?: Run }) { ${guard} } ${repeat(count, (index) => `const o${index} = {}; take(o${index});`)} const last = { run: off }; take(last);`,
    ),
    ...edges(
      'listeners',
      9,
      (count) =>
        `const all: ((run: Run) => void)[] = []; ${repeat(count, () => 'all.push(() => {});')} all.push((run) => { ${guard} }); for (const one of all) one(off);`,
    ),
    ...edges(
      'merges',
      40,
      (count) =>
        `const o0 = { run: off }; ${repeat(count, (index) => `const o${index + 1} = { ...o${index} };`)} const { run } = o${count}; ${guard}`,
    ),
    ...edges(
      'tests',
      40,
      (count) =>
        `function take(run: Run, n: number[]) { ${repeat(count, (index) => `if (!n[${index}]) return;`)} n.pop(); ${guard} } take(off, []);`,
    ),
    ...edges(
      'elements',
      6,
      (count) => `for (const run of [${repeat(count, () => 'undefined,')} off]) { ${guard} }`,
    ),
  ]);
  expect(verdictsOf(texts, ['--only', 'guarded-call'])).toEqual(all(texts, 'kept falsy'));
});

test('parsed text can be null, false, 0 or empty, whatever its type', () => {
  const rule = 'interface Rule { needs?: string[] } declare const text: string;';
  const kept = {
    annotated: `${rule} const rule: Rule = JSON.parse(text); [...(rule.needs || [])];`,
    fetched: `${rule} async (reply: { json(): Promise<Rule> }) => [...((await reply.json()).needs || [])];`,
    mapped: `${rule} [text].map(JSON.parse as (text: string) => Rule).map((rule) => [...(rule.needs || [])]);`,
    merged: `${rule} const rule: Rule = { needs: [], ...JSON.parse(text) }; [...(rule.needs || [])];`,
  };
  const rewritten = {
    'a copy': `${rule} (given: Rule) => { const rule: Rule = JSON.parse(JSON.stringify(given)); return [...(rule.needs || [])]; };`,
    "another caller's result": `${rule} const same = (rule: Rule) => rule; same(JSON.parse(text)); [...(same({}).needs || [])];`,
  };
  expect(verdictsOf({ ...kept, ...rewritten })).toEqual({
    ...all(kept, 'kept falsy'),
    ...all(rewritten, 'rewritten untyped'),
  });
});

test('false under a computed key is known, unless the key is fixed', () => {
  const parser = (key: string) =>
    `const HIDDEN = Symbol(); export function f(name, off) { const args = {}; args[${key}] = off ? false : 'x'; if (args.color) args.color.trim(); }`;
  expect(verdictsOf({ any: parser('name'), fixed: parser('HIDDEN') }, [], {}, 'js')).toEqual({
    any: 'kept falsy',
    fixed: 'rewritten untyped',
  });
});

test('a known null is looked at by a library, and before React 18 any result is by React', () => {
  const library = {
    argument: "import db from 'db'; const f = (a) => db.where('id', a && a.id); f(JSON.parse(text));",
    callback: "import { sortBy } from 'db'; sortBy(JSON.parse(text), (a) => a && a.id);",
  };
  expect(verdictsOf(library, [], {}, 'js')).toEqual(all(library, 'kept result'));
  const component = { rows: 'export const Rows = ({ rows }) => rows && rows.map(String);' };
  expect(
    ['17.0.2', '18.0.0'].map((react) => verdictsOf(component, [], manifest({ react }), 'jsx').rows),
  ).toEqual(['kept result', 'rewritten untyped']);
});

describe.each(CHECKERS)('with %s', (checker) => {
  test('a generic type may hide a primitive', () => {
    const orElse = (type: string, bound = '') =>
      `export const f = <T${bound}>(a: (${type}) | undefined, b: unknown): unknown => a || b;`;
    const kept = {
      mapped: orElse('Readonly<T>'),
      nested: orElse('Partial<Readonly<T>>'),
      unnamed: orElse('{ [K in keyof T]: T[K] }'),
      iterable: orElse('Iterable<T>'),
      branded: orElse('T & { brand?: 1 }'),
      awaited: 'export const f = async (a: object | undefined): Promise<unknown> => (await a) || 1;',
      stored:
        'const load: (text: string) => object | undefined = eval; export const f = (): unknown => load("0") || 1;',
      bigint: 'export const f = (a: { n: bigint } | undefined, b: bigint) => (a && a.n === 1n / b ? 1 : 2);',
    };
    const rewritten = {
      list: orElse('T[]'),
      table: orElse('Record<string, T>'),
      bounded: orElse('Readonly<T>', ' extends { id: 1 }'),
      narrowed: orElse('T & object'),
      number: 'export const f = (a: { n: number } | undefined, b: number) => (a && a.n === 1 / b ? 1 : 2);',
    };
    expect(verdictsOf({ ...kept, ...rewritten }, ['--proven-only', '--checker', checker])).toEqual({
      ...all(kept, expect.stringMatching(/^kept/)),
      ...all(rewritten, 'rewritten'),
    });
  });
});

test("an environment variable can be '', whatever the project declares", () => {
  const texts = {
    direct: "export const level = process.env.LEVEL || 'info';",
    pattern: "const { env: { LEVEL } } = process; export const level = LEVEL || 'info';",
    vite: "export const level = import.meta.env.LEVEL || 'info';",
  };
  const types =
    "type Env = { LEVEL?: 'debug' }; declare const process: { env: Env }; interface ImportMeta { env: Env }";
  expect(verdictsOf(texts, [], { 'env.d.ts': types })).toEqual(all(texts, 'kept falsy'));
});

test('Vue sets a template ref to null', () => {
  const component = (attribute: string) => `<template><p ${attribute} /></template>
<script setup lang="ts">
import { ref } from 'vue';
const box = ref<{ id: 1 }>();
const id = (): unknown => (box.value === undefined ? { id: 0 } : box.value);
</script>`;
  const vue = {
    'node_modules/vue/index.d.ts': 'export function ref<T>(value?: T): { value: T | undefined };',
  };
  expect(
    verdicts(typedProject({ ...vue, 'A.vue': component('ref="box"'), 'B.vue': component('') }).report()),
  ).toEqual(['kept null', expect.stringMatching(/^rewritten/)]);
});

test.each([
  ['webpack', '5.65.0', ['kept toolchain', 'kept toolchain', 'rewritten', 'rewritten']],
  ['webpack', '5.71.0', ['rewritten', 'rewritten', 'rewritten', 'rewritten']],
  ['webpack', '5.109.2', ['rewritten', 'rewritten', 'kept toolchain', 'rewritten']],
  ['vite', '8.0.0', ['rewritten', 'kept toolchain', 'rewritten', 'rewritten']],
])('%s %s holds back only the chains that it gets wrong', (name, version, expected) => {
  const source = `import { named } from 'a';
import * as all from 'a';
export const f = (own) => [
  !(named.a && named.a.b),
  !(all.a && all.a.b),
  !(process.env.A !== undefined && process.env.A !== null && process.env.A.includes('a')),
  !(own && own.b),
];`;
  expect(verdicts(project({ ...manifest({ [name]: version }), 'a.js': source }).report())).toEqual(expected);
});

test("a note counts the project's own imports that lead nowhere", () => {
  const source =
    "import './gone'; import '#gone'; import './a.css'; import 'pkg'; import '@/b'; export const f = (a) => a && a.b;";
  expect(project({ 'package.json': '{}', 'src/a.js': source, 'src/b.js': '' }).report().notices).toEqual([
    expect.stringMatching(/^No file was found for 2 imports, such as '.\/gone' in src\/a.js/),
  ]);
});

test('a jsconfig does not loosen the TypeScript beside it, and a note about a setting names its config', () => {
  const source = { 'a.ts': 'export const f = (a?: { b: 1 }) => a && a.b;' };
  const report = typedProject({ ...source, 'jsconfig.json': '{}' }).report();
  expect([verdicts(report), report.notices]).toEqual([['rewritten'], []]);
  expect(project({ ...source, 'tsconfig.json': tsconfig({ strict: false }) }).report().notices).toEqual([
    expect.stringContaining('off in tsconfig.json'),
  ]);
});

test('a value that is only guessed at is worded as a guess, and one that cannot be is not named', () => {
  const { sites } = project({
    'a.js': `export function head(xs) { if (xs.length === 0) return; const x = xs[0]; if (x) x.run(); }
head(() => {});
export const names = (rows) => (rows ? rows.map(String) : []);
export function guessed(run) { if (run === 0) log(); if (run) run(); }
const known = (run) => { if (run) run(); };
known(false);`,
  }).report();
  expect(sites.map(({ status, message }) => (status === 'kept' ? message.split(' ')[0] : status))).toEqual([
    'rewritten',
    'rewritten',
    'If',
    'When',
  ]);
});

test('a comparison with a global, and a ternary that gives what it tested, are not passed over', () => {
  const { sites } = typedProject({
    'a.js':
      'export const f = (n) => [!(n && n.nodeType === Node.TEXT_NODE), !(n && n.constructor === Array), n === undefined ? n : n.y];',
  }).report();
  expect(sites.map(({ status, after }) => `${status} ${after}`)).toEqual([
    'kept n?.nodeType === Node.TEXT_NODE',
    'rewritten n?.constructor === Array',
    'rewritten n?.y',
  ]);
});

test('--why says what a line with no site lacks', () => {
  const folder = typedProject({
    'a.ts': "export const f = (a: string, b?: { c: 1 }) => [\n  a || 'x',\n  b && a.length,\n  a.length,\n];",
  });
  expect([2, 3, 4].map((line) => folder.run('--why', `a.ts:${line}`).stdout.split('\n')[1])).toEqual([
    expect.stringContaining('`a` is never null or undefined'),
    expect.stringContaining('nothing is read from `b`'),
    expect.stringContaining('It has no &&'),
  ]);
});
