import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TRANSFORMS } from '../../src/sites/registry.js';
import { NEW, OLD, project, ROOT, tsconfig, typedProject } from '../support/project.js';

const require = createRequire(join(ROOT, 'package.json'));
const built = (name: string) => join(ROOT, 'dist/transforms', `${name}.js`);
const jscodeshift = (folder: ReturnType<typeof project>, name: string, ...args: string[]) =>
  folder.exec(process.execPath, [
    require.resolve('jscodeshift/bin/jscodeshift.js'),
    '-t',
    built(name),
    ...args,
  ]);

test.each(TRANSFORMS.map(({ name }) => name))('%s under the runner gives its fixtures', (name) => {
  const folder = project({ 'tsconfig.json': tsconfig({ moduleDetection: 'force', lib: ['es2022', 'dom'] }) });
  folder.link('node_modules', join(ROOT, 'node_modules'));
  for (const part of [name, 'shared.d.ts'])
    cpSync(join(ROOT, '__testfixtures__', part), folder.path(part), { recursive: true });
  const files = readdirSync(folder.path(name));
  const inputs = files.filter((file) => file.includes('.input.'));
  const expected = inputs.map((input) =>
    readFileSync(
      folder.path(join(name, files.find((file) => file === input.replace('.input.', '.output.')) ?? input)),
      'utf8',
    ),
  );
  expect(jscodeshift(folder, name, ...inputs.map((input) => join(name, input))).stdout).toContain('0 errors');
  expect(inputs.map((input) => folder.read(join(name, input)))).toEqual(expected);
});

test('--dry, --print and --accept', () => {
  const source = 'export const f = (a: { b: number } | null) => a && a.b;\n';
  const folder = typedProject({ 'src/a.ts': source });
  expect(jscodeshift(folder, 'and-chain', 'src').stdout).toContain('1 unmodified');
  expect(
    jscodeshift(folder, 'and-chain', 'src', '--dry', '--print', '--accept=result,null').stdout,
  ).toContain('=> a?.b;');
  expect(jscodeshift(folder, 'and-chain', 'src', '--accept', 'everything').stdout).toContain(
    'Unknown risk "everything"',
  );
  expect(folder.read('src/a.ts')).toBe(source);
});

test('a broken file, and one that the runner would damage, are errors', () => {
  const latin1 = Buffer.from(`// caf\xe9\n${OLD}`, 'latin1');
  const folder = typedProject({ 'src/a.ts': OLD, 'src/broken.ts': 'const = ;', 'src/latin1.ts': latin1 });
  expect(jscodeshift(folder, 'and-chain', 'src').stdout).toContain('2 errors');
  expect([folder.read('src/a.ts'), folder.bytes('src/latin1.ts')]).toEqual([NEW, latin1]);
});

test("jscodeshift's testUtils", async () => {
  const { applyTransform } = require('jscodeshift/dist/testUtils');
  const transform = require(built('and-chain'));
  const path = project({}).path('a.ts');
  const nullable = OLD.replace('?: { b: number }', ': { b: 1 } | null');
  const results = await Promise.all([
    applyTransform(transform, {}, { path, source: OLD }),
    applyTransform(transform, {}, { path, source: nullable }),
    applyTransform(transform, { accept: 'result' }, { source: nullable }),
  ]);
  expect(results).toEqual([NEW, nullable, nullable.replace('a && a.b', 'a?.b')].map((text) => text.trim()));
});
