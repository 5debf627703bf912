// The package as users get it. These tests install from the npm registry.
import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { NEW, OLD, project, ROOT, tsconfig } from '../support/project.js';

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

  test('a program written for the first release still works', () => {
    const transforms =
      'and-chain empty-object nullish-ternary ternary-chain or-default nullish-assign guarded-call early-return lodash-get ts-optchain';
    const flags = `--dry-run --check --only ${transforms.replaceAll(' ', ',')} --skip or-default --accept untyped,result,falsy,null,calls
      --project src --ignore none --checker auto --no-verify --no-prettier --explain --require-nullish --no-check-any --no-check-unknown
      --no-check-string --no-check-number --no-check-boolean --no-check-big-int --format json src`;
    const { status, stdout } = consumer.bin('nullish-codemod', ...flags.split(/\s+/));
    const site = {
      file: 'src/a.ts',
      line: 1,
      column: 41,
      transform: 'and-chain',
      status: 'rewritten',
      reasons: [],
      before: 'a && a.b',
      after: 'a?.b',
    };
    const summary = {
      files: 1,
      changedFiles: 1,
      skippedFiles: 0,
      rewritten: 1,
      proved: 1,
      exact: 0,
      kept: 0,
      verified: false,
      written: false,
    };
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      { version: 1, sites: [site], failures: [], notices: [], summary },
    ]);

    const script = `const { migrate, migrateSource, migrateProject, UsageError } = require('nullish-codemod');
      const project = new (require('ts-morph').Project)({ tsConfigFilePath: 'src/tsconfig.json' });
      const loaded = '${transforms}'.split(' ').map((name) => typeof require('nullish-codemod/dist/transforms/' + name + '.js').default);
      Promise.all([
        migrateSource(${JSON.stringify(OLD)}, { filePath: 'a.ts', provenOnly: true }).then(({ text }) => text),
        migrateProject(project, { write: true }).then(() => project.getSourceFile('a.ts').getFullText()),
        migrate({ only: ['none'] }).catch((error) => error instanceof UsageError),
      ]).then((results) => console.log(JSON.stringify([...results, [...new Set(loaded)]])));`;
    expect(JSON.parse(consumer.exec(process.execPath, ['--eval', script]).stdout)).toEqual([
      NEW,
      NEW,
      true,
      ['function'],
    ]);
  });

  test('without the native binary, ts-morph is used', () => {
    rmSync(consumer.path('node_modules/@typescript'), { recursive: true });
    const { stdout, stderr } = consumer.bin('nullish-codemod', 'src');
    expect(stdout).toContain(`+${NEW}`);
    expect(stderr).toMatch(/^Note: TypeScript 7 failed .*--checker ts-morph.*\n1 rewrite/);
  });
});
