// Migrates the JavaScript, Flow and Vue packages, then runs two of them to see that they do what they did.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../src/report/types.js';
import { expectThat, measure } from './measure.js';
import { CORPUS, fetchPackage, filesIn, folderName, remove, scratchFolder, TOOL } from './workspace.js';

const MODES = [[], ['--proven-only']];

async function migrate(part: string, flags: string[], cwd: string): Promise<Report> {
  // The packages' own linters and bundlers are as old as they are, and would hold every rewrite back.
  const { stdout, stderr } = await measure(
    [...TOOL, part, '--format', 'json', '--target', 'es2021', ...flags],
    cwd,
  );
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout) as Report;
}

async function migrateEveryPackage(): Promise<void> {
  for (const [spec, part] of Object.entries({ ...CORPUS.javascript, ...CORPUS.flow, ...CORPUS.vue })) {
    const folder = scratchFolder();
    for (const name of [part, 'package.json'])
      cpSync(join(fetchPackage(spec), name), join(folder, name), { recursive: true });
    const { summary, failures } = await migrate(part, ['--write'], folder);
    expectThat(
      `${spec}: ${summary.rewritten} rewrites in ${summary.changedFiles} of ${summary.files} files, and none failed`,
      failures.length === 0,
    );
    const again = await migrate(part, [], folder);
    expectThat(
      `${spec}: every output parses, and a second run finds nothing`,
      again.failures.length + again.summary.rewritten === 0,
    );
    remove(folder);
  }
}

const WEBPACK_CONFIG = `['development', 'production'].map((mode) => ({
  mode, target: 'node', devtool: 'source-map', externals: ['espree'],
  entry: { linter: './input/eslint/lib/linter/linter.js', modules: './input/modules.js' },
  output: { path: process.cwd() + '/out/' + mode },
}))`;
const BUNDLE = `require('webpack')(${WEBPACK_CONFIG}, (error, stats) => {
  if (error || stats.hasErrors()) throw error || new Error(stats.toString('errors-only'));
});`;

/** What each program makes of an input that is never migrated. */
const PROGRAMS: Record<string, (folder: string) => Promise<{ output: Buffer[]; size: string }>> = {
  async eslint(folder) {
    const args = [
      '--no-eslintrc',
      '--no-ignore',
      '--config',
      'all-rules.json',
      '--format',
      'json',
      'input/webpack/lib',
    ];
    const { stdout } = await measure(
      [process.execPath, 'node_modules/eslint/bin/eslint.js', ...args],
      folder,
    );
    const messages = (JSON.parse(stdout) as { messages: unknown[] }[]).flatMap((file) => file.messages);
    return { output: [Buffer.from(stdout)], size: `report of ${messages.length} messages` };
  },
  async webpack(folder) {
    remove(join(folder, 'out'));
    // webpack 4 hashes with MD4, which today's OpenSSL offers only on request.
    const { status, stderr } = await measure([process.execPath, '--eval', BUNDLE], folder, {
      NODE_OPTIONS: '--openssl-legacy-provider',
    });
    if (status !== 0) throw new Error(stderr);
    const output = filesIn(join(folder, 'out'), /./)
      .sort()
      .map((file) => readFileSync(file));
    return { output, size: `bundle of ${output.length} files` };
  },
};

const digest = (output: Buffer[]): string => createHash('sha256').update(Buffer.concat(output)).digest('hex');

async function compareBehaviour(): Promise<void> {
  const folder = scratchFolder();
  const specs = Object.keys(CORPUS.javascript).filter((spec) => folderName(spec) in PROGRAMS);
  writeFileSync(join(folder, 'package.json'), '{}');
  execFileSync('npm', ['install', '--silent', '--ignore-scripts', ...specs, 'lodash-es@4'], {
    cwd: folder,
    stdio: 'inherit',
  });
  for (const spec of specs)
    cpSync(fetchPackage(spec), join(folder, 'input', folderName(spec)), { recursive: true });
  writeFileSync(
    join(folder, 'input/modules.js'),
    "export { get, debounce } from 'lodash-es';\nexport const later = () => import('lodash-es/merge');\n",
  );
  writeFileSync(
    join(folder, 'all-rules.json'),
    JSON.stringify({
      extends: 'eslint:all',
      env: { node: true, es6: true },
      parserOptions: { ecmaVersion: 2018 },
    }),
  );

  for (const [name, run] of Object.entries(PROGRAMS)) {
    const before = await run(folder);
    const installed = join(folder, 'node_modules', name);
    for (const flags of MODES) {
      cpSync(join(folder, 'input', name, 'lib'), join(installed, 'lib'), { recursive: true });
      const { summary } = await migrate('lib', ['--write', ...flags], installed);
      const isSame = digest((await run(folder)).output) === digest(before.output);
      expectThat(
        `${[name, ...flags].join(' ')}: the same ${before.size} after ${summary.rewritten} rewrites`,
        isSame && summary.rewritten > 0,
      );
    }
  }
  remove(folder);
}

void migrateEveryPackage().then(compareBehaviour);
