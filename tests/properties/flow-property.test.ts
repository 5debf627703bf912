import { describe, expect, test } from 'vitest';
import { flowPrograms } from '../support/flow-generator.js';
import { migrateAndCompare, withoutGraph } from '../support/programs.js';

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const COUNT = Number(process.env.PROPERTY_COUNT ?? 300);

describe.each(['strict', 'lax', 'js'] as const)('%s programs of three files', (dialect) => {
  const generated = flowPrograms(COUNT, SEED, dialect);
  const compare = (some: typeof generated, options = {}) =>
    migrateAndCompare(
      Object.fromEntries(some.map(({ name, program }) => [name, program])),
      { verify: false, ...options },
      { strict: dialect !== 'lax' },
    );
  const shown = generated.filter(({ isShown }) => isShown);

  test('behave the same with --proven-only', async () => {
    const { differences, changed } = await compare(generated, { provenOnly: true });
    expect(differences.slice(0, 3)).toEqual([]);
    expect(changed.length).toBeGreaterThan(generated.length / 50);
  });

  test('behave the same by default, where the program shows the value', async () => {
    const { differences, changed } = await compare(shown);
    expect(differences.slice(0, 3)).toEqual([]);
    expect(changed.length).toBeGreaterThan(shown.length / 20);
  });

  test('behave differently once the flow graph is turned off', async () => {
    const { differences } = await withoutGraph(() => compare(shown));
    expect(differences.length).toBeGreaterThan(shown.length / 30);
  });
});
