import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { manifest, NEW, OLD, project, ROOT, tsconfig, typedProject, verdicts } from '../support/project.js';

const ROW = 'export interface Row { tags?: string[] }\n';
const consumer = (from: string) =>
  `import type { Row } from '${from}';\nexport const f = (row: Row) => row.tags || [];\n`;

test('an unusable config fails only its own files, and says what to do', () => {
  const configs = {
    app: '{ "extends": "expo/tsconfig.base" }',
    comma: '{\n"compilerOptions": {',
    kit: '{ "extends": "./.svelte-kit/tsconfig.json" }',
    list: '[]',
    number: '{ "extends": 1, "include": [2], "references": [null] }',
  };
  const files = Object.entries(configs).flatMap(([name, text]) => [
    [`${name}/tsconfig.json`, text],
    [`${name}/a.ts`, OLD],
  ]);
  const folder = typedProject({ ...Object.fromEntries(files), 'a.ts': OLD });
  const { status, stderr } = folder.run('--write');
  expect([status, folder.read('a.ts'), folder.read('app/a.ts')]).toEqual([2, NEW, OLD]);
  expect(stderr.match(/^Error: .*/gm)).toEqual([
    expect.stringMatching(
      /app\/a.ts was left alone, because app\/tsconfig.json cannot be used: .*Install the dependencies/,
    ),
    expect.stringMatching(/comma\/a.ts .*line 2/),
    expect.stringMatching(/kit\/a.ts .*svelte-kit sync/),
    expect.stringMatching(/list\/a.ts .*not a JSON object/),
    expect.stringMatching(/number\/a.ts .*cannot be used/),
  ]);
});

test('whatever tsc accepts loads', () => {
  const reset = {
    paths: null,
    baseUrl: null,
    target: null,
    lib: null,
    rootDirs: null,
    outDir: null,
    types: null,
  };
  const folder = project({
    'bare/tsconfig.json': tsconfig({ paths: { '@/*': ['src/*'] } }),
    'bare/src/row.ts': ROW,
    'bare/a.ts': consumer('@/row'),
    'reset/base.json': tsconfig({ paths: { '@/*': ['./src/*'] }, baseUrl: '.' }),
    'reset/tsconfig.json': JSON.stringify({ extends: './base.json', compilerOptions: reset, exclude: null }),
    'reset/a.ts': OLD,
  });
  expect(verdicts(folder.report())).toEqual(['rewritten', 'rewritten']);
});

test('the packages of a pnpm workspace find each other', () => {
  const folder = project({
    'pnpm-workspace.yaml': "packages:\n  - 'packages/*'\n",
    'packages/core/package.json': JSON.stringify({ name: 'core', types: 'dist/index.d.ts' }),
    'packages/core/src/index.ts': ROW,
    'packages/app/tsconfig.json': tsconfig(),
    'packages/app/a.ts': consumer('core'),
  });
  expect(verdicts(folder.report())).toEqual(['rewritten']);
});

describe('a config without `strict` is not strict', () => {
  const files = { 'tsconfig.json': '{}', 'a.ts': OLD };
  test('for an open range with nothing installed', () => {
    expect(verdicts(project({ ...files, ...manifest({ typescript: '>=4.0' }) }).report())).toEqual([
      'kept result',
    ]);
  });

  test("nor for the tool's own hoisted TypeScript", () => {
    const folder = project({ ...files, ...manifest({}) });
    folder.link('node_modules/typescript', join(ROOT, 'node_modules/typescript'));
    expect(verdicts(folder.report())).toEqual(['kept result']);
  });
});

test.each([
  ['Yarn PnP', { ...manifest({ react: '18' }), '.pnp.cjs': '' }],
  ["Deno's import map", { 'deno.json': '{ "imports": { "std/": "./lib/" } }' }],
])('the summary says that %s leaves imports untyped', (name, files) => {
  expect(typedProject({ ...files, 'a.ts': OLD }).report().notices).toEqual([expect.stringContaining(name)]);
});

describe('every config counts', () => {
  test('a file is judged by the loosest, also if that only imports it or stands elsewhere', () => {
    const folder = project({
      'package.json': '{}',
      'one/tsconfig.json': tsconfig({}, { include: ['src'] }),
      'one/tsconfig.test.json': tsconfig({ strict: false }, { include: ['test'] }),
      'one/src/imported.ts': OLD,
      'one/src/strict.ts': OLD,
      'one/test/a.ts': "import '../src/imported';\n",
      'client/tsconfig.json': tsconfig({}, { include: ['../shared'] }),
      'server/tsconfig.json': tsconfig({ strict: false }, { include: ['../shared'] }),
      'shared/a.ts': OLD,
    });
    expect(verdicts(folder.report('one/src', 'shared'))).toEqual(['kept result', 'rewritten', 'kept result']);
  });

  test('and must compile under the strictest', () => {
    const folder = project({
      'tsconfig.json': tsconfig({ strict: false }),
      'tsconfig.strict.json': '{ "extends": "./tsconfig.json", "compilerOptions": { "strict": true } }',
      'a.ts':
        'export function f(a?: { isOn(): boolean; id: 1 }): 1 | 2 {\n  const on = a && a.isOn();\n  return on ? a.id : 2;\n}\n',
    });
    expect(folder.report().sites).toMatchObject([
      { reasons: ['compile'], message: expect.stringContaining('under tsconfig.strict.json') },
    ]);
  });
});

test('??= may not be the only read of a variable where an older compiler reports unused ones', () => {
  const source =
    'let client: object | undefined;\nexport function start(): void {\n  if (!client) client = {};\n}\n';
  const verdictUnder = (typescript: string) =>
    verdicts(
      project({
        ...manifest({ typescript }),
        'tsconfig.json': tsconfig({ noUnusedLocals: true }),
        'a.ts': source,
      }).report(),
    );
  expect([verdictUnder('4.9.5'), verdictUnder('5.9.3')]).toEqual([['kept compile'], ['rewritten']]);
});

test.each(['this', 'self'])(
  'in compiled JavaScript, the only assignment to a field of %s declares it',
  (owner) => {
    const folder = project({
      'tsconfig.json': tsconfig({ allowJs: true }),
      'a.js': `export class A {\n  open() {\n    const self = this;\n    if (${owner}.size == null) ${owner}.size = 1;\n  }\n}\n`,
    });
    expect(verdicts(folder.report())).toEqual(['kept return-type']);
  },
);

test('an import may be compared with where it is a constant that is bound to a literal', () => {
  const comparands = ['ADD', 'RENAMED', 'names.ADD', 'HIDDEN', 'mutable', 'other.ADD'];
  const folder = typedProject({
    'names.ts':
      "export const ADD = 'add', HIDDEN = 'a'; export let mutable = 'a'; export default {} as { ADD: string };",
    'index.ts':
      "export * from './names.js'; export { ADD as RENAMED } from './names.js'; export const HIDDEN = ['a'][1];",
    'use.ts': `import { ADD, HIDDEN, mutable, RENAMED } from './index.js'; import other, * as names from './names.js';
declare const action: { type: string } | undefined;
${comparands.map((name) => `if (action && action.type === ${name}) void 0;`).join('\n')}`,
  });
  expect(verdicts(folder.report())).toEqual([
    ...Array(3).fill('rewritten'),
    ...Array(3).fill('kept compare'),
  ]);
});

test('a call may narrow the start of a chain only where the compiler is known to follow', () => {
  const source =
    'export function f(a?: { b?: string[] }): void {\n  if (a && Array.isArray(a.b)) a.b.pop();\n}\n';
  const verdictUnder = (typescript: string) =>
    verdicts(typedProject({ ...manifest({ typescript }), 'a.ts': source }).report());
  expect([verdictUnder('^5.0.0'), verdictUnder('5.3.3')]).toEqual([['kept compile'], ['rewritten']]);
});
