// For each rule about holes: code that it must doubt, beside like code that it must not.
import { beforeAll, describe, expect, test } from 'vitest';
import { migrate } from '../../src/index.js';
import type { Report } from '../../src/index.js';
import { CHECKERS, project, tsconfig, typedProject } from '../support/project.js';

const LIBRARY = `export interface Job { run?: () => void }
export interface Host { name: string }
export function fetchAs<T>(url: string): T;
export function same<T>(value: T): T;
export function table(): Record<string, any>;
export function reply(): { body: { run: any } };
export function stated(): { body: Job };
export function listen(name: number, listener: (...values: any[]) => void): void;
export function each(visit: (job: Job) => void): void;
export function send(options: { loose?(data: any): void; strict?(job: Job): void }): void;
export function Panel(props: { onData?(data: any): void; onJob?(job: Job): void }): null;
export const http: { get<T>(url: string): T };
export function host(): Host;`;
const HEAD = `import * as lib from 'lib';
import { Panel } from 'lib';
import type { Job } from 'lib';
declare const marked: any;
`;
const USE = 'if (job.run) job.run();';

/** `$` stands for the site. */
const CASES: [name: string, verdict: string, code: string][] = [
  ['a computed key', 'untyped', 'export function f(key: string) { const job: Job = { [key]: 0 }; $ }'],
  [
    'a constant key',
    'typed',
    "const key = 'id'; export function f() { const job: Job & { id: 0 } = { [key]: 0 }; $ }",
  ],
  [
    'a merge',
    'untyped',
    'const job: Job = {}; Object.assign(job, (globalThis as any).saved); export function f() { $ }',
  ],
  [
    'a checked merge',
    'typed',
    'const job: Job = {}; Object.assign(job, { run() {} }); export function f() { $ }',
  ],
  [
    'a copy loop',
    'untyped',
    'const job: Job = {}; function fill(to: any, from: any) { for (const key in from) to[key] = from[key]; } fill(job, marked); export function f() { $ }',
  ],
  [
    'a wider map',
    'falsy',
    'const all = new Map<1, () => void>(); const off = (wide: Map<1, unknown>) => wide.set(1, 0); off(all); export function f() { const job = { run: all.get(1) }; $ }',
  ],
  [
    'a type that no argument supports',
    'untyped',
    "export function f() { const job: Job = lib.fetchAs('/'); $ }",
  ],
  ['one that an argument does', 'typed', 'export function f(own: Job) { const job = lib.same(own); $ }'],
  [
    'a type argument of a modelled name',
    'untyped',
    "export function f() { const job = lib.http.get<Job>('/'); $ }",
  ],
  [
    'a hole that a generic function hands back',
    'untyped',
    'export function f(own: object) { const job = lib.same(own as Job); $ }',
  ],
  ['a record of any', 'untyped', 'export function f() { const job: Job = lib.table(); $ }'],
  [
    'any deep in a result',
    'untyped',
    'export function f() { const { body: job }: { body: Job } = lib.reply(); $ }',
  ],
  ['a stated result', 'typed', 'export function f() { const { body: job } = lib.stated(); $ }'],
  ['a named listener', 'untyped', 'function f(job: Job) { $ } lib.listen(1, f);'],
  ['a typed callback', 'typed', 'function f(job: Job) { $ } lib.each(f);'],
  ['a callback among options', 'untyped', 'lib.send({ loose(job: Job) { $ } });'],
  ['its typed neighbour', 'typed', 'lib.send({ strict(job: Job) { $ } });'],
  ['a prop', 'untyped', 'export const a = <Panel onData={(job: Job) => { $ }} />;'],
  ['a typed prop', 'typed', 'export const a = <Panel onJob={(job: Job) => { $ }} />;'],
  [
    'a decorated method',
    'untyped',
    'export class A { @marked next(): Job { return {}; } f() { const job = this.next(); $ } }',
  ],
  ['a decorated parameter', 'untyped', 'export class A { f(@marked job: Job) { $ } }'],
  [
    'an overload',
    'falsy',
    'function g(id: string): () => void; function g(id?: string): (() => void) | undefined; function g(id?: string) { return id && (() => {}); } export function f(id?: string) { const job = { run: g(id) }; $ }',
  ],
  [
    'a compile error',
    'untyped',
    'const make = (): Job => ({ run: [] });\nexport function f() { const job = make(); $ }',
  ],
  [
    'a filter that tests something else',
    'falsy',
    'export function f(other: Job) { for (const run of [false as never as Job["run"]].filter((one) => one !== other.run)) { const job = { run }; $ } }',
  ],
  [
    "an addition to a library's type",
    'null',
    "declare module 'lib' { interface Host { zone: string } } export const f = (on?: lib.Host) => (on ? on.zone : '');",
  ],
  ["the library's own property", 'typed', "export const f = (on?: lib.Host) => (on ? on.name : '');"],
  [
    'an index signature in a parameter',
    'null',
    'export const f = ({ id }: Record<string, 1 | null>) => (id === null ? 0 : id);',
  ],
  [
    'a property in a parameter',
    'typed',
    'export const f = ({ id }: { id: 1 | null }) => (id === null ? 0 : id);',
  ],
  [
    'a variable that a switch sets',
    'null',
    'export function f(on: 1 | 2) { let id: 1 | null; switch (on) { case 1: id = 1; break; case 2: id = null; } return id === null ? 0 : id; }',
  ],
  [
    'a spread of optional properties',
    'null',
    'export function f(own: { id?: 1 }) { const all = { ...({ id: null } as { id: 1 | null }), ...own }; return all.id === null ? 0 : all.id; }',
  ],
  [
    'data for a library',
    'result',
    'export const f = (row: any) => marked.send({ list: [{ id: row && row.id }] });',
  ],
  [
    'an assertion',
    'result',
    'declare const expect: any; export const f = (row: any) => expect(row && row.id).toBe(null);',
  ],
  ['data that stays', 'untyped', 'export const f = (row: any): object => ({ id: row && row.id });'],
];

// This is also the contract of the part of the compiler port that only the flow graph uses, so both back ends run it.
describe.each(CHECKERS)('the rules for holes, with %s', (checker) => {
  let report: Report;
  beforeAll(async () => {
    const folder = project({
      'tsconfig.json': tsconfig({ jsx: 'preserve', experimentalDecorators: true }),
      'node_modules/lib/index.d.ts': LIBRARY,
      ...Object.fromEntries(
        CASES.map(([, , code], index) => [`${index}.tsx`, HEAD + code.replace('$', USE)]),
      ),
    });
    ({ report } = await migrate({ cwd: folder.root, checker }));
  });
  test.each(CASES.map(([name, verdict], index) => [name, verdict, index] as const))(
    '%s: %s',
    (_, verdict, index) => {
      const site = report.sites.findLast(({ file }) => file === `${index}.tsx`);
      expect(
        site && (site.reasons.find((reason) => reason !== 'untyped') ?? site.reasons[0] ?? 'typed'),
      ).toBe(verdict);
    },
  );
});

test.each([
  [
    'an event with a constant for a name',
    "const END = 'end'; bus.on(END, (job) => { if (job) job.run(); }); bus.emit(END, false);",
  ],
  ['a Flow annotation', '// @flow\nexport function f(tag: ?string | Job) { if (tag) tag.run(); }'],
  ['a bare test of a global', 'exports.f = () => { if (Worker) Worker.stop(); };'],
  ['a key that strings have', 'exports.f = (all) => !all || !all[Symbol.iterator];'],
])('by default, %s shows a falsy value', (_, code) => {
  expect(
    project({ 'a.js': code })
      .report()
      .sites.map(({ reasons }) => reasons),
  ).toEqual([['falsy']]);
});

test('what a template binds promises nothing', () => {
  const component = (markup: string) =>
    `<script lang="ts">\nlet size: number | undefined;\nconst f = () => (size === undefined ? 1 : size);\n</script>\n${markup}`;
  const folder = typedProject({
    'A.svelte': component('<input bind:value={size} />'),
    'B.svelte': component('{size}'),
  });
  expect(folder.report().sites.map(({ status }) => status)).toEqual(['kept', 'rewritten']);
});

test('a message names the kind of hole and its line', () => {
  const folder = typedProject({
    'a.ts': `import { read } from './b';\nexport function f() {\n  const job = read('');\n  ${USE}\n}\n`,
    'b.ts': 'export function read(raw: object | string) {\n  return raw as { run?(): void };\n}\n',
  });
  expect(folder.report().sites[0]?.message).toBe(
    "`job.run` can come unchecked from a cast at b.ts:2, so it could be false, 0, NaN, 0n or ''.",
  );
});

test('a value that only shares a name is a possibility, and none where the type rules it out', () => {
  const folder = project({
    'a.js': `const clear = (form) => { form.rows = ''; form.done = false; };
exports.f = (page) => { if (page.done) page.done(); };
class Table { constructor() { this.rows = [].concat(1); } each(f) { if (this.rows) this.rows.forEach(f); } }
exports.all = [clear, Table];\n`,
  });
  const [named, typed] = folder.report().sites;
  expect(named?.message).toMatch(
    /^If `page.done` is false, as a property of the same name may be \(from a.js:1\)/,
  );
  expect(typed?.reasons).toEqual(['untyped']);
});
