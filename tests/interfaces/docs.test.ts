// The examples in the docs give what they say.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { transform as guardedCall } from '../../transforms/guarded-call.js';
import { Module } from '../../src/syntax/module.js';
import { TRUTHY, UNDEFINED } from '../../src/verdict/values.js';
import { migrate } from '../../src/index.js';
import { TRANSFORMS } from '../../src/sites/registry.js';
import { project, ROOT, tsconfig, typedProject } from '../support/project.js';

const read = (name: string) => readFileSync(join(ROOT, name), 'utf8');
const side = (diff: string, absent: string) =>
  diff
    .split('\n')
    .flatMap((line) => (line[0] === absent ? [] : line.slice(2)))
    .join('\n');
const diffsIn = (text: string) =>
  Array.from(text.matchAll(/```diff\n([^]*?)\n```/g), ([, diff = '']) => ({
    before: side(diff, '+'),
    after: side(diff, '-'),
  }));

test('the examples of docs/transforms.md convert or stay as it says', async () => {
  const page = read('docs/transforms.md');
  const examples: { before: string; after: string; reason?: string }[] = diffsIn(page);
  for (const [, heading, rows = ''] of page.matchAll(/^\| (Before|Kept) .*\n.*\n((?:\|.*\n)+)/gm)) {
    for (const row of rows.trim().split('\n')) {
      const [before = '', second = ''] = Array.from(row.matchAll(/`([^`]+)`/g), ([, code = '']) =>
        code.replaceAll('\\|', '|'),
      );
      examples.push(
        heading === 'Kept' ? { before, after: before, reason: second } : { before, after: second },
      );
    }
  }
  const imports =
    "import _ from 'lodash'; import * as R from 'ramda'; import idx from 'idx'; import { oc } from 'ts-optchain'; void [_, R, idx, oc];";
  // As parameters, so that no example sees what another assigns.
  const [, types = '', variables = '', functions = ''] =
    /```ts\n([^]*?)((?:declare let.*\n)+)([^]*?)```/.exec(page) ?? [];
  const parameters = variables.replaceAll('declare let ', '').replaceAll(';', ',');
  const fileOf = (code: string) =>
    `${imports}\n${types}${functions}export function example(${parameters}): unknown {\n${/[;}]$/.test(code) ? code : `return ${code};`}\n}\n`;
  const folder = project({
    'tsconfig.json': tsconfig({ lib: ['es2022', 'dom'], noImplicitAny: false }),
    ...Object.fromEntries(examples.map(({ before }, index) => [`${index}.ts`, fileOf(before)])),
  });
  folder.link('node_modules', join(ROOT, 'node_modules'));
  const { report } = await migrate({ cwd: folder.root, write: true });

  const results = examples.map((example, index) => {
    const reasons = report.sites
      .filter(({ file, status }) => file === `${index}.ts` && status === 'kept')
      .map((site) => site.reasons.join());
    return {
      ...example,
      isAsSaid:
        folder.read(`${index}.ts`) === fileOf(example.after) &&
        (!example.reason || reasons[0] === example.reason),
      reasons,
    };
  });
  expect(results.filter(({ isAsSaid }) => !isAsSaid)).toEqual([]);
  const shown = new Set(
    report.sites.filter(({ status }) => status === 'rewritten').map(({ transform }) => transform),
  );
  expect([...shown].sort()).toEqual(TRANSFORMS.map(({ name }) => name).sort());
});

test("the README's diff has lines of the example project", async () => {
  const { changes } = await migrate({ cwd: join(ROOT, 'examples/shop') });
  const { before, after } = diffsIn(read('README.md').replace(/.*\/\/ kept:.*/, ''))[0]!;
  const absent = (lines: string, texts: string[]) =>
    lines
      .split('\n')
      .map((line) => line.replace(/ \/\/.*/, ''))
      .filter((line) => !texts.join().includes(line));
  expect(before).not.toBe(after);
  expect([
    absent(
      before,
      changes.map((change) => change.before),
    ),
    absent(
      after,
      changes.map((change) => change.after),
    ),
  ]).toEqual([[], []]);
});

test('the program of docs/flow-graph.md gets the --why that it shows', () => {
  const [program = '', output] = Array.from(
    read('docs/flow-graph.md').matchAll(/```\w+\n([^]*?)```/g),
    ([, block]) => block,
  );
  expect(typedProject({ 'row.ts': program }).run('--why', 'row.ts:4').stdout).toBe(output);
});

test('every link in the docs leads somewhere', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(ROOT, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const anchorsIn = (name: string) =>
    Array.from(read(name).matchAll(/^#+ (.*)/gm), ([, title = '']) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(ROOT, target)) && (!anchor || anchorsIn(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test('the GuardedRead of docs/architecture.md is what the transform gives', () => {
  const [, code] = /```js\n([^]*?)```/.exec(read('docs/architecture.md')) ?? [];
  const [proposal] = guardedCall.propose(new Module('if (job.done) job.done(1);', 'js'));
  expect(proposal?.reads).toMatchObject([
    JSON.parse(JSON.stringify(runInNewContext(code!, { TRUTHY, UNDEFINED }))),
  ]);
});
