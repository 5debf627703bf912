// The compiler is spared the functions that no edit can reach. These are the ways in which that could go wrong.
import { describe, expect, test } from 'vitest';
import { sealedBodies } from '../src/sites/reach.js';
import { Module } from '../src/syntax/module.js';
import { CHECKERS, project, tsconfig, verdicts } from './support.js';

const PRELUDE = `export type Item = { id: number; next?: Item; ok(): boolean };
declare function use(value: unknown): void;
`;

/** The compile error is in the line after the edit. */
const guilty = (name: string) => `export function ${name}(item?: Item): void {
  const ok = item && item.ok();
  if (ok) use(item.id);
}
`;
const innocent = (name: string) => `export function ${name}(item?: Item): void {
  use(item && item.id);
}
`;

test('a body is sealed only where no type outside it depends on it', () => {
  const body = (mark: string, code = '') => `{ // ${mark}\n${code} }`;
  const text = `export let counter = 0;
function declared(): number ${body('sealed', 'return 1;')}
function procedure() ${body('sealed', 'return;')}
const arrow = (): void => ${body('sealed', `function nested(): void ${body('open')}`)};
function inferred() ${body('open', 'return 1;')}
function* generator() ${body('open', 'yield;')}
const throws = () => ${body('open', 'throw 1;')};
function writes(): void ${body('open', 'counter++;')}
function imports(): void ${body('open', "import('./globals');")}
define({ method(): void ${body('open', 'this.a;')} });
class A { constructor() ${body('open')} method() ${body('sealed', 'this.a;')} }
`;
  const sealedIn = (source: string, language: 'ts' | 'js' = 'ts') =>
    sealedBodies(new Module(source, language)).map(({ start }) => start);
  expect(sealedIn(text)).toEqual([...text.matchAll(/\{ \/\/ sealed/g)].map(({ index }) => index));
  expect(sealedIn(text.replace('export ', ''))).toEqual([]);
  expect(sealedIn(`export function procedure() ${body('open')}`, 'js')).toEqual([]);
});

describe.each(CHECKERS)('with %s', (checker) => {
  const run = (source: string, options = {}) =>
    project({ 'tsconfig.json': tsconfig(options), 'a.ts': PRELUDE + source }).report('--checker', checker);

  test('a new error is placed on its own line, between functions that are left out', () => {
    const spared = (name: string) => `export function ${name}(): number {\n\n\n  return 'wrong';\n}\n`;
    const report = run(spared('a') + innocent('b') + spared('c') + guilty('d') + spared('e'));
    expect(verdicts(report)).toEqual(['rewritten', 'kept compile']);
    expect(report.sites[1]?.message).toMatch(/^Line 18 would not compile/);
  });

  test('what only the functions left out use does not count as unused', () => {
    const helper = 'const limit = 1;\nexport function spared(a: number): number {\n  return a + limit;\n}\n';
    const options = { noUnusedLocals: true, noUnusedParameters: true };
    expect(verdicts(run(helper + innocent('f'), options))).toEqual(['rewritten']);
  });

  test('an error outside the function counts where the edit can cause it', () => {
    const dropsType = `type Cast = Item | undefined;
export function f(item?: Item): void {\n  use((item as Cast) && item!.id);\n}\n`;
    expect(verdicts(run(dropsType, { noUnusedLocals: true }))).toEqual(['kept compile']);

    const expectsError = `// @ts-expect-error
export function f(item: Item | null): void { const id: number | undefined = item && item.id; use(!id); }\n`;
    expect(verdicts(run(expectsError))).toEqual(['kept compile']);
  });

  test('an edit in a constructor cannot change a field under the methods that are left out', () => {
    const source = `export class A {
  private first;
  constructor(list: number[]) {
    const first = list[0] === undefined ? '' : list[0];
    this.first = first;
  }
  isBlank(): boolean {
    return this.first === '';
  }
}\n`;
    expect(verdicts(run(source))).toEqual(['kept return-type']);
  });

  test('later passes know the types in the functions left out, and in those after them', () => {
    const kept = 'export function a(volume?: number): void {\n  use(volume || 50);\n}\n';
    const nested =
      'export function b(item?: Item): void {\n  if (item) item.ok.call(item.next && item.next.id);\n}\n';
    expect(verdicts(run(kept + nested))).toEqual(['kept falsy', 'rewritten', 'rewritten']);
  });
});
