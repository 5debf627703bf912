import { describe, expect, test } from 'vitest';
import { migrate } from '../../src/index.js';
import type { MigrateOptions } from '../../src/index.js';
import { BIN, install, manifest, project, tsconfig } from '../support/project.js';

const SOURCE =
  '// A bundler parses only a file that may require another, or use a global.\nexports.f = function (a, b) {\n  if (b == null) b = 1;\n  if (a && a.b) return b;\n};\n';
const WRITTEN = {
  es2019: SOURCE,
  es2020: SOURCE.replace('if (b == null) b = 1', 'b = b ?? 1').replace('a && a.b', 'a?.b'),
  es2021: SOURCE.replace('if (b == null) b = 1', 'b ??= 1').replace('a && a.b', 'a?.b'),
};
const eslintrc = (config: object) => ({ '.eslintrc.json': JSON.stringify({ root: true, ...config }) });
const webpack4 = (more = {}, rest = {}) => manifest({ webpack: '^4.40.0', ...more }, rest);
const babel = { 'babel-loader': '8', '@babel/preset-env': '7' };

async function levelIn(files: Record<string, string>, options: MigrateOptions = {}, file = 'src/a.js') {
  const { changes } = await migrate({
    cwd: project({ ...files, [file]: SOURCE }).root,
    paths: [file],
    verify: false,
    ...options,
  });
  return Object.entries(WRITTEN).find(([, text]) => text === (changes[0]?.after ?? SOURCE))?.[0];
}

test.each<[string, keyof typeof WRITTEN, Record<string, string>]>([
  ['no sign of an old reader', 'es2021', {}],
  ['ecmaVersion in JSON', 'es2019', eslintrc({ parserOptions: { ecmaVersion: 2018 } })],
  ['its default', 'es2019', eslintrc({})],
  ['an environment', 'es2020', eslintrc({ env: { es2020: true } })],
  ['an edition in YAML', 'es2020', { '.eslintrc.yml': 'parserOptions:\n  ecmaVersion: 11\n' }],
  ['package.json', 'es2019', manifest({}, { eslintConfig: { env: { es6: true } } })],
  [
    'JavaScript',
    'es2019',
    { '.eslintrc.js': 'const year = 2017;\nmodule.exports = { parserOptions: { ecmaVersion: year } };' },
  ],
  [
    'a base',
    'es2020',
    { ...eslintrc({ extends: './base.json' }), 'base.json': '{ "env": { "es2020": true } }' },
  ],
  [
    'an override',
    'es2021',
    eslintrc({ overrides: [{ files: ['src/**'], parserOptions: { ecmaVersion: 'latest' } }] }),
  ],
  ['an ignored file', 'es2021', { ...eslintrc({}), '.eslintignore': 'src\n' }],
  ['another parser', 'es2021', eslintrc({ parser: 'babel-eslint', parserOptions: { ecmaVersion: 6 } })],
  [
    'a flat config',
    'es2020',
    { 'eslint.config.mjs': 'export default defineConfig([{ languageOptions: { ecmaVersion: 2020 } }]);' },
  ],
  [
    'one for other files',
    'es2021',
    { 'eslint.config.mjs': "export default [{ files: ['lib/**'], languageOptions: { ecmaVersion: 5 } }];" },
  ],
  [
    'an old ESLint',
    'es2019',
    { ...manifest({ eslint: '^6.0.0' }), ...eslintrc({ parserOptions: { ecmaVersion: 2020 } }) },
  ],
  ['webpack 4', 'es2019', webpack4()],
  ['webpack 4 behind Babel', 'es2021', webpack4(babel)],
  ['Babel that leaves it for new browsers', 'es2019', webpack4(babel, { browserslist: ['chrome 100'] })],
  [
    'or for its own targets',
    'es2019',
    { ...webpack4(babel), '.babelrc': '{ "presets": [["@babel/env", { "targets": { "node": "18" } }]] }' },
  ],
  [
    'or for its development build',
    'es2019',
    webpack4(babel, { browserslist: { production: ['ie 11'], development: ['chrome 100'] } }),
  ],
  ['a loader whose target is not known', 'es2019', webpack4({ 'esbuild-loader': '2' })],
  [
    'plug-ins that leave ??=',
    'es2020',
    {
      ...webpack4({ 'babel-loader': '8' }),
      '.babelrc': '{ "plugins": ["optional-chaining", "nullish-coalescing"] }',
    },
  ],
  ['react-scripts 4', 'es2020', manifest({ 'react-scripts': '4.0.3' })],
  ['r.js', 'es2019', manifest({ requirejs: '2' }, { scripts: { pack: 'r.js -o build.js' } })],
  ['RequireJS as a loader', 'es2021', manifest({ requirejs: '2' })],
  ['Bublé', 'es2019', manifest({ '@rollup/plugin-buble': '1' })],
  ['old uglify-js', 'es2019', manifest({ 'uglify-js': '3.12.0' })],
  [
    'behind Babel',
    'es2021',
    manifest({ 'uglify-js': '3.12.0', '@babel/cli': '7', '@babel/preset-env': '7' }),
  ],
  ['JSHint', 'es2019', manifest({ jshint: '2.13.6' })],
  ['JSHint for ES2020', 'es2020', { ...manifest({ jshint: '2.13.6' }), '.jshintrc': '{ "esversion": 11 }' }],
  ['.nvmrc', 'es2019', { '.nvmrc': 'lts/erbium\n' }],
  ['.node-version', 'es2020', { '.node-version': 'v14.21.3\n' }],
  ['a new pin', 'es2021', { '.nvmrc': 'lts/*\n', '.node-version': '22' }],
  ['Volta', 'es2020', manifest({}, { volta: { node: '14.0.0' } })],
  ['serverless.yml', 'es2019', { 'serverless.yml': 'provider:\n  runtime: nodejs12.x\n' }],
  ['the last environment', 'es2019', eslintrc({ env: { es2021: true, es6: true } })],
  ['a plug-in for webpack', 'es2021', webpack4({}, { peerDependencies: { webpack: '4' } })],
  ['Babel 6', 'es2019', { ...manifest({ 'babel-core': '^6.26.0' }), '.babelrc': '{}' }],
  ['react-scripts 3.2', 'es2019', manifest({ 'react-scripts': '3.2.0' })],
  ['old browsers', 'es2019', { '.browserslistrc': 'safari 13\n' }],
  ['browsers without ??=', 'es2020', manifest({}, { browserslist: ['chrome 84', 'firefox 100'] })],
  ['new browsers', 'es2021', manifest({}, { browserslist: ['chrome 85'] })],
  ['old browsers behind a transpiler', 'es2021', manifest({ vite: '5' }, { browserslist: ['ie 11'] })],
  ['Node 14', 'es2020', manifest({}, { engines: { node: '>=14' } })],
  ['Node 16', 'es2021', manifest({}, { engines: { node: '>=16' } })],
])('%s: %s', async (_, level, files) => expect(await levelIn(files)).toBe(level));

test('what tsc lowers reaches no bundler', async () => {
  const levelAt = (target: string, noEmit = false) =>
    levelIn({ ...webpack4(), 'tsconfig.json': tsconfig({ target, noEmit, strict: false }) }, {}, 'a.ts');
  expect([await levelAt('es2019'), await levelAt('es2020'), await levelAt('es2019', true)]).toEqual([
    'es2021',
    'es2019',
    'es2019',
  ]);
});

test("--target overrides all but the compiler's version", async () => {
  expect(await levelIn(eslintrc({}), { target: 'es2021' })).toBe('es2021');
  expect(await levelIn({}, { target: 'es2020' })).toBe('es2020');
  expect(
    await levelIn(
      { ...manifest({ typescript: '3.5.1' }), 'tsconfig.json': '{}' },
      { target: 'es2021' },
      'a.ts',
    ),
  ).toBe('es2019');
});

test('the summary says once which file sets the level, and how to raise it', () => {
  const { stderr } = project({ ...eslintrc({ env: { es6: true } }), 'a.js': SOURCE, 'b.js': SOURCE }).run();
  expect(stderr.match(/^Note: .*/gm)).toEqual([
    'Note: .eslintrc.json has ESLint parse ES2019 or older, which has no ?. or ??. Set ecmaVersion to 2021 or later, or pass --target es2020.',
  ]);
  expect(stderr).toMatch(/4 +too new for a tool that reads the file +--target/);
});

describe('the real tool passes afterwards, and would not with --target es2021', () => {
  const shared = {
    'node_modules/eslint-config-house/index.js': 'module.exports = { parserOptions: { ecmaVersion: 2018 } };',
  };
  const bundle =
    "require('webpack')({ entry: './a.js', mode: 'none' }, (error, stats) => process.exit(Number(stats.hasErrors())))";
  test.each([
    [
      'ESLint 9',
      'eslint',
      { 'eslint.config.js': 'module.exports = [{ languageOptions: { ecmaVersion: 2000 + 20 } }];' },
      'es2020',
    ],
    [
      'ESLint 6 with a shared config',
      'eslint6:eslint',
      { ...shared, ...eslintrc({ extends: 'house' }) },
      'es2019',
    ],
    [
      'ESLint 10, where parserOptions win',
      'eslint10:eslint',
      {
        'eslint.config.js':
          'module.exports = [{ languageOptions: { ecmaVersion: 2022, parserOptions: { ecmaVersion: 2018 } } }];',
      },
      'es2019',
    ],
    ['webpack 4', 'webpack', webpack4(), 'es2019'],
    ['browserify', 'browserify', manifest({ browserify: '17' }), 'es2020'],
    ['Prettier 2.0', 'prettier2:prettier', { '.prettierrc': '{ "parser": "typescript" }' }, 'es2020'],
  ] as const)('%s', (_, tool, files, level) => {
    const folder = install(project({ 'package.json': '{}', ...files, 'a.js': SOURCE }), tool);
    const args = {
      webpack: ['--openssl-legacy-provider', '-e', bundle],
      browserify: ['node_modules/browserify/bin/cmd.js', 'a.js'],
      'prettier2:prettier': ['node_modules/prettier/bin-prettier.js', 'a.js'],
    }[tool as string] ?? ['node_modules/eslint/bin/eslint.js', 'a.js'];
    folder.run('a.js', '--write');
    expect([folder.read('a.js'), folder.exec(process.execPath, args).status]).toEqual([WRITTEN[level], 0]);
    folder.run('a.js', '--write', '--target', 'es2021');
    expect(folder.exec(process.execPath, args).status).toBeGreaterThan(0);
  });
});

test('a message extractor finds the same keys afterwards', () => {
  const code = "exports.f = (t, i18n) => [t && t('full'), i18n && i18n.t('empty'), t && t(i18n)];\n";
  const folder = install(project({ 'a.js': code }), 'i18next-scanner');
  const scan =
    "new (require('i18next-scanner').Parser)().parseFuncFromString(fs.readFileSync('a.js', 'utf8'), { list: ['t', 'i18n.t'] }, (key) => console.log(key))";
  expect(folder.report('--write').sites.map(({ reasons }) => reasons.includes('toolchain'))).toEqual([
    true,
    true,
    false,
  ]);
  expect(folder.exec(process.execPath, ['-e', scan]).stdout).toBe('full\nempty\n');
});

test('a project with none of these tools loads none of their libraries', () => {
  const spy = "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));";
  const loaded = (files: object) =>
    project({ ...files, 'a.js': SOURCE, 'spy.cjs': spy }).exec(process.execPath, [
      '--require',
      './spy.cjs',
      BIN,
      'a.js',
    ]).stderr;
  const libraries = /node_modules\/(browserslist|@babel\/core|@vue|yaml|cross-spawn)\/|readers\/eslint/;
  expect(loaded(manifest({}))).not.toMatch(libraries);
  expect(loaded({ '.browserslistrc': 'ie 11' })).toMatch(libraries);
});
