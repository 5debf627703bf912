// An edit is taken to be unseen outside its function, and a later pass scans only the functions that were edited. These are the ways in which that could go wrong.
import { expect, test } from 'vitest';
import { project, tsconfig, verdicts } from '../support/project.js';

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

const run = (source: string, options = {}) =>
  project({ 'tsconfig.json': tsconfig(options), 'a.ts': PRELUDE + source }).report();

test('a new error is placed on its own line, between functions with old errors', () => {
  const spared = (name: string) => `export function ${name}(): number {\n\n\n  return 'wrong';\n}\n`;
  const report = run(spared('a') + innocent('b') + spared('c') + guilty('d') + spared('e'));
  expect(verdicts(report)).toEqual(['rewritten', 'kept compile']);
  expect(report.sites[1]?.message).toMatch(/^Line 18 would not compile/);
});

test('a name that only unedited functions use does not count as unused', () => {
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

test('an edit in a constructor cannot change a field that unedited methods read', () => {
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

test('a later pass keeps the verdicts of unedited functions, and finds the inner sites of edited ones', () => {
  const kept = 'export function a(volume?: number): void {\n  use(volume || 50);\n}\n';
  const nested =
    'export function b(item?: Item): void {\n  if (item) item.ok.call(item.next && item.next.id);\n}\n';
  expect(verdicts(run(kept + nested))).toEqual(['kept falsy', 'rewritten', 'rewritten']);
});
