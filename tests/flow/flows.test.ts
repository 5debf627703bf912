import { expect, test, vi } from 'vitest';
import { sourceFromText } from '../../src/files/read.js';
import { Flows } from '../../src/flow/flows.js';
import { migrateTexts } from '../../src/pipeline/migrate.js';
import { settingsFrom } from '../../src/options/resolve-options.js';
import { Resources } from '../../src/pipeline/resources.js';
import { project, tsconfig, typedProject, verdicts } from '../support/project.js';

const ROW = 'export function select(onSelect?: () => void) {\n  if (onSelect) onSelect();\n}\n';
const LIST =
  "import { select } from './row';\nexport function list(count: number, run: () => void) {\n  select(count && run);\n}\n";
const laxProject = () =>
  project({
    'tsconfig.json': tsconfig({ strict: false }),
    'src/row.ts': ROW,
    'src/list.ts': LIST,
    'src/other.ts': ROW,
  });

test('a message names only the values that can occur, and where they come from', () => {
  expect(laxProject().report().sites.at(-1)?.message).toBe(
    'When `onSelect` is 0 or NaN (0 from src/list.ts:2), the guard stops here, but ?. would go on.',
  );
});

test('a verdict does not depend on which other files are migrated', () => {
  const plain = project({
    'package.json': '{}',
    'lib/row.js': ROW.replace('?: () => void', ''),
    'app/list.js': "require('../lib/row').select(false);\n",
  });
  expect([verdicts(laxProject().report('src/row.ts')), verdicts(plain.report('lib/row.js'))]).toEqual([
    ['kept falsy'],
    ['kept falsy'],
  ]);
});

test('callers outside the project obey its types, and a test that cannot fail shows a hole', () => {
  const folder = typedProject({
    'a.ts': ROW,
    'b.ts': ROW.replace('?:', ':'),
    'c.ts': `${ROW}select((globalThis as any).handler);\n`,
  });
  expect(verdicts(folder.report())).toEqual(['rewritten', 'rewritten untyped', 'rewritten untyped']);
});

test("runs that share their resources, as a jscodeshift worker's do, build the graph once", async () => {
  const folder = laxProject();
  const settings = settingsFrom({ cwd: folder.root });
  const lasting = new Resources(settings, true);
  const inflows = vi.spyOn(Flows.prototype, 'inflows');
  const run = async (name: string) =>
    verdicts(
      (await migrateTexts([sourceFromText(name, folder.read(name), settings.cwd)], settings, { lasting }))
        .report,
    );
  try {
    expect([await run('src/row.ts'), await run('src/other.ts')]).toEqual([['kept falsy'], ['rewritten']]);
    expect(new Set(inflows.mock.contexts).size).toBe(1);
    // A change that is no migration makes it stale.
    folder.write('src/list.ts', LIST.replace('./row', './other'));
    expect(await run('src/other.ts')).toEqual(['kept falsy']);
  } finally {
    inflows.mockRestore();
    await lasting.close();
  }
});

test('only a declared number or boolean that loses 0 or false may be a bug, and those come first', () => {
  const source = `declare const name: string | undefined, ok: boolean | undefined, volume: number | undefined, row: object | undefined;
export const all: unknown[] = [name || 'default', (ok && row) || 1, ok || name, volume || 0, volume || 50, ok || true];\n`;
  const { stderr } = typedProject({ 'a.ts': source }).run('--explain');
  expect(stderr.match(/may be a bug/g)).toHaveLength(2);
  expect(stderr).toMatch(
    /^Likely bugs \(2\).*\n.*\n +a.ts\S+ +volume \|\| 50 .*0 is lost.*\n +a.ts\S+ +ok \|\| true /,
  );
});

test.each([
  [
    'built',
    { 'packages/row/lib/index.d.ts': 'export declare function select(onSelect?: () => void): void;' },
  ],
  ['not built', {}],
])('a false from one package keeps a site in another, which is %s', (_, output) => {
  const member = (rest = {}) =>
    JSON.stringify({
      compilerOptions: { strict: true, composite: true, outDir: 'lib', rootDir: 'src', module: 'nodenext' },
      include: ['src'],
      ...rest,
    });
  const verdictsWhenPassing = (argument: string) => {
    const folder = project({
      'package.json': JSON.stringify({ workspaces: ['packages/*'] }),
      'packages/row/package.json': JSON.stringify({ name: 'row', types: 'lib/index.d.ts' }),
      'packages/row/tsconfig.json': member(),
      'packages/row/src/index.ts': ROW,
      'packages/list/package.json': JSON.stringify({ name: 'list' }),
      'packages/list/tsconfig.json': member({ references: [{ path: '../row' }] }),
      'packages/list/src/index.ts': `import { select } from 'row';\nselect(${argument});\n`,
      ...output,
    });
    folder.link('node_modules/row', '../packages/row');
    return verdicts(folder.report());
  };
  expect([verdictsWhenPassing('false as any'), verdictsWhenPassing('undefined')]).toEqual([
    ['kept falsy'],
    ['rewritten'],
  ]);
});

test('a function is not taken for a callback because a property elsewhere has its name', () => {
  const folder = typedProject({
    'a.ts': "export function label(row?: { name: string }) {\n  return row ? row.name : 'none';\n}\n",
    'b.ts': 'declare const config: { label: string };\nconsole.log(config.label);\nexport {};\n',
  });
  expect(verdicts(folder.report())).toEqual(['rewritten']);
});
