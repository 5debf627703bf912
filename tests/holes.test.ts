import { describe, expect, test } from 'vitest';
import { PROGRAMS } from './hole-programs.js';
import { migrateAndCompare } from './programs.js';
import { CHECKERS } from './support.js';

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
