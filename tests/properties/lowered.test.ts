// Lowers generated chains with the real compilers, and checks that what comes back behaves the same.
import { inspect } from 'node:util';
import { runInThisContext } from 'node:vm';
import { transformSync } from '@babel/core';
import coffeescript from 'coffeescript';
import fc from 'fast-check';
import { ts } from 'ts-morph';
import { expect, test } from 'vitest';
import { migrateSource } from '../../src/index.js';
import { withoutStacks } from '../support/observe.js';

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const LINKS = ['.b', '.b', '[key()]', '.m(1)', '.m', '(2)'];
const USES = [
  'return $;',
  'return $ ?? key();',
  'if ($) return 1;',
  '$;',
  'return ($).b;',
  'return !$;',
  'return [$, $];',
  'return key($) && $;',
];

const chains = fc.sample(
  fc.record({
    root: fc.constantFrom('a', 'this', 'key(a)'),
    links: fc.array(fc.tuple(fc.constantFrom(...LINKS), fc.boolean()), {
      minLength: 1,
      maxLength: 4,
      size: 'max',
    }),
    use: fc.constantFrom(...USES),
  }),
  { seed: SEED, numRuns: 400 },
);

const bodyOf = ({ root, links, use }: (typeof chains)[number], isCoffee: boolean) => {
  const chain = links
    .map(([link, isOptional]) =>
      !isOptional ? link : link[0] === '.' || isCoffee ? `?${link}` : `?.${link}`,
    )
    .join('');
  const written = isCoffee ? use.replace('??', '?').replace(/^if \(\$\) (.*);/, '$1 if $$') : use;
  return written.replaceAll('$', root + chain);
};
const inJavaScript = chains
  .map((chain, index) => `exports.f${index} = function (a, key) { ${bodyOf(chain, false)} };`)
  .join('\n');
const withBabel = (loose: boolean) =>
  transformSync(inJavaScript, {
    configFile: false,
    plugins: ['optional-chaining', 'nullish-coalescing-operator'].map((name) => [
      `@babel/plugin-transform-${name}`,
      { loose },
    ]),
  })!.code!;

/** Values that are missing, falsy or whole at each depth. Each call is logged, with its `this`. */
function observe(code: string) {
  const exports: Record<string, Function> = {};
  runInThisContext(`(function (exports) { 'use strict'; ${code} })`)(exports);
  return Object.values(exports).map((run) =>
    [undefined, null, 0, ''].flatMap((end) =>
      [0, 1, 2, 3, 9].map((length) => {
        const log = [] as unknown[];
        const names = new Map<unknown, string>();
        const make = (name: string, left: number): unknown => {
          if (left === 0) return end;
          const value = new Proxy(() => {}, {
            get: (_, key) =>
              key === 'call'
                ? Reflect.get(Function.prototype, key)
                : make(`${name}.${String(key)}`, left - 1),
            apply: (_, self, given) => (
              log.push([name, names.get(self), given]),
              make(`${name}()`, left - 1)
            ),
          });
          names.set(value, name);
          return value;
        };
        const show = (value: unknown): unknown =>
          Array.isArray(value) ? value.map(show) : (names.get(value) ?? value);
        const a = make('a', length);
        try {
          return inspect(
            [
              show(
                run.call(a, a, (...given: unknown[]) => (log.push('key'), given.length > 0 ? given[0] : 'k')),
              ),
              log,
            ],
            { depth: 5, breakLength: Infinity },
          );
        } catch {
          return 'throws';
        }
      }),
    ),
  );
}

test.each([
  [
    'TypeScript',
    0.95,
    () =>
      ts.transpileModule(inJavaScript, { compilerOptions: { target: ts.ScriptTarget.ES2019 } }).outputText,
  ],
  ['Babel', 0.9, () => withBabel(false)],
  ['Babel, loosely', 0.9, () => withBabel(true)],
  // Its calls test for a function, which is no test for null.
  [
    'CoffeeScript',
    0.5,
    () =>
      coffeescript.compile(
        chains
          .map((chain, index) => `exports.f${index} = (a, key) ->\n  ${bodyOf(chain, true)}\n  return`)
          .join('\n'),
        { bare: true },
      ),
  ],
])('what %s lowers comes back, and behaves the same', async (_, share, lower) => {
  const lowered = lower();
  const { text, report } = await migrateSource(lowered, {
    filePath: 'lowered.js',
    provenOnly: true,
    prettier: false,
  });
  expect(report.failures).toEqual([]);
  const [before, after] = withoutStacks(() => [observe(lowered), observe(text)] as const);
  // Where the old code threw on null or undefined, the new code may give undefined.
  const differing = chains.filter((__, index) =>
    before[index]!.some((seen, at) => seen !== 'throws' && seen !== after[index]![at]),
  );
  expect(differing.slice(0, 3).map((chain) => bodyOf(chain, false))).toEqual([]);
  // `(a?.b).c` would only look safe, and is no site.
  const tests = (code: string) =>
    code
      .split('exports.f')
      .filter((__, index) => chains[index - 1]?.use !== 'return ($).b;')
      .join()
      .match(/[=!]=+ null/g)?.length ?? 0;
  expect(1 - tests(text) / tests(lowered)).toBeGreaterThan(share);
});
