import { expect, test, vi } from 'vitest';
import { summarise } from '../../src/flow/summarise/summarise.js';
import { FlowGraph } from '../../src/flow/graph.js';
import { migrate } from '../../src/index.js';
import { project, tsconfig, typedProject, verdicts } from '../support/project.js';

vi.mock('../../src/flow/summarise/summarise.js', { spy: true });

const THREE = `export const exact = (a?: { b: boolean }) => (a && a.b ? 1 : 2);
export const typed = (a?: { b: number }) => a && a.b;
export const untyped = (a: any) => a && a.b;
`;

test('the summary, the JSON report and SARIF show the grade', () => {
  const folder = typedProject({ 'a.ts': THREE });
  const { sites, summary } = folder.report();
  expect(folder.run().stderr).toMatch(
    /3 rewrites in 1 file.*\n +1 +exact: .*\n +1 +typed: .*\n +1 +untyped: /,
  );
  expect([sites.map(({ exact }) => exact), summary.exact, summary.proved]).toEqual([
    [true, undefined, undefined],
    1,
    2,
  ]);
  const [{ results }] = JSON.parse(folder.run('--format', 'sarif').stdout).runs;
  expect(results.map(({ properties }: any) => properties.grade)).toEqual(['exact', 'typed', 'untyped']);
});

test('exactOnly keeps the others as `option`, and builds no flow graph', async () => {
  const addNode = vi.spyOn(FlowGraph.prototype, 'addNode');
  const cwd = typedProject({ 'a.ts': THREE }).root;
  const { report } = await migrate({ cwd, exactOnly: true });
  expect([verdicts(report), vi.mocked(summarise).mock.calls.length + addNode.mock.calls.length]).toEqual([
    ['rewritten', 'kept option', 'kept option,untyped'],
    0,
  ]);
  await migrate({ cwd });
  expect(summarise).toHaveBeenCalled();
  expect(addNode).toHaveBeenCalled();
  addNode.mockRestore();
  await expect(migrate({ cwd, exactOnly: true, accept: ['null'] })).rejects.toThrow(
    '--exact-only accepts no risk',
  );
});

test.each([
  [
    'a constant that is read before it exists',
    "start();\nconst ROOT = 'r';\nfunction is(a) { return a != null && a.id === ROOT; }\nfunction start() { is(); }",
    ['kept compare'],
  ],
  [
    'a constant that exists by the time that it is read',
    "const ROOT = 'r';\nstart();\nfunction is(a) { return a != null && a.id === ROOT; }\nfunction start() { is(); }",
    ['rewritten'],
  ],
  [
    'a class that is read before it exists',
    'is();\nclass Leaf {}\nfunction is(a) { return a != null && a.node instanceof Leaf; }',
    ['kept compare'],
  ],
  [
    'a `let` that its own default reads',
    'exports.f = (a) => {\n  const make = () => [out];\n  let out;\n  if (a != null) out = a;\n  else out = make();\n  return out;\n};',
    [],
  ],
  [
    'a private method that is also called by a key',
    'class A { #a; private is() { return this.#a != null && this.#a.b; } f(k) { return this.is() ? this[k]() : 0; } }',
    ['kept result'],
  ],
  [
    'an exact rewrite that would lose a comment',
    'exports.f = (a) => (a == null /* unset */ ? 1 : a);',
    ['kept comment'],
  ],
])('the verdict beside %s', (_, code, expected) => {
  const name = code.includes('private') ? 'a.ts' : 'a.js';
  expect(verdicts(project({ [name]: code }).report())).toEqual(expected);
});

test("a parameter's default is kept where tsc would move it into the body", () => {
  const at = (target: string) =>
    verdicts(
      project({
        'tsconfig.json': tsconfig({ target }),
        'a.ts': 'export const f = (a: { b?: 1 }, c = a.b != null ? a.b : 2) => c;',
      }).report(),
    );
  expect([at('es2019'), at('es2020')]).toEqual([['kept toolchain'], ['rewritten']]);
});

test('logic, arithmetic and conversions are no sites, whatever is accepted', () => {
  const code = `exports.f = (a, b) => [a.has(1) || a.has(2), a % 7 || 7, (a < b && a) || b, a.trim() || 'x', Math.abs(a) || 1, -a || b];`;
  expect(project({ 'a.js': code }).report('--accept', 'falsy').sites).toEqual([]);
});

test('the risk `default` is for an untyped value whose default shows its kind', () => {
  const folder = project({
    'a.js':
      "exports.f = (a, b, c, d) => { if (!a.all) a.all = []; return [b || '', c || 'none', (d ? 0 : b.size) || {}]; };",
  });
  expect(verdicts(folder.report())).toEqual(['kept default', 'kept default', 'kept falsy', 'kept falsy']);
  const rewritten = (risk: string) => folder.report('--accept', risk).summary.rewritten;
  expect([rewritten('default'), rewritten('falsy')]).toEqual([2, 4]);
});

test('--why gives the verdict, the types, and the way of each value; and writes nothing', () => {
  const folder = project({
    'tsconfig.json': tsconfig({ strict: false }),
    'row.ts': 'export function select(run?: () => void) {\n  if (run) run();\n}\n',
    'list.ts':
      "import { select } from './row';\nexport function list(on: boolean, own: () => void) {\n  select(on && own);\n}\n",
  });
  const { status, stdout } = folder.run('--why', 'row.ts:2');
  expect([status, folder.read('row.ts').includes('?.')]).toEqual([0, false]);
  expect(stdout).toMatch(
    /^row.ts:2:3 .*\n {2}kept: falsy\n.*\n {2}`run` has the type \(\) => void\n {2}`run` can be false:\n(.*list.ts:\d.*\n)+.*row.ts:1.*\n.*row.ts:2 +if \(run\) run\(\);\n$/,
  );
  expect(folder.run('--why', 'row.ts:3').stdout).toMatch(/^row.ts:3 has no site.\n/);
  for (const args of [['row.ts'], ['gone.ts:1'], ['row.ts:2', '--write']])
    expect(folder.run('--why', ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^Error: .*\n$/),
    });
});
