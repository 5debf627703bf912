// Makes small functions full of guards, with every value that their parameter's type allows.
import fc from 'fast-check';

export type Log = (...entry: unknown[]) => void;
type Maker = (log: Log) => unknown;

/** What a level of a chain may hold besides the object that leads on. */
const EXTRAS: Record<string, unknown[]> = {
  undefined: [undefined],
  null: [null],
  false: [false],
  '0': [0],
  "''": [''],
  boolean: [true, false],
  number: [0, NaN, 7],
  string: ['', 'x', 'a b'],
  bigint: [0n, 7n],
  "'x'": ['x'],
  '{}': ['', 0, false, {}],
  Date: [new Date(0)],
};
const EVERYTHING = [...new Set(Object.values(EXTRAS).flat()), -0, Symbol('any'), [], () => 'called'];

const between = fc.oneof(
  { weight: 6, arbitrary: fc.subarray(['undefined', 'null'], { minLength: 1 }) },
  { weight: 3, arbitrary: fc.subarray(['undefined', 'null', 'false', '0', "''"], { maxLength: 3 }) },
);
const leaf = fc
  .tuple(
    fc.subarray(['undefined', 'null']),
    fc.constantFrom('boolean', 'number', 'string', 'bigint', "'x'", '{}', 'Date', 'Date'),
  )
  .map(([nullish, type]) => [...nullish, type]);

const LINKS = { member: '.b', quoted: "['c']", index: '[0]', call: '(log("argument"))' };
/** Members of primitives, each with the type that has it. */
const BUILT_INS = [
  ['string', '.length'],
  ['string', '.trim()'],
  ['string', ".split(' ')"],
  ['string', ".startsWith('')"],
  ['number', '.toFixed(1)'],
  ['number', '.toString()'],
] as const;

const shapes = fc.record({
  levels: fc.array(
    fc.record({
      extras: between,
      link: fc.constantFrom<keyof typeof LINKS>('member', 'member', 'member', 'quoted', 'index', 'call'),
    }),
    { minLength: 1, maxLength: 3, size: 'max' },
  ),
  leaf,
  builtIn: fc.option(fc.constantFrom(...BUILT_INS), { freq: 2, nil: undefined }),
});
type Shape = typeof shapes extends fc.Arbitrary<infer Value> ? Value : never;

const leafOf = ({ leaf: types, builtIn }: Shape) => (builtIn ? [...types.slice(0, -1), builtIn[0]] : types);

function typeOf(shape: Shape, depth = 0): string {
  const level = shape.levels[depth];
  if (!level) return leafOf(shape).join(' | ');
  const inner = typeOf(shape, depth + 1);
  const own = {
    member: `{ b: ${inner} }`,
    quoted: `{ c: ${inner} }`,
    index: `(${inner})[]`,
    call: `((_: unknown) => ${inner})`,
  }[level.link];
  return [own, ...level.extras].join(' | ');
}

export function valuesOf(shape: Shape, isTyped: boolean, depth = 0): Maker[] {
  const level = shape.levels[depth];
  const plain = isTyped ? (level?.extras ?? leafOf(shape)).flatMap((type) => EXTRAS[type] ?? []) : EVERYTHING;
  const makers: Maker[] = plain.map((value) => () => value);
  if (!level) return makers;
  if (level.link === 'index') makers.push(() => []);
  const wrap =
    (inner: Maker): Maker =>
    (log) => {
      if (level.link !== 'call')
        return { member: { b: inner(log) }, quoted: { c: inner(log) }, index: [inner(log)] }[level.link];
      return function method(this: unknown) {
        log('call', depth, this === undefined);
        return inner(log);
      };
    };
  return [...makers, ...valuesOf(shape, isTyped, depth + 1).map(wrap)];
}

/** Each as it lets a value through, and as it stops one. */
const GUARDS = [
  ['$', '!$'],
  ['$', '!$'],
  ['$', '!$'],
  ['$', '!$'],
  ['!!$', '!$'],
  ['$ != null', '$ == null'],
  ['null != $', 'undefined == $'],
  ['$ !== null', '$ === null'],
  ['$ !== undefined', 'void 0 === $'],
  ["typeof $ !== 'undefined'", "typeof $ === 'undefined'"],
  ['Boolean($)', '!Boolean($)'],
  ['!isNil($)', 'isNil($)'],
  ["typeof $ === 'function'", "typeof $ !== 'function'"],
  ['$ !== null && $ !== undefined', '$ === undefined || $ === null'],
] as const;
const ENDINGS = [
  '$',
  '$',
  '$',
  '$',
  '$',
  '!$',
  '!$',
  '!!$',
  "$ === 'x'",
  "$ !== 'x'",
  '$ != null',
  '$ == null',
  '$ === undefined',
  '$ !== undefined',
  '$ !== null',
  "typeof $ === 'string'",
  "typeof $ !== 'number'",
  '$ == 0',
  '$ > 0',
  '1 >= $',
  '!($ < 1)',
  'Array.isArray($)',
  '!Array.isArray($)',
  '$ instanceof Date',
  "($ === 'x' || $ === 7)",
  "($ !== 'x' && $ != null)",
  'isNil($)',
];
const DEFAULTS = ['undefined', 'undefined', 'null', "''", '0', 'false', "'d'", '{}', "log('default')"];
const USES = [
  'return $;',
  'return $;',
  'return $;',
  '($);',
  'if ($) return 1;',
  'return !($);',
  'return ($) ? 1 : 2;',
  "return ($) || 'other';",
  "return ($) && 'other';",
  "return ($) ?? 'other';",
  'return ($) === null;',
  'return ($) == null;',
  'return ($) === false;',
  "return typeof ($) === 'object';",
  'return `${$}`;',
  'return { ...($ as object) };',
  'return [$];',
  'return [1].filter(() => $);',
  'return [1].map(() => $);',
  'const test = () => $; return test() ? 1 : 2;',
  'const read = () => $; return read() ? read() : [read()];',
  'const v = $; if (v) return v;',
  'const v = $; if (!v) return v;',
  'const v = $; if (v == null) return 1; return v;',
  'let v; v = $; if (v) return v;',
  'let v = a; if (v) { v = $; return v; }',
  "const is = (_: any) => _ === 'x'; return is($);",
  'const is = (_: any) => _ === null; return is($);',
  "let v = $; log(v ? 1 : 2); v = a; return typeof v === 'undefined';",
];

const fill = (template: string, code: string) => template.replace(/\$(?!\{)/g, () => code);

const choices = fc.record({
  shape: shapes,
  guards: fc.array(fc.option(fc.constantFrom(...GUARDS), { freq: 8, nil: undefined }), {
    minLength: 5,
    maxLength: 5,
  }),
  ending: fc.constantFrom(...ENDINGS),
  fallback: fc.constantFrom(...DEFAULTS),
  use: fc.constantFrom(...USES),
  pattern: fc.nat(999),
});
type Choices = typeof choices extends fc.Arbitrary<infer Value> ? Value : never;

function bodiesOf({ shape, guards, ending, fallback: d, use }: Choices): string[] {
  const links = [
    ...shape.levels.map(({ link }) => LINKS[link]),
    ...(shape.builtIn ? [shape.builtIn[1]] : []),
  ];
  const prefixes = links.map((_, depth) => `a${links.slice(0, depth).join('')}`);
  const whole = `a${links.join('')}`;
  const spelled = (side: 0 | 1) =>
    prefixes.flatMap((prefix, depth) => (guards[depth] ? [fill(guards[depth][side], prefix)] : []));
  const present = spelled(0).join(' && ') || 'a';
  const absent = spelled(1).join(' || ') || '!a';
  const [isSet, isUnset] = guards[4] ?? GUARDS[0];
  const optional = `a${links.map((link) => `?.${link.replace(/^\./, '')}`).join('')}`;
  const local = (code: string) => `let x = ${optional}; ${code}`;
  const keys = links.filter((link) => !link.includes('('));
  const path = keys.join('').replace(/^\./, '');
  const list = keys.map((key) => key.replace(/^\.(\w+)/, "'$1'").replace(/[[\]]/g, '')).join(', ');
  const ladder = links.map(
    (_, depth) =>
      `const n${depth} = ${depth === 0 ? 'a' : `n${depth - 1}${links[depth - 1]}`}; if (${fill((guards[depth] ?? GUARDS[0])[1], `n${depth}`)}) return ${d};`,
  );
  const expressions = [
    ...Array.from({ length: 3 }, () => `${present} && ${fill(ending, whole)}`),
    `${absent} || ${fill(ending === '$' ? '!$' : ending, whole)}`,
    `log('first') && ${present} && ${whole} && log('last')`,
    `${present} ? ${whole} : ${d}`,
    `${absent} ? ${d} : ${whole}`,
    `(${present} && ${whole}) || ${d}`,
    `${optional} || ${d}`,
    links.reduce(
      (object, link, depth) =>
        link.includes('(')
          ? `${object}?.${link.replace(/^\./, '')}`
          : `(${object} ${depth % 2 ? '??' : '||'} ({} as any))${link}`,
      'a',
    ),
    `get(a, ${JSON.stringify(path)}, ${d})`,
    `getOr(${d}, [${list}], a)`,
    `oc(a)${keys.join('')}(${d})`,
    `R.path([${list}], a)`,
    `R.pathOr(${d}, [${list}], a)`,
    `idx(a, (_) => _${keys.join('')})`,
    `(log('first') && ${present}) && (${whole} && log('last'))`,
    `${present} ? ${whole} ?? ${d} : ${d}`,
    `${absent} ? ${d} : ${whole} || ${d}`,
    `(${present} && ${fill(ending, whole)}) || false`,
    `(${present} && ${fill(ending, whole)}) ?? false`,
    `${present} ? ${fill(ending, whole)} : false`,
    `${absent} ? true : ${fill(ending, whole)}`,
    fill(ending, `(${present} && ${whole})`),
    `invoke(a, ${JSON.stringify(path)}, ${d})`,
    `invoke(a, [${list}], a)`,
  ];
  return [
    ...expressions.map((expression) => fill(use, expression)),
    local(fill(use, `${fill(isSet, 'x')} ? x : ${d}`)),
    local(fill(use, `${fill(isUnset, 'x')} ? ${d} : x`)),
    local(`if (${fill(isUnset, 'x')}) x = ${d} as any; return x;`),
    local(`x = x || (${d} as any); return x;`),
    `const x = ${present} && ${whole}; ${fill(use, `x || ${d}`)}`,
    local(`x ||= ${d} as any; return x;`),
    `if (${present}) { ${whole}; }`,
    `if (${present}) ${whole};`,
    `if (${present} && ${whole} === missing) return 1;`,
    `(a || []).forEach(log);`,
    `if (${present}) { if (${fill(ending, whole)}) return 1; }`,
    `if (${present}) return ${whole}; return ${d};`,
    `if (${absent}) return false; return ${fill(ending, whole)};`,
    `return ${optional} || 0;`,
    `const found = /(a )?b|x?/.exec(String(${optional})); return found ? found[${guards[0] ? 0 : 1}] : ${d};`,
    `let x; if (${absent}) { x = ${d}; } else { x = ${whole}; } return x;`,
    local(`if (${fill(isSet, 'x')}) return x; else return ${d};`),
    `var t; return (t = a) === null || t === void 0 ? void 0 : t${links.join('')};`,
    `${absent} || ${whole};`,
    local(`${fill(isUnset, 'x')} && (x = ${d} as any); return x;`),
    `if (${present}) return ${whole};`,
    `if (${present}) delete ${whole}; return a;`,
    `const LIMIT = 'x'; ${fill(use, `${present} && ${whole} === LIMIT`)}`,
    local(`if (${fill(isSet, 'x')}) return x; else if (${fill(isSet, 'a')}) return a; else return ${d};`),
    `return (${present} && ${whole}) === (log && log.name);`,
    `if (${present} && ${fill(isSet, whole)} && ${whole} != null) return 1;`,
    `${ladder.join(' ')} return n${links.length - 1}${links.at(-1)};`,
  ];
}

export interface Case {
  shape: Shape;
  type: string;
  body: string;
}

export const cases = (count: number, seed: number): Case[] =>
  fc.sample(fc.noBias(choices), { numRuns: count, seed }).map((chosen) => {
    const bodies = bodiesOf(chosen);
    return {
      shape: chosen.shape,
      type: typeOf(chosen.shape),
      body: bodies[chosen.pattern % bodies.length] as string,
    };
  });
