import { describe, expect, test } from 'vitest';
import { migrate } from '../src/index.js';
import { PROGRAMS } from './hole-programs.js';
import { migrateAndCompare } from './programs.js';
import { CHECKERS, typedProject, verdicts } from './support.js';

/** These have the value, but do not show that it goes to the guard. */
const UNSHOWN = [
  'a computed key',
  'a computed key on an instance',
  'a rejected promise',
  'a reduction',
  'a keyed write through a cast',
  'a reviver',
  'a replacer',
  'a proxy',
  'defineProperties',
  'an index as an extra argument',
  'a thenable',
  'a listener that a library gives any',
];

describe.each(CHECKERS)('with %s', (checker) => {
  test.each([
    ['with --proven-only, no program differs', { provenOnly: true }, []],
    ['by default, only those differ that do not show the value', {}, UNSHOWN],
  ])('%s', async (_, options, expected) => {
    const { differences } = await migrateAndCompare(PROGRAMS, { checker, ...options });
    expect(differences.map(({ name }) => name)).toEqual(expected);
  });
});

test.each(CHECKERS)(
  'with %s, the syntax that a checked value passes through casts no doubt on it',
  async (checker) => {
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
    const { report } = await migrate({ cwd: folder.root, checker, provenOnly: true });
    expect(verdicts(report)).toEqual([...PROVED.map(() => 'rewritten'), 'kept untyped']);
  },
);
