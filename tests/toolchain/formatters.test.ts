import { describe, expect, test } from 'vitest';
import { install, manifest, typedProject, verdicts } from '../support/project.js';

// Each formatter joins the call's lines once the chain is short enough.
const CLEAN = `export function log(someArgument?: { someProperty: number }) {
  console.assert(
    someArgument && someArgument.someProperty,
    "it must be there by now",
  );
}
`;
const EDITED = CLEAN.replace('someArgument && someArgument.', 'someArgument?.');
const FORMATTED = EDITED.replace(/\(\n +(.*),\n +(.*),\n +\)/, '($1, $2)');

describe('Prettier', () => {
  const plugin = {
    'app/.prettierrc': '{ "plugins": ["prettier-plugin-own"] }',
    'app/node_modules/prettier-plugin-own/index.js': 'module.exports = { options: {} };',
  };
  test.each([
    ['keeps a clean file clean', { '.prettierrc': '{}' }, CLEAN, [], FORMATTED],
    ['as a dependency, needs no config', manifest({ prettier: '3' }), CLEAN, [], FORMATTED],
    ["finds a sub-package's plug-in", plugin, CLEAN, [], FORMATTED],
    [
      'leaves a file that was not clean',
      { '.prettierrc': '{}' },
      `${CLEAN}let  x\n`,
      [],
      `${EDITED}let  x\n`,
    ],
    [
      "takes the flags of the package's script",
      manifest({}, { scripts: { lint: 'eslint . && prettier --check --single-quote --print-width=80 app' } }),
      CLEAN.replaceAll('"', "'"),
      [],
      FORMATTED.replaceAll('"', "'"),
    ],
    ['does not run where it is not used', {}, CLEAN, [], EDITED],
    ['honours .prettierignore', { '.prettierrc': '{}', '.prettierignore': 'a.ts' }, CLEAN, [], EDITED],
    ['can be turned off', { 'package.json': '{ "prettier": {} }' }, CLEAN, ['--no-prettier'], EDITED],
  ])('%s', (_, files, source, flags, expected) => {
    const folder = typedProject({ ...files, 'app/a.ts': source });
    folder.run('--write', ...flags);
    expect(folder.read('app/a.ts')).toBe(expected);
  });

  test('says which files it left unformatted', () => {
    const { notices } = typedProject({
      '.prettierrc': '{}',
      'a.ts': `${CLEAN}let  x\n`,
      'b.ts': CLEAN,
    }).report();
    expect(notices).toEqual([
      'a.ts was edited but not formatted, because Prettier would also have changed the old text.',
    ]);
  });

  test('may not move code from under its @ts-expect-error', () => {
    const source = `export function pick(ready: boolean, saved: { id: number } | undefined) {
  const fallback = { id: 1 };
  // @ts-expect-error the host page adds it
  const pickedItem = ready ? saved || fallback : globalThis.__PRELOADED_ITEMS__;
  return pickedItem;
}
`;
    expect(verdicts(typedProject({ '.prettierrc': '{}', 'a.ts': source }).report())).toEqual([
      'kept comment',
    ]);
    expect(verdicts(typedProject({ 'a.ts': source }).report())).toEqual(['rewritten']);
  });
});

const dprint = {
  plugins: ['./node_modules/@dprint/typescript/plugin.wasm'],
  lineWidth: 80,
  typescript: { preferSingleLine: true },
};

describe.each([
  ['Biome', 'biome', { 'biome.json': '{ "formatter": { "indentStyle": "space" } }' }],
  ['oxfmt', 'oxfmt', { '.oxfmtrc.json': '{ "printWidth": 80 }' }],
  ['dprint', 'dprint', { 'dprint.json': JSON.stringify(dprint) }],
])('%s', (name, command, config) => {
  test('keeps a clean file clean, unless it is turned off', () => {
    const folder = install(
      typedProject({ ...config, 'a.ts': CLEAN, 'b.ts': CLEAN }),
      `.bin/${command}`,
      '@dprint',
    );
    folder.run('a.ts', '--write');
    folder.run('b.ts', '--write', '--no-prettier');
    expect([folder.read('a.ts'), folder.read('b.ts')]).toEqual([FORMATTED, EDITED]);
  });

  test('gets one note if it cannot be run', () => {
    const report = typedProject({ ...config, 'a.ts': CLEAN, 'b.ts': CLEAN }).report();
    // Biome is a linter too, and has a note of its own as that.
    const notices = report.notices.filter((notice) => !notice.includes('did not check'));
    expect([notices, report.summary.rewritten]).toEqual([
      [`${name} failed, so some edited files are not formatted: it is not installed`],
      2,
    ]);
  });
});
