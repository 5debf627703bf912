// Makes programs of three files, in which a value gets through a hole and travels along some edges to a guard.
import fc from 'fast-check';
import { ts } from 'ts-morph';
import type { Program } from './programs.js';

const TYPES = 'interface Box { size: number; run(): string }\ntype Maybe = Box | undefined;\n';
const BOX = "{ size: 2, run: () => 'ran' }";
const VALUES = ['false', '0', "''", 'null'];

/** Each declares `value`, of the type `Maybe`. `V` is a falsy literal, and `J` the same in JSON. */
const HOLES: Record<string, string> = {
  cast: 'const value = V as unknown as Maybe;',
  assertion: 'const value: Maybe = null!;',
  any: 'const loose: any = V; const value: Maybe = loose;',
  anyResult: 'function read(): any { return V; } const value: Maybe = read();',
  anyProperty: 'const data: any = { inner: V }; const value: Maybe = data.inner;',
  anyElements: 'const all: any[] = [V]; const typed: Maybe[] = all; const [value] = typed;',
  castOwner: 'const owner = { inner: V } as unknown as { inner: Maybe }; const value = owner.inner;',
  guardedParse: "const text: string = ''; const value: Maybe = text && JSON.parse(text);",
  suppressed: '// @ts-expect-error\nconst value: Maybe = V;',
  stale: `let state: Box | undefined | false; const reset = () => { state = false; }; state = [${BOX}].pop(); reset(); const value: Maybe = state;`,
  generic: 'function as<T>(given: unknown): T { return given as T; } const value = as<Maybe>(V);',
  field: 'class Holder { inner: Maybe = V as any; } const value = new Holder().inner;',
  lax: `const flag = [].length > 0; const value: Maybe = flag && ${BOX};`,
  // In these the program does not show the value.
  parse: 'const value: Maybe = JSON.parse(J);',
  parsedOwner: 'const value = (JSON.parse(`{"inner":${J}}`) as { inner: Maybe }).inner;',
  // These give undefined where the type says that there is a box, or a box whose size is missing.
  index: 'const boxes: Box[] = []; const value: Maybe = boxes[0];',
  unset: 'class Late { size!: number; run() { return "ran"; } } const value: Maybe = new Late();',
  missingSize: "const sizes: number[] = []; const value: Maybe = { size: sizes[0], run: () => 'ran' };",
  none: `const value: Maybe = ${BOX};`,
};
const UNSHOWN = new Set(['parse', 'parsedOwner']);

/** Each hands `value` on to `next`, and gives what that gives. */
const EDGES: Record<string, string> = {
  variable: 'let copy: Maybe; copy = value; return next(copy);',
  pattern: 'const { a: { b: [inner] } } = { a: { b: [value] } }; return next(inner);',
  patternDefault: 'const { inner = undefined } = { inner: value }; return next(inner);',
  spread: 'const given = { inner: value }; const all = { other: 1, ...given }; return next(all.inner);',
  rest: 'const { other, ...others } = { other: 1, inner: value }; return next(others.inner);',
  assign: 'return next(Object.assign({}, { inner: value }).inner);',
  property: 'const owner: { inner?: Box } = {}; owner.inner = value; return next(owner.inner);',
  field:
    'class Cell { inner?: Box; put(given: Maybe) { this.inner = given; } } const cell = new Cell(); cell.put(value); return next(cell.inner);',
  parameterProperty:
    'class Cell { constructor(private inner: Maybe) {} get held() { return this.inner; } } return next(new Cell(value).held);',
  subclass:
    'class Base { inner: Maybe; show() { return next(this.inner); } } class Sub extends Base { constructor(given: Maybe) { super(); this.inner = given; } } return new Sub(value).show();',
  elements: 'const list: Maybe[] = []; list.push(value); for (const each of list) return next(each);',
  map: "const byName = new Map<string, Maybe>(); byName.set('a', value); return next(byName.get('a'));",
  dictionary:
    "const byName: Record<string, Maybe> = {}; const key = String('a'); byName[key] = value; return next(byName[key]);",
  entries: 'for (const [, each] of Object.entries({ a: value })) return next(each);',
  restArguments: 'const pass = (...all: Maybe[]) => next(...(all as [Maybe])); return pass(value);',
  result: 'function held(): Maybe { return value; } return next(held());',
  identity:
    'const same = <T,>(given: T): T => given; same(1); same("a"); same([]); return next(same(value));',
  callback:
    'const withValue = (use: (given: Maybe) => unknown) => use(value); return withValue((given) => next(given));',
  mapped: 'return [value].map((each) => ({ each })).map(({ each }) => next(each))[0];',
  call: 'return next.call(undefined, value);',
  bind: 'return next.bind(undefined, value)();',
  promise: 'return Promise.resolve(value).then((given) => next(given));',
  resolve: 'return new Promise<Maybe>((resolve) => resolve(value)).then(next);',
  await: 'const load = async () => value; return (async () => next(await load()))();',
  all: 'return Promise.all([1, Promise.resolve(value)]).then(([, given]) => next(given));',
  generator: 'function* each() { yield value; } for (const given of each()) return next(given);',
  prop: 'const Row = ({ inner }: { inner: Maybe }): any => next(inner); return <Row inner={value} />;',
  spreadProps:
    'const Row = (props: { inner: Maybe }): any => next(props.inner); const props = { inner: value }; return <Row {...props} />;',
  branch: 'return next([].length > 0 ? undefined : value);',
};

/** How a file offers `step`, and how another takes it from `FILE` as `next`. */
const IMPORTS: Record<string, [offer: string, take: string]> = {
  named: ['export { step };', "import { step as next } from './FILE';"],
  default: ['export default step;', "import next from './FILE';"],
  namespace: [
    'export const steps = { step };',
    "import * as other from './FILE';\nconst next = other.steps.step;",
  ],
  commonJs: ['export = step;', "import next = require('./FILE');"],
};

const GUARDS = [
  'if (value) log(value.run());',
  'if (value) value.run();',
  'log(value || spare);',
  'log(value && value.size);',
  'log(value ? value.size : -1);',
  'log(value === undefined ? spare : value);',
  'if (value === undefined) value = spare; log(value);',
  'if (!value) return; return log(value.run());',
  'log((value || ({} as Box)).size);',
  'const owner = [{ value }].at(1); log(owner && owner.value === value ? 1 : 2);',
  'const owner = [{ size: 1 }].at(1); log(owner && owner.size === (value || spare).size ? 1 : 2);',
];

const key = (table: object) => fc.constantFrom(...Object.keys(table));
const choices = fc.record({
  hole: key(HOLES),
  value: fc.constantFrom(...VALUES),
  edges: fc.tuple(key(EDGES), key(EDGES)),
  imports: fc.tuple(key(IMPORTS), key(IMPORTS)),
  guard: fc.constantFrom(...GUARDS),
});

function asJavaScript(text: string) {
  const compilerOptions = {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    jsx: ts.JsxEmit.Preserve,
  };
  return ts.transpileModule(text, { fileName: 'a.tsx', compilerOptions }).outputText;
}

export function flowPrograms(count: number, seed: number, dialect: 'strict' | 'lax' | 'js') {
  const chosen = fc
    .sample(fc.noBias(choices), { numRuns: count, seed })
    .filter(({ hole }) => hole !== 'lax' || dialect !== 'strict');
  return chosen.map(({ hole, value, edges, imports, guard }, index) => {
    const [first, second] = imports.map((name) => IMPORTS[name]!);
    const json = JSON.stringify(value === "''" ? '""' : value);
    const files = {
      main: `${first![1].replace('FILE', 'middle')}\n${HOLES[hole]!.replace(/\bV\b/g, value).replace(/\bJ\b/g, json)}\nfunction start(value: Maybe): unknown { ${EDGES[edges[0]]} }\nexport const done = start(value);`,
      middle: `${second![1].replace('FILE', 'guard')}\nfunction step(value: Maybe): unknown { ${EDGES[edges[1]]} }\n${first![0]}`,
      guard: `const spare: Box = ${BOX};\nfunction step(value: Maybe): unknown { ${guard} return; }\n${second![0]}`,
    };
    const program: Program = Object.fromEntries(
      Object.entries(files).map(([name, text]) =>
        dialect === 'js' ? [`${name}.jsx`, asJavaScript(text)] : [`${name}.tsx`, TYPES + text],
      ),
    );
    return { name: `${index}-${hole}-${edges.join('-')}`, program, isShown: !UNSHOWN.has(hole) };
  });
}
