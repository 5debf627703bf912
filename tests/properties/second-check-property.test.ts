// The second check beside the judge, and beside what really happens when the code runs.
import { expect, test } from 'vitest';
import { asTextChange } from '../../src/edit/edited-text.js';
import { TRANSFORMS } from '../../src/sites/registry.js';
import { frameFaults } from '../../src/second-check/frame.js';
import { compareRuns } from '../../src/second-check/run.js';
import { scan } from '../../src/sites/scan.js';
import { cases, valuesOf } from '../support/generator.js';
import type { Case } from '../support/generator.js';
import { observe } from '../support/observe.js';
import { dice, HEAD, parsedBody, untidy } from '../support/untidy-generator.js';

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const tidy = cases(2500, SEED);

/** Each proposal for each function, made alone. */
const rewrites = [...tidy.slice(0, 800), ...untidy(tidy, SEED)].flatMap((one) => {
  const module = parsedBody(one.body);
  if (!module) return [];
  return scan(module, TRANSFORMS)
    .candidates.filter(({ findings }) => !findings?.some(({ reason }) => reason === 'comment'))
    .map((candidate) => {
      const change = asTextChange(candidate.edit, module.text);
      const text = module.text.slice(0, change.start) + change.text + module.text.slice(change.end);
      return { ...one, module, candidate, change, after: text.slice(HEAD.length, -2) };
    });
});
const exact = rewrites.filter(({ candidate }) => candidate.isExact);

function differsWhenRun({ shape, body }: Case, after: string) {
  const before = observe(body);
  const now = observe(after);
  const withoutWording = (seen: string) => seen.replace(/^throws .*? (?=\w*Error )/, 'throws ');
  return valuesOf(shape, false).some((make) => withoutWording(before(make)) !== withoutWording(now(make)));
}

const shown = (some: typeof rewrites) =>
  some.slice(0, 5).map(({ body, after }) => JSON.stringify([body, after]));

test('the exact rewrites of the generated code include each way of being untidy', () => {
  for (const spelling of [/\?\./, / as any\)[.[]/, /\/\/ note/, /\/\* note/, /"before"\)\n/])
    expect(exact.filter(({ body }) => spelling.test(body)).length).toBeGreaterThan(10);
});

test('on untidy code, every proposal passes the frame check', () => {
  const faulty = rewrites.filter(({ module, change, after }) => {
    const parsed = parsedBody(after);
    return !parsed || frameFaults(module, parsed, [change]).length > 0;
  });
  expect(shown(faulty)).toEqual([]);
});

test('on untidy code, the judge and the symbolic run do not disagree', () => {
  const disputed = rewrites.flatMap(({ body, after, candidate: { whyNotExact, findings } }) => {
    const dispute = whyNotExact ?? findings?.find(({ reason }) => reason === 'mismatch')?.message;
    return dispute ? JSON.stringify([body, after, dispute]) : [];
  });
  expect(disputed.slice(0, 5)).toEqual([]);
});

test('an exact rewrite of untidy code does the same on every kind of value', () => {
  expect(shown(exact.filter((one) => differsWhenRun(one, one.after)))).toEqual([]);
});

const MUTATIONS: Record<string, [RegExp, string][]> = {
  'an operator swapped': [
    [/\?\?/g, '||'],
    [/\|\|/g, '&&'],
    [/&&/g, '??'],
    [/===/g, '!=='],
    [/!=(?!=)/g, '!=='],
    [/(?<![=!])==(?!=)/g, '==='],
    [/!(?=[a(])/g, ''],
  ],
  'a ?. added or dropped': [
    [/\?\.(?=[[(])/g, ''],
    [/\?\.(?=\w)/g, '.'],
    [/(?<=[\w\])])\.(?=\w)/g, '?.'],
    [/(?<=[\w\])])(?=\[)/g, '?.'],
  ],
  'a parenthesis moved': [
    [/\ba\?\.(?:\w+|\[[^\]]+\])/g, '($&)'],
    [/!\((.*?)( [=!<>|&?]+ .*?)\)/g, '(!$1)$2'],
    [/!(a\S*)( [=!]==? [^\s)]+)?/g, '(!a)?.b$2'],
    [/\((a[^\s()]*) (\?\? [^\s()]+)\) (=== \w+)/g, '$1 $2 $3'],
  ],
  'a call moved': [
    [/\ba((?:\?\.)?[^\s(]*)\(log\("argument"\)\)/g, '(log("argument"), a)$1("logged")'],
    [/\b([ax]\S*) \?\? (log\('default'\))/g, "($2, $1) ?? 'logged'"],
    [/log\('first'\) && (a\S*)/g, "$1 && log('first')"],
  ],
};

test.each(Object.keys(MUTATIONS))(
  'a right rewrite with %s is refused whenever running it shows a difference',
  (kind) => {
    const roll = dice(SEED);
    const mutants = exact.flatMap((one) =>
      MUTATIONS[kind]!.flatMap(([pattern, replacement]) => {
        const { module, change } = one;
        const places = [...change.text.matchAll(pattern)];
        if (places.length === 0) return [];
        const sticky = Object.assign(new RegExp(pattern.source, 'y'), {
          lastIndex: places[roll(places.length)]!.index,
        });
        const mutated = { ...change, text: change.text.replace(sticky, replacement) };
        const after = (
          module.text.slice(0, change.start) +
          mutated.text +
          module.text.slice(change.end)
        ).slice(HEAD.length, -2);
        const parsed = parsedBody(after);
        if (!parsed) return [];
        const isAccepted =
          frameFaults(module, parsed, [mutated]).length === 0 &&
          compareRuns(module, mutated).verdict === 'same';
        return { ...one, after, isAccepted };
      }),
    );
    expect(shown(mutants.filter((one) => one.isAccepted && differsWhenRun(one, one.after)))).toEqual([]);
    const refused = mutants.filter(({ isAccepted }) => !isAccepted).slice(0, 100);
    expect(refused.filter((one) => differsWhenRun(one, one.after)).length).toBeGreaterThan(10);
  },
);
