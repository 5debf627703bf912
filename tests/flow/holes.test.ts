import { expect, test } from 'vitest';
import { migrate } from '../../src/index.js';
import { RISKS } from '../../src/verdict/reasons.js';
import { PROGRAMS } from '../support/hole-programs.js';
import { migrateAndCompare } from '../support/programs.js';
import { typedProject, verdicts } from '../support/project.js';

/** These have the value, but do not show that it goes to the guard. */
const UNSHOWN = [
  'a rejected promise',
  'a keyed write through a cast',
  'a replacer',
  'a proxy',
  'defineProperties',
  'an index as an extra argument',
  'a thenable',
  'a listener that a library gives any',
];

test.each([
  ['with --proven-only, no program with a hole behaves differently', { provenOnly: true }, []],
  ['by default, a program with a hole differs only if it does not show the value', {}, UNSHOWN],
])('%s', async (_, options, expected) => {
  const { differences } = await migrateAndCompare(PROGRAMS, { ...options });
  expect(differences.map(({ name }) => name)).toEqual(expected);
});

test('the syntax that a checked value passes through casts no doubt on it', async () => {
  const PROVED = [
    'class A { constructor(private run?: () => void) {} go() { if (this.run) this.run(); } }',
    'class B { static run: Run; static set(run: Run) { B.run = run; } static go() { if (B.run) B.run(); } }',
    'function renamed({ run: own, next: { run: inner } = {} }: Job) { if (own) own(); return inner; }',
    'function copied(job: Job) { const copy = Object.assign({}, job); if (copy.run) copy.run(); }',
    'function listed(jobs: Map<string, Job>) { for (const [, job] of jobs) if (job.run) job.run(); }',
    'const listen = (on: (take: (job: Job) => void) => void) => on((job: Job) => { if (job.run) job.run(); });',
  ];
  const DOUBTED =
    'function off(task: Task) { task.end = 0 as any; }\nexport function end({ end }: Task) { if (end) end(); }';
  const types =
    'type Run = (() => void) | undefined; type Job = { run?: Run; next?: Job }; type Task = { end?: Run };';
  const folder = typedProject({
    'a.ts': [types, ...[...PROVED, DOUBTED].map((code) => `export ${code}`)].join('\n'),
  });
  const { report } = await migrate({ cwd: folder.root, provenOnly: true });
  expect(verdicts(report)).toEqual([...PROVED.map(() => 'rewritten'), 'kept untyped']);
});

test('each program with a hole does behave differently once its guard is rewritten regardless', async () => {
  const { differences } = await migrateAndCompare(PROGRAMS, { accept: [...RISKS], verify: false });
  // No flag has these rewritten: the hole makes them no site at all.
  const noSites = [
    'an object cast to a function',
    'an object behind a narrower type',
    'a guard that the type calls needless',
  ];
  expect(differences.map(({ name }) => name)).toEqual(
    Object.keys(PROGRAMS).filter((name) => !noSites.includes(name)),
  );
});
