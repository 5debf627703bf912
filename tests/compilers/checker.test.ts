// The contract of the checker port, which both back ends must meet.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startNative } from '../../src/checker/native.js';
import { tsMorphCompiler } from '../../src/checker/ts-morph.js';
import type { Compiler, View } from '../../src/checker/port.js';
import { operandOf } from '../../src/patterns/operands.js';
import { Module } from '../../src/syntax/module.js';
import type { Question } from '../../src/verdict/facts.js';
import { describeValues } from '../../src/verdict/values.js';
import { CHECKERS, project, tsconfig } from '../support/project.js';

const ANY_VALUE = "undefined, null, false, 0, NaN, 0n, '', true or another value";
const TYPES = [
  ['{ a: 1 } | undefined', 'undefined or another value'],
  ['string | null', "null, '' or another value"],
  ['number', '0, NaN or another value'],
  ['0 | 5 | 0n', '0, 0n or another value'],
  ['true | "a"', 'true or another value'],
  ['false', 'false'],
  ['{}', "false, 0, NaN, 0n, '', true or another value"],
  ['{ length: number }', "'' or another value"],
  ['{ depth?: number }', 'another value'],
  ['string & { brand: 1 }', "'' or another value"],
  ['`${string}`', "'' or another value"],
  ['Level', '0 or another value'],
  ['Name', 'another value'],
  ['Rank', 'another value'],
  ['Access', '0 or another value'],
  ['Access | null', 'null, 0 or another value'],
  ['1 | 2 | 4', 'another value'],
  ['object | symbol', 'another value'],
  ['T', ANY_VALUE],
  ['NonNullable<T>', "false, 0, NaN, 0n, '', true or another value"],
  ['Text', "'' or another value"],
  ['any', ''],
  ['Unresolved', ''],
] as const;

// The first line has characters outside the Basic Multilingual Plane, and every line ends in CRLF.
const TYPED = `// 😀 𝒳 é
import { guessed } from './plain.js';
enum Level { Off, On }
enum Name { A = 'a' }
enum Rank { First = 1, Second, Third, Fourth }
enum Access { Read = 1 << 0, Write = 1 << 1, Run = 1 << 2, All = Read | Write | Run }
export function types<T, Text extends string>(${TYPES.map(([type], index) => `v${index}: ${type}`).join(', ')}) {
  ${TYPES.map((_, index) => `void v${index};`).join(' ')}
}
declare const record: Record<string, number>, open: { [key: string]: string }, list: (string | null)[], box: { a?: { b: 0 } };
declare function make(): Date | null;
declare function same<T>(value: T): T;
void record.k; void open.k; void list[0]; void make(); void same(0); void box; void guessed;
export const arrow = (a?: string) => a;
export class Shape { ['computed']() { return 1; } get side() { return box.a; } }
export default function () { return list; }
const wrong: number = '😀';
`.replaceAll('\n', '\r\n');

const PLAIN = `export let guessed = 1;
/** @param {string} documented @param {{ inner: number }} options */
export function f(documented, { inner }, defaulted = '') { void documented; void inner; void defaulted; }
`;

function questionFor(text: string, code: string, path?: string[]): Question {
  const module = new Module(text, 'ts');
  const node = module.nodesOf('UnaryExpression').find(({ argument }) => module.textOf(argument) === code);
  return operandOf(node!.argument, module, path).question;
}

describe.each(CHECKERS)('%s', (name) => {
  const folder = project({ 'tsconfig.json': tsconfig(), 'typed.ts': TYPED, 'plain.js': PLAIN });
  const typed = folder.path('typed.ts');
  const plain = folder.path('plain.js');
  let compiler: Compiler;
  let view: View;
  beforeAll(async () => {
    compiler = name === 'native' ? await startNative(folder.root) : tsMorphCompiler;
    view = await compiler.load({
      directory: folder.root,
      configPath: folder.path('tsconfig.json'),
      overrides: {},
      roots: [],
      texts: new Map(),
    });
  });
  afterAll(() => compiler.close());

  const factsOf = async (code: string, path?: string[]) =>
    (await view.facts(typed, [questionFor(TYPED, code, path)]))[0]!;

  test.each(TYPES.map(([type, values], index) => ({ type, values, index })))(
    'the values of $type',
    async ({ values, index }) => {
      expect(describeValues((await factsOf(`v${index}`)).values)).toBe(values);
    },
  );

  test('types calls, index accesses and paths', async () => {
    const all = await Promise.all([
      factsOf('list[0]'),
      factsOf('make()'),
      factsOf('same(0)'),
      factsOf('box', ['a', 'b']),
      factsOf('box', ['nothing']),
    ]);
    expect(all.map(({ values }) => describeValues(values))).toEqual([
      "null, '' or another value",
      'null or another value',
      '0',
      '0',
      '',
    ]);
    expect(await view.describe(typed, questionFor(TYPED, 'make()'))).toBe('Date | null');
  });

  test('tells declared types from index signatures and guesses', async () => {
    const inTypeScript = await Promise.all(
      ['record.k', 'open.k', 'box', 'guessed'].map((code) => factsOf(code)),
    );
    expect(inTypeScript.map(({ origin }) => origin)).toEqual(['index', 'index', 'declared', 'guess']);
    const inJavaScript = await view.facts(
      plain,
      ['documented', 'inner', 'defaulted'].map((code) => questionFor(PLAIN, code)),
    );
    expect(inJavaScript.map(({ origin }) => origin)).toEqual(['declared', 'declared', 'guess']);
  });

  test('gives declared types', async () => {
    const positions = ['=> a', "'computed'", 'side', 'function ()'].map((token) => TYPED.indexOf(token));
    expect(await view.declaredTypes(typed, positions)).toEqual([
      '(string | undefined) => string | undefined',
      '() => number',
      'undefined | { b: 0; }',
      '() => (string | null)[]',
    ]);
  });

  test('places errors, in edited text too, and each view keeps its own texts', async () => {
    const errorsOf = async (from: View, files?: string[]) =>
      (await from.errors(files)).map(({ code, start }) => [code, start]);
    const before = [
      [2304, TYPED.indexOf('Unresolved')],
      [2322, TYPED.indexOf('wrong')],
    ];
    const next = await view.edited(new Map([[typed, TYPED.replace("'😀'", '1')]]));
    expect(await errorsOf(next, [typed])).toEqual(before.slice(0, 1));
    expect(await errorsOf(view)).toEqual(before);

    const sibling = await view.edited(new Map([[plain, `${PLAIN}\n`]]));
    expect(await errorsOf(sibling, [typed])).toEqual(before);
    expect(await errorsOf(await next.edited(new Map([[plain, PLAIN]])), [typed])).toEqual(before.slice(0, 1));
  });
});
