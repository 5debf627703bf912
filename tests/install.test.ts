// The package as users get it. These tests install from the npm registry.
import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { NEW, OLD, project, ROOT, tsconfig } from './support.js';

function consumerOf(source: string) {
  const folder = project({ 'package.json': '{}', 'src/tsconfig.json': tsconfig(), 'src/a.ts': OLD });
  expect(folder.exec('npm', ['install', '--prefer-offline', source])).toMatchObject({ status: 0 });
  return {
    ...folder,
    bin: (name: string, ...args: string[]) => folder.exec(folder.path(`node_modules/.bin/${name}`), args),
  };
}

/** The working tree without its build, as a repository, so that uncommitted work is tested too. */
function cleanCopy() {
  const copy = project({});
  const files = copy
    .exec('git', ['ls-files', '--cached', '--others', '--exclude-standard'], { cwd: ROOT })
    .stdout.trim()
    .split('\n');
  for (const file of files.filter((name) => existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), copy.path(file));
  const identity = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    '-c',
    'commit.gpgsign=false',
  ];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'copy']]) copy.exec('git', args);
  return copy;
}

test('installed from a git URL, the command runs', () => {
  const consumer = consumerOf(`git+${pathToFileURL(cleanCopy().root).href}`);
  expect(consumer.bin('nullish-codemod', 'src').stdout).toContain(`+${NEW}`);
});

describe('installed from npm pack', () => {
  let consumer: ReturnType<typeof consumerOf>;
  beforeAll(() => {
    const copy = cleanCopy();
    copy.link('node_modules', join(ROOT, 'node_modules'));
    consumer = consumerOf(copy.path(copy.exec('npm', ['pack', '--silent']).stdout.trim()));
  });

  test('the command runs', () => {
    expect(consumer.bin('nullish-codemod', 'src').stdout).toContain(`+${NEW}`);
  });

  test('a transform runs under jscodeshift', () => {
    const transform = 'node_modules/nullish-codemod/dist/transforms/and-chain.js';
    expect(consumer.bin('jscodeshift', '-t', transform, 'src', '--dry', '--print').stdout).toContain(NEW);
  });

  test.each([
    ['module', "import { migrate } from 'nullish-codemod';"],
    ['commonjs', "const { migrate } = require('nullish-codemod');"],
  ])('the API loads as %s, prints nothing and lets the process end', (type, load) => {
    const script = `${load} migrate({ paths: ['src'] }).then(({ changes }) => process.stdout.write(changes[0].after));`;
    expect(consumer.exec(process.execPath, [`--input-type=${type}`, '--eval', script])).toMatchObject({
      status: 0,
      stdout: NEW,
      stderr: '',
    });
  });

  test('the declarations compile, and catch a wrong option', () => {
    consumer.write(
      'script.mts',
      "import { migrate } from 'nullish-codemod';\nconst line: number = (await migrate()).report.sites[0].line;\nawait migrate({ accept: ['all'] });\n",
    );
    const { stdout } = consumer.bin('tsc', '--noEmit', '--strict', '--module', 'nodenext', 'script.mts');
    expect(stdout.match(/^.*error TS\d+/gm)).toEqual(['script.mts(3,26): error TS2322']);
  });

  test('without the native binary, ts-morph is used', () => {
    rmSync(consumer.path('node_modules/@typescript'), { recursive: true });
    const { stdout, stderr } = consumer.bin('nullish-codemod', 'src');
    expect(stdout).toContain(`+${NEW}`);
    expect(stderr).toMatch(/^Note: The native compiler failed .*ts-morph was used.*\n1 rewrite/);
  });
});
