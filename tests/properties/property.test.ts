// Runs generated functions before and after the rewrite, on every value that their types allow.
import { join } from 'node:path';
import { inspect } from 'node:util';
import { Project } from 'ts-morph';
import { expect, test } from 'vitest';
import { migrate } from '../../src/index.js';
import type { MigrateOptions } from '../../src/index.js';
import { TRANSFORMS } from '../../src/sites/registry.js';
import { RISKS } from '../../src/verdict/reasons.js';
import { cases, valuesOf } from '../support/generator.js';
import type { Case, Log } from '../support/generator.js';
import { observe, withoutCasts } from '../support/observe.js';
import { project, TOOLS, tsconfig } from '../support/project.js';

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const COUNT = Number(process.env.PROPERTY_COUNT ?? 3000);
const HEADER =
  "import { get, invoke, isNil } from 'lodash'; import * as R from 'ramda'; import idx from 'idx'; import { getOr } from 'lodash/fp'; import { oc } from 'ts-optchain'; import { missing } from './missing';";

/** One function on each line. Its return type is declared, so that nothing but rule 1 decides. */
function sourceOf(all: Case[], isTyped: boolean) {
  const lines = all.map(({ type, body }, index) =>
    isTyped
      ? `export function f${index}(a: ${type}, log: (...entry: unknown[]) => unknown): unknown { /*<*/ ${body.replace('(_) =>', '(_: any) =>')} /*>*/ return; }`
      : `export function f${index}(a, log) { /*<*/ ${withoutCasts(body)} /*>*/ }`,
  );
  return [HEADER, ...lines, ''].join('\n');
}

/** The types say nothing about code that does not compile. The libraries' own types are not installed here. */
function wellTyped(all: Case[], strict = true) {
  const compiler = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: { strict, target: 9, lib: ['lib.es2022.d.ts'] },
  });
  const source = sourceOf(all, true);
  const errors = compiler.createSourceFile('cases.ts', source).getPreEmitDiagnostics();
  const lineStarts = [...source.matchAll(/\n/g)].map(({ index }) => index);
  const broken = new Set(
    errors.map((error) => lineStarts.findLastIndex((start) => start < (error.getStart() ?? 0))),
  );
  return all.filter((_, index) => !broken.has(index));
}

/** The cases that a migration changes, each with its new body. */
async function migrated(all: Case[], isTyped: boolean, options: MigrateOptions, strict = true) {
  const folder = project({
    [isTyped ? 'cases.ts' : 'cases.js']: sourceOf(all, isTyped),
    'missing.ts': "export const missing = ['x'][1];",
    'tsconfig.json': tsconfig({ strict }),
  });
  const { changes, report } = await migrate({ cwd: folder.root, verify: false, ...options });
  expect(report.failures).toEqual([]);
  const bodies = [...(changes[0]?.after ?? '').matchAll(/\/\*<\*\/ (.*) \/\*>\*\//g)].map(
    ([, body]) => body as string,
  );
  expect(bodies).toHaveLength(all.length);

  const changed = all
    .map((one, index) => ({ ...one, after: bodies[index] as string }))
    .filter(({ body, after }) => withoutCasts(body) !== withoutCasts(after));
  return { changed, report };
}

async function compare(all: Case[], isTyped: boolean, options: MigrateOptions, strict = true) {
  const { changed, report } = await migrated(all, isTyped, options, strict);
  const differences = changed.flatMap(({ shape, type, body, after }) => {
    const before = observe(body);
    const now = observe(after);
    // Where the old code threw on null or undefined, the new code may give undefined.
    const differs = (make: (log: Log) => unknown) =>
      before(make) !== now(make) &&
      !/^throws (Cannot read properties of|Cannot convert undefined or null|.* is not a function)/.test(
        before(make),
      );
    const make = valuesOf(shape, isTyped).find(differs);
    // A result that does not compile is rule 3's to withdraw, and a later pass may have been misled by it.
    const counts =
      make && (!isTyped || options.accept || wellTyped([{ shape, type, body: after }], strict).length > 0);
    return counts
      ? [
          {
            type,
            body,
            after,
            value: inspect(
              make(() => {}),
              { depth: 9 },
            ),
            before: before(make),
            now: now(make),
          },
        ]
      : [];
  });
  const fired = new Set(
    report.sites.filter(({ status }) => status === 'rewritten').map(({ transform }) => transform),
  );
  return { differences, share: changed.length / all.length, fired };
}

const generated = cases(COUNT, SEED);
const typed = wellTyped(generated);
/** Each of these is run on every kind of value, which takes many times as long. */
const untyped = generated.slice(0, COUNT / 3);

test('typed code behaves the same on every value of its types', async () => {
  const { differences, share, fired } = await compare(typed, true, {});
  expect(differences.slice(0, 5)).toEqual([]);
  expect(typed.length).toBeGreaterThan(COUNT / 3);
  expect(share).toBeGreaterThan(0.35);
  expect([...fired].sort()).toEqual(TRANSFORMS.map(({ name }) => name).sort());
});

test.each([
  [/^return \(.* && .* === 'x'\) \|\| false;$|\) \?\? false/, /\?\./],
  [/^if .* return false; return/, /^return .*\?\./],
  [/\.length \|\| 0/, /length \?\? 0/],
  [/found\[0\]/, /found\?\.\[0\]/],
  [/invoke\(/, /\?\.\(/],
])('in generated typed code, %s is converted', async (before, after) => {
  const { changed } = await migrated(
    typed.filter(({ body }) => before.test(body)),
    true,
    {},
  );
  expect(changed.some((one) => after.test(one.after))).toBe(true);
});

test('typed code behaves the same without strictNullChecks, where the types say less', async () => {
  const { differences, share } = await compare(typed, true, {}, false);
  expect(differences.slice(0, 5)).toEqual([]);
  expect(share).toBeGreaterThan(0.25);
});

test('with --proven-only, untyped code behaves the same on any value', async () => {
  const { differences, share } = await compare(untyped, false, { provenOnly: true });
  expect(differences.slice(0, 5)).toEqual([]);
  expect(share).toBeGreaterThan(0.2);
});

/** The bodies that differ on some value, whatever their types allow. A throw counts like any other outcome. */
async function differingOnAnyValue(all: Case[], isTyped: boolean, options: MigrateOptions) {
  const { changed } = await migrated(all, isTyped, options);
  const differing = changed.filter(({ shape, body, after }) => {
    const before = observe(body);
    const now = observe(after);
    return valuesOf(shape, false).some((make) => before(make) !== now(make));
  });
  return { count: changed.length, differing: differing.map(({ body, after }) => [body, after]) };
}

test.each([
  ['typed', typed, true],
  ['untyped', untyped, false],
])('an exact rewrite of %s code is the same on every kind of value', async (_, all, isTyped) => {
  const { count, differing } = await differingOnAnyValue(all, isTyped, { exactOnly: true });
  expect(differing.slice(0, 5)).toEqual([]);
  expect(count).toBeGreaterThan(all.length / 20);
});

test('a typed rewrite can differ on values that its types rule out', async () => {
  const { differing } = await differingOnAnyValue(typed.slice(0, 500), true, { provenOnly: true });
  expect(differing.length).toBeGreaterThan(20);
});

test.each([...RISKS.map((risk) => [[risk]]), [[...RISKS]]])(
  'accepting %j lets differences through',
  async (accept) => {
    const isTyped = !/^(untyped|default)$/.test(accept.join());
    const shown = accept.join() === 'default' ? /\|\|=? \(?\{\}/ : /./;
    const some = (isTyped ? typed : generated).filter(({ body }) => shown.test(body)).slice(0, 500);
    const { differences } = await compare(some, isTyped, { accept });
    expect(differences.length).toBeGreaterThan(3);
    expect(differences.some(({ body }) => shown.test(body))).toBe(true);
  },
);

test('the verified result has no new error under TypeScript 4.9 or 5.9', async () => {
  const folder = project({
    'cases.ts': sourceOf(typed.slice(0, 600), true),
    'tsconfig.json': tsconfig({ moduleResolution: 'node' }),
  });
  const brokenLines = () =>
    ['typescript49', 'typescript59'].flatMap((name) =>
      Array.from(
        folder.exec(process.execPath, [join(TOOLS, name, 'bin/tsc')]).stdout.matchAll(/^cases\.ts\((\d+)/gm),
        ([, line]) => `${name} ${line}`,
      ),
    );
  const before = brokenLines();
  // The imports are not installed here, so a compiler that has run has errors on that line.
  expect(before).toEqual(expect.arrayContaining(['typescript49 1', 'typescript59 1']));
  expect((await migrate({ cwd: folder.root, write: true })).report.summary.rewritten).toBeGreaterThan(150);
  const lines = folder.read('cases.ts').split('\n');
  expect(
    brokenLines()
      .filter((error) => !before.includes(error))
      .map((error) => lines[Number(error.split(' ')[1]) - 1]),
  ).toEqual([]);
});
