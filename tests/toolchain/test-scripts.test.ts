import { expect, test } from 'vitest';
import { checkingScripts, outermostScripts } from '../../src/projects/scripts.js';
import { Packages } from '../../src/support/packages.js';
import { BIN, manifest, OLD_JS, project, verdicts } from '../support/project.js';

const commandsOf = (scripts: object, files = {}) => {
  const { root } = project({ ...manifest({}, { scripts }), ...files });
  return outermostScripts(checkingScripts(root, [], new Packages())).map(({ command }) => command);
};

test('the scripts that check are taken, and those that watch, fix or publish are not', () => {
  expect(
    commandsOf({
      lint: 'xo',
      'lint:fix': 'xo --fix',
      format: 'prettier --write .',
      typecheck: 'tsc',
      build: 'rollup -c',
      'build:dev': 'rollup -c -w',
      start: 'vite',
      '--- tests ---': '',
      'test:unit': 'jest --watchAll=false',
      'test:live': 'jest --watch',
      check: 'npm run build && npm publish',
    }),
  ).toEqual(['npm run lint', 'npm run typecheck', 'npm run build', 'npm run test:unit']);
});

test('a script that another one runs is left to it, under the package manager of the project', () => {
  const scripts = {
    test: 'run-s lint:* && pnpm build',
    'lint:js': 'eslint .',
    build: 'tsc',
    pretest: 'true',
  };
  expect(commandsOf(scripts, { 'pnpm-lock.yaml': '' })).toEqual(['pnpm run test']);
});

const SCRIPTS = {
  ...manifest({}, { scripts: { lint: "! grep -n 'a?.b' a.js", test: 'exit 1', build: 'test "$CI" = true' } }),
  'a.js': OLD_JS,
  'b.js': OLD_JS,
};
const withoutCi = { env: { ...process.env, CI: undefined } };

test('--test-scripts says what it runs, leaves out what fails already, and takes back the guilty edit', () => {
  const folder = project(SCRIPTS);
  const { stdout, stderr } = folder.exec(
    process.execPath,
    [BIN, '--write', '--test-scripts', '--format', 'json'],
    withoutCi,
  );
  const report = JSON.parse(stdout);
  expect(stderr).toMatch(
    /^These scripts will be run.*\n {2}npm run lint\n {2}npm run test\n {2}npm run build\n/,
  );
  expect([verdicts(report), report.notices]).toEqual([
    ['kept test', 'rewritten untyped'],
    ['npm run test fails before any edit, so it was left out.'],
  ]);
});

test('a command that passes only without CI is run without it', () => {
  const { status } = project(SCRIPTS).exec(
    process.execPath,
    [BIN, '--write', '--test', 'test -z "$CI"'],
    withoutCi,
  );
  expect(status).toBe(0);
});

test('the scripts that were not run are named, but for those that --test has run', () => {
  expect(
    project(SCRIPTS).report('b.js', '--write', '--test', 'npm run lint', '--test', 'true').notices,
  ).toEqual([
    expect.stringMatching(
      /^These scripts were not run on the edits: npm run test, npm run build\. --write --test-scripts/,
    ),
  ]);
});
