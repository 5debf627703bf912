// The plug-in under the real linters.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { install, project, ROOT, TOOLS } from '../support/project.js';

const SOURCE = `export function f(a, b) {
  if (a && a.b && a.b.c) return a && a.b;
  if (b == null) b = a != null ? a : 1;
  if (process.env && process.env.DEBUG) return 1;
  // nullish-codemod-ignore
  if (a && a.c) return 2;
  // eslint-disable-next-line nullish-codemod/exact
  if (a && a.d) return 3;
  return b;
}
`;
const fixedWith = (assignment: string) =>
  SOURCE.replace('a && a.b && a.b.c', 'a?.b?.c').replace('if (b == null) b = a != null ? a : 1', assignment);

function projectWith(files: Record<string, string>) {
  const folder = project(files);
  folder.link('node_modules/nullish-codemod', ROOT);
  return folder;
}

describe.each(['eslint', 'eslint10'])('%s', (name) => {
  function lint(files: Record<string, string>, config: string, ...flags: string[]) {
    const folder = projectWith({
      ...files,
      'eslint.config.mjs': `import nullish from 'nullish-codemod/eslint';
import ts from 'typescript-eslint';
export default [nullish.configs.recommended, ${config}];`.replace(
        config.includes('ts.') ? /^$/ : /import ts .*/,
        '',
      ),
    });
    install(folder, 'typescript-eslint');
    const { stdout } = folder.exec(process.execPath, [
      join(TOOLS, name, 'bin/eslint.js'),
      '--format',
      'json',
      ...flags,
      ...Object.keys(files),
    ]);
    return { ...folder, messages: JSON.parse(stdout)[0].messages };
  }

  test.each([
    [2021, fixedWith('b ??= a ?? 1')],
    [2020, fixedWith('b = b ?? a ?? 1')],
    [2019, SOURCE],
  ])('fixes JavaScript as far as ecmaVersion %i goes', (ecmaVersion, expected) => {
    const { read, messages } = lint(
      { 'a.js': SOURCE },
      JSON.stringify({
        languageOptions: { ecmaVersion },
        linterOptions: { reportUnusedDisableDirectives: ecmaVersion > 2019 },
      }),
      '--fix',
    );
    expect(read('a.js').replace('(a ?? 1)', 'a ?? 1')).toBe(expected);
    expect(messages).toEqual([]);
  });

  test('only suggests in TypeScript', () => {
    const source = 'export const f = (a?: { b: 1 }) => (a && a.b ? 1 : 2);\n';
    const { read, messages } = lint(
      { 'a.ts': source },
      "{ files: ['*.ts'], languageOptions: { parser: ts.parser } }",
      '--fix',
    );
    expect([read('a.ts'), messages]).toMatchObject([
      source,
      [{ column: 37, suggestions: [{ fix: { text: 'a?.b' } }] }],
    ]);
  });
});

test('oxlint takes it as a plug-in', () => {
  const config = { jsPlugins: ['nullish-codemod/eslint'], rules: { 'nullish-codemod/exact': 'error' } };
  const folder = projectWith({ '.oxlintrc.json': JSON.stringify(config), 'a.js': `// é\n${SOURCE}` });
  folder.exec(join(ROOT, 'node_modules/.bin/oxlint'), ['--fix', 'a.js']);
  expect(folder.read('a.js')).toContain('  if (a?.b?.c) return a && a.b;\n');
});

test('the command gives the same code, and heeds the comment for the rule', () => {
  const folder = project({ 'a.js': SOURCE });
  folder.report('--write', '--exact-only');
  expect(folder.read('a.js')).toBe(fixedWith('b ??= a ?? 1'));
});

test('it loads no compiler', () => {
  const script = `const { rules } = require('nullish-codemod/eslint');
const sourceCode = { text: 'if (a && a.b) c();', getLocFromIndex: () => 0 };
rules.exact.create({ filename: 'a.ts', languageOptions: {}, sourceCode, report: ({ data }) => console.log(data.code) }).Program();
console.log(Object.keys(require.cache).filter((path) => /node_modules.(@?ts-morph|@?typescript)/.test(path)).length);`;
  expect(projectWith({}).exec(process.execPath, ['-e', script]).stdout).toBe('`a?.b`\n0\n');
});
