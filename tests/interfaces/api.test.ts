import { Project } from 'ts-morph';
import { expect, test } from 'vitest';
import { migrate, migrateProject, migrateSource, UsageError } from '../../src/index.js';
import { NEW, OLD, project, typedProject, verdicts } from '../support/project.js';

test('migrate returns the report and the new texts, and writes only when asked', async () => {
  const folder = typedProject({ 'src/a.ts': OLD, 'other.ts': OLD });
  const { report, changes } = await migrate({ cwd: folder.root, paths: ['src'] });
  expect(changes).toEqual([{ file: 'src/a.ts', path: folder.path('src/a.ts'), before: OLD, after: NEW }]);
  expect(report).toEqual(folder.report('src'));
  expect(folder.read('src/a.ts')).toBe(OLD);
  await migrate({ cwd: folder.root, paths: ['src'], write: true });
  expect([folder.read('src/a.ts'), folder.read('other.ts')]).toEqual([NEW, OLD]);
});

test.each([
  { only: ['nothing'] },
  { paths: ['nowhere'] },
  { paths: 'src' as never },
  { cwd: '/no/such/folder' },
])('%j is a UsageError', async (options) => {
  await expect(migrate({ cwd: project({}).root, ...options })).rejects.toBeInstanceOf(UsageError);
});

test('migrateSource takes a string, and gives back one that does not parse', async () => {
  const { root: cwd } = project({});
  expect((await migrateSource(`\uFEFF${OLD}`, { cwd })).text).toBe(`\uFEFF${NEW}`);
  expect(await migrateSource(OLD.replace('?:', ':::'), { cwd, filePath: 'a.js' })).toMatchObject({
    text: OLD.replace('?:', ':::'),
    report: { failures: [{ file: 'a.js' }] },
  });
});

test('migrateProject works in memory, and changes the project only when asked', async () => {
  const own = new Project({ useInMemoryFileSystem: true, compilerOptions: { strict: true } });
  own.createSourceFile('/row.ts', 'export interface Row { tags?: string[] }');
  const source = "import type { Row } from './row';\nexport const f = (row: Row) => row.tags || [];\n";
  const file = own.createSourceFile('/a.ts', source);
  const statement = file.getVariableStatementOrThrow('f');
  expect(verdicts((await migrateProject(own)).report)).toEqual(['rewritten']);
  expect(statement.getText()).toContain('||');
  await migrateProject(own, { write: true });
  expect(file.getFullText()).toBe(source.replace('||', '??'));
});

test('migrateProject sees unsaved edits, and leaves the disk alone', async () => {
  const folder = typedProject({
    'row.ts': 'export type Tags = string | undefined;',
    'a.ts': "import type { Tags } from './row';\nexport const f = (tags: Tags) => tags || [];\n",
  });
  const own = new Project({ tsConfigFilePath: folder.path('tsconfig.json') });
  expect(verdicts((await migrateProject(own)).report)).toEqual(['kept falsy']);
  own.getSourceFileOrThrow('row.ts').getTypeAliasOrThrow('Tags').setType('string[] | undefined');
  expect(verdicts((await migrateProject(own, { write: true })).report)).toEqual(['rewritten']);
  expect(folder.read('a.ts')).toContain('||');
});
