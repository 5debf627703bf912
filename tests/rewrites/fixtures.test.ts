import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { migrate } from '../../src/index.js';
import type { MigrateResult } from '../../src/index.js';
import { TRANSFORMS } from '../../src/sites/registry.js';
import { CHECKERS, project, ROOT, tsconfig } from '../support/project.js';

const FIXTURES = join(ROOT, '__testfixtures__');
const read = (name: string) => readFileSync(join(FIXTURES, name), 'utf8');
const inputsOf = (transform: string) =>
  readdirSync(join(FIXTURES, transform))
    .filter((name) => name.includes('.input.'))
    .map((name) => `${transform}/${name}`);

function projectOf(inputs: string[]) {
  const files = Object.fromEntries(['shared.d.ts', ...inputs].map((name) => [name, read(name)]));
  const folder = project({
    ...files,
    'tsconfig.json': tsconfig({ moduleDetection: 'force', lib: ['es2022', 'dom'] }),
  });
  folder.link('node_modules', join(ROOT, 'node_modules'));
  return folder;
}

describe.each(CHECKERS)('the fixtures, with %s', (checker) => {
  describe.each(TRANSFORMS.map(({ name }) => name))('%s', (transform) => {
    let result: MigrateResult;
    beforeAll(async () => {
      result = await migrate({ cwd: projectOf(inputsOf(transform)).root, only: [transform], checker });
    });

    // An input with no output file must come back as it is. `// kept: reasons` marks each site that is reported.
    test.each(inputsOf(transform))('%s', (input) => {
      const output = input.replace('.input.', '.output.');
      const expected = existsSync(join(FIXTURES, output)) ? read(output) : undefined;
      expect(result.report.failures).toEqual([]);
      expect(result.changes.find(({ file }) => file === input)?.after).toBe(expected);

      const marked = read(input)
        .split('\n')
        .flatMap(
          (line, index) =>
            line.match(/(?<=\/\/ kept: ).*/)?.map((reasons) => `${index + 1}: ${reasons}`) ?? [],
        );
      const kept = result.report.sites.filter(({ file, status }) => file === input && status === 'kept');
      expect(kept.map(({ line, reasons }) => `${line}: ${reasons.toSorted().join(', ')}`)).toEqual(marked);
    });
  });
});

test('all transforms together reach a fixed point, the same as one after another in reverse', async () => {
  const inputs = TRANSFORMS.flatMap(({ name }) => inputsOf(name));
  const together = projectOf(inputs);
  const inTurn = projectOf(inputs);
  expect((await migrate({ cwd: together.root, write: true })).changes.length).toBeGreaterThan(15);
  expect((await migrate({ cwd: together.root })).changes).toEqual([]);

  for (const { name } of TRANSFORMS.toReversed())
    await migrate({ cwd: inTurn.root, only: [name], write: true });
  await migrate({ cwd: inTurn.root, write: true });
  expect(inputs.map(inTurn.read)).toEqual(inputs.map(together.read));
});

test('with CRLF, the fixtures give the same with CRLF', async () => {
  const inputs = TRANSFORMS.flatMap(({ name }) => inputsOf(name));
  const plain = projectOf(inputs);
  const windows = projectOf(inputs);
  for (const input of inputs) windows.write(input, read(input).replaceAll('\n', '\r\n'));
  const textsIn = async ({ root }: typeof plain) =>
    (await migrate({ cwd: root, verify: false })).changes.map(({ after }) => after);
  expect(await textsIn(windows)).toEqual((await textsIn(plain)).map((text) => text.replaceAll('\n', '\r\n')));
});
