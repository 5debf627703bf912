// Ordinary programs in which a type, or the lack of one, hides a value from a guard.
import { describe, expect, test } from 'vitest';
import { migrateAndCompare } from './programs.js';
import type { Program } from './programs.js';
import { CHECKERS } from './support.js';

const CALL = 'export function call(run?: () => void) { if (run) run(); log("done"); }';
const typed = (main: string, other = ''): Program => ({
  'main.tsx': `${main}\nexport {};`,
  'call.ts': CALL,
  'other.ts': `${other}\nexport {};`,
});
const calling = (main: string, other = '') => typed(`import { call } from './call';\n${main}`, other);
const plain = (main: string, other = ''): Program => ({ 'main.jsx': main, 'other.js': other });

const PROGRAMS: Record<string, Program> = {
  'a store with subscribers': calling(
    "import { Store } from './other'; const store = new Store<{ run?: () => void }>({}); store.on((state) => call(state.run)); store.set({ run: false as any });",
    'export class Store<S> { private all: ((state: S) => void)[] = []; constructor(private state: S) {} on(f: (state: S) => void) { this.all.push(f); } set(part: Partial<S>) { this.state = { ...this.state, ...part }; for (const f of this.all) f(this.state); } }',
  ),
  'a call through an interface': calling(
    "import { Runner, start } from './other'; class Mine implements Runner { go(run?: () => void) { call(run); } } start(new Mine());",
    'export interface Runner { go(run?: () => void): void } export const start = (runner: Runner) => runner.go(0 as any);',
  ),
  'a re-export': {
    ...calling(
      "import { off } from './index'; call(off);",
      'export const off: (() => void) | undefined = false as never;',
    ),
    'index.ts': "export * from './other';",
  },
  'a namespace': calling(
    'namespace Flags { export const run: (() => void) | undefined = 0 as any; } call(Flags.run);',
  ),
  'a static field': calling(
    'class Hooks { static run?: () => void; static off() { this.run = false as any; } } Hooks.off(); call(Hooks.run);',
  ),
  'a setter': calling(
    'class A { private own?: () => void; set run(f: (() => void) | undefined) { this.own = f; } go() { call(this.own); } } const a = new A(); a.run = "" as any; a.go();',
  ),
  'a private name': calling(
    'class A { #run?: () => void; off() { this.#run = false as any; } go() { call(this.#run); } } const a = new A(); a.off(); a.go();',
  ),
  'an assignment through a cast': calling(
    'const hooks: { run?: () => void } = {}; (hooks as any).run = false; call(hooks.run);',
  ),
  'a computed key': calling(
    "const hooks: { run?: () => void } = {}; const set = (key: string, value: unknown) => { (hooks as Record<string, unknown>)[key] = value; }; set('run', false); call(hooks.run);",
  ),
  'a computed key on an instance': calling(
    "class A { run?: () => void; set(key: string, value: unknown) { (this as any)[key] = value; } } const a = new A(); a.set('run', false); call(a.run);",
  ),
  'a merge into this': calling(
    'class A { run?: () => void; constructor(options: object) { Object.assign(this, options); } } call(new A({ run: false }).run);',
  ),
  'a default parameter': calling(
    'function go(run: (() => void) | undefined = false as any) { call(run); } go();',
  ),
  'a caught value': calling('try { throw { run: false }; } catch (error: any) { call(error.run); }'),
  'a rejected promise': calling(
    'export const done = Promise.reject({ run: false }).catch((error: { run?: () => void }) => call(error.run));',
  ),
  'a timer': calling('setTimeout(call, 0, false);'),
  'a reduction': calling(
    "const hooks = ['run'].reduce((all, key) => ({ ...all, [key]: false }), {} as { run?: () => void }); call(hooks.run);",
  ),
  'a type guard that lies': calling(
    "const isHooks = (value: unknown): value is { run?: () => void } => typeof value === 'object'; const given: unknown = { run: false }; if (isHooks(given)) call(given.run);",
  ),
  'an assertion function': calling(
    'function trust(value: unknown): asserts value is { run?: () => void } {} const given: unknown = { run: 0 }; trust(given); call(given.run);',
  ),
  'an overload': calling(
    'function pick(name: "run"): (() => void) | undefined; function pick(name: string): unknown { return false; } call(pick("run"));',
  ),
  'a covariant array': calling(
    'const hooks: ((() => void) | undefined)[] = []; const wider: unknown[] = hooks; wider.push(false); hooks.forEach((run) => call(run));',
  ),
  'a covariant property': calling(
    'const hooks: { run?: () => void } = {}; const off = (given: { run?: (() => void) | false }) => { given.run = false; }; off(hooks); call(hooks.run);',
  ),
  'a bivariant method': calling(
    'interface Wide { go(run?: (() => void) | false): void } const wide: Wide = { go(run?: () => void) { call(run); } }; wide.go(false);',
  ),
  'a property that a narrower type forgot': calling(
    'const full = { id: 1, run: false }; const narrow: { id: number } = full; const again: { id: number; run?: () => void } = narrow; call(again.run);',
  ),
  'a function cast': calling('(call as (run: unknown) => void)(false);'),
  'a function given as any': calling('const use = (f: any) => f(false); use(call);'),
  'a Function': calling('const use = (f: Function) => f(false); use(call);'),
  'a void result': calling('const make: () => void = () => false; const kept: any = make(); call(kept);'),
  'an index signature of any': calling(
    'const bag: Record<string, any> = { run: false }; const hooks: { run?: () => void } = bag; call(hooks.run);',
  ),
  'a nested any': calling(
    'const bag: { hooks: { run: any } } = { hooks: { run: false } }; const all: { hooks: { run?: () => void } } = bag; call(all.hooks.run);',
  ),
  'an untyped import': {
    ...calling("import { off } from './flags'; call(off);"),
    'flags.js': 'export const off = [].length && (() => {});',
  },
  'a file that is not checked': {
    ...calling("import './lax';"),
    'lax.ts': "// @ts-nocheck\nimport { call } from './call'; call(false);",
  },
  'a class component': calling(
    'class Row { constructor(public props: { run?: () => void }) {} render() { call(this.props.run); } } const R: any = Row; void (<R run={false} />);',
  ),
  'a tagged template': calling(
    'const tag = (_: TemplateStringsArray, run?: () => void) => call(run); tag`${false as any}`;',
  ),
  'a deleted property': typed(
    'const all: Record<string, { name: string }> = { a: { name: "a" } }; delete (all.a as any).name; const name = (a?: { name: string }) => (a ? a.name : "none"); log(name(all.a));',
  ),
  'a missing argument': typed(
    'const make = (name: string) => ({ name }); const loose = make as () => { name: string }; const name = (a?: { name: string }) => (a ? a.name : "none"); log(name(loose()));',
  ),
  'an empty cast': typed(
    'const name = (a?: { name: string }) => (a ? a.name : "none"); log(name({} as { name: string }));',
  ),
  'a match group': typed('const match = /a(b)?/.exec("a"); log(match ? match[1] : "none");'),
  'an array pattern': typed(
    'const [, second] = "a".split(","); const pair = [{ second }].at(0); log(pair ? pair.second : "none");',
  ),
  'a sparse array': typed(
    'const rows = new Array<string>(1); for (const name of rows) { const row = [{ name }].at(0); log(row ? row.name : "none"); }',
  ),
  'an object of a class from nowhere': typed(
    'class A { name = "a"; } const a: A | undefined = Object.create(A.prototype); log(a ? a.name : "none");',
  ),
  'narrowing undone by a call': typed(
    'class A { name?: string = "a"; clear() { this.name = undefined; } go(other?: { name: string }) { if (this.name) { this.clear(); other = { name: this.name }; } return [other].map((o) => (o ? o.name : "none")); } } log(new A().go());',
  ),
  'a result that another file compares with null': plain(
    "import { owner } from './other'; log(owner(JSON.parse('null')) === null);",
    'export const owner = (node) => node && node.owner;',
  ),
  'a prototype method': plain(
    "import { Door } from './other'; new Door(false).open();",
    'export function Door(onOpen) { this.onOpen = onOpen; } Door.prototype.open = function () { if (this.onOpen) this.onOpen(); log("open"); };',
  ),
  'a self alias': plain(
    'function Door(onOpen) { var self = this; self.onOpen = onOpen; self.open = function () { self.onOpen && self.onOpen(); log("open"); }; } new Door(0).open();',
  ),
  'a copying helper': plain(
    "import { extend } from './other'; const options = extend({}, { log: false }); if (options.log) options.log.write(); log('ok');",
    'export function extend(to, from) { for (const key in from) to[key] = from[key]; return to; }',
  ),
  'the arguments object': plain(
    'function go() { const done = arguments[1]; done && done(); log("ok"); } go(1, false);',
  ),
  'a bound this': plain('function go() { this.done && this.done(); log("ok"); } go.call({ done: false });'),
  'a method that is borrowed': {
    'main.js': "const { go } = require('./other'); ({ done: false, go }).go();",
    'other.js': 'exports.go = function () { this.done && this.done(); log("ok"); };',
  },
  'an emitter of its own': plain(
    "import { on, fire } from './other'; on('a', (done) => { done && done(); log('ok'); }); fire('a', false);",
    'const all = {}; export const on = (name, f) => (all[name] = all[name] || []).push(f); export const fire = (name, ...rest) => all[name].forEach((f) => f(...rest));',
  ),
  'a curried function': plain(
    'const make = (done) => () => () => { done && done(); log("ok"); }; make([].length > 0 && log)()();',
  ),
  'a comparison stored as a flag': plain(
    "import { go } from './other'; go({ done: [].length === 1 });",
    'export function go({ done }) { if (done) done(); log("ok"); }',
  ),
  'a wrapped component': plain(
    "import { memo, Row } from './other'; const Fast = memo(Row); <Fast onPick={[].length > 0 && log} />;",
    'export const memo = (Inner) => (props) => <Inner {...props} />; export function Row({ onPick }) { onPick && onPick(); log("row"); }',
  ),
  'a render prop': plain(
    'const Data = ({ render }) => render({ reload: false }); <Data render={({ reload }) => { if (reload) reload(); log("ok"); }} />;',
  ),
  'a reducer': plain(
    "import { useReducer } from './other'; const [state] = useReducer((old, action) => ({ ...old, ...action }), { close: false }); state.close && state.close(); log('ok');",
    'export const useReducer = (reduce, first) => [reduce(first, {}), () => {}];',
  ),
  'a much-used component': plain(
    `import { Row } from './other';\n${'<Row onPick={log} />;'.repeat(40)} const on = [].length > 0; <Row onPick={on && log} />;`,
    'export function Row(props) { const { onPick } = props; onPick && onPick(); log("row"); }',
  ),
  'options in variables': plain(
    `import { go } from './other';\n${Array.from({ length: 30 }, (_, index) => `const o${index} = { done: log }; go(o${index});`).join('')} const off = { done: false }; go(off);`,
    'export function go(options) { if (options.done) options.done(); log("ok"); }',
  ),
  'a mixin': plain(
    'const Closing = (Base) => class extends Base { close() { this.onClose && this.onClose(); log("ok"); } }; class A { constructor() { this.onClose = false; } } new (Closing(A))().close();',
  ),
  'a logical assignment': plain('let done = [].length > 0; done &&= log; done && done(); log("ok");'),
  'a swap': plain('let done = log, spare = 0; [done, spare] = [spare, done]; done && done(); log("ok");'),
  'a loop that carries a value round': plain(
    'let done = log; for (const next of [false, log]) { if (done) done(1); done = next; }',
  ),
  'a switch that falls through': plain(
    'let done = log; switch (1) { case 1: done = false; case 2: done && done(); log("ok"); }',
  ),
  'a finally': plain(
    'function go() { let done = log; try { done = 0; JSON.parse("{"); done = log; } catch {} finally { done && done(); log("ok"); } } go();',
  ),
  'a closure that resets': plain(
    'function go() { let done = log; const off = () => { done = false; }; off(); done && done(); log("ok"); } go();',
  ),
  'an exported let': plain(
    "import { done, off } from './other'; off(); done && done(); log('ok');",
    'export let done = () => {}; export const off = () => { done = false; };',
  ),
  'a dynamic import': plain(
    "export const done = import('./other').then(({ hook }) => { hook && hook(); log('ok'); });",
    'export const hook = false;',
  ),
  'a global': plain(
    "import './other'; globalThis.someHook && globalThis.someHook(); log('ok');",
    'globalThis.someHook = false; export {};',
  ),
  'a result that is serialised elsewhere': plain(
    "import { view } from './other'; log(JSON.stringify({ rows: [view(JSON.parse('null'))] }));",
    'export const view = (user) => ({ name: user && user.name });',
  ),
  'a result that meets a default': plain(
    "import { nameOf } from './other'; const show = (name = 'nobody') => log(name); show(nameOf(JSON.parse('null')));",
    'export const nameOf = (user) => user && user.name;',
  ),
  'a result in a switch': plain(
    "import { nameOf } from './other'; switch (nameOf(JSON.parse('null'))) { case null: log('none'); break; default: log('some'); }",
    'export const nameOf = (user) => user && user.name;',
  ),
  'a result as a key': plain(
    "import { nameOf } from './other'; log({ null: 'none' }[nameOf(JSON.parse('null'))]);",
    'export const nameOf = (user) => user && user.name;',
  ),
  'a result whose type is asked': plain(
    "import { nameOf } from './other'; log(typeof nameOf(JSON.parse('null')));",
    'export const nameOf = (user) => user && user.name;',
  ),
  'a result compared with another': plain(
    "import { nameOf } from './other'; const none = JSON.parse('null'); log(nameOf(none) === none);",
    'export const nameOf = (user) => user && user.name;',
  ),
  'an enum from a number': typed(
    'enum Level { Low = 1, High } const pick = (level?: Level) => level || Level.High; const parsed: number = [].length; log(pick(parsed));',
  ),
  'a string enum from a cast': typed(
    'enum Mode { A = "a" } const pick = (mode?: Mode) => mode || Mode.A; log(pick("".trim() as Mode));',
  ),
  'a partial record': typed(
    'const sizes = {} as Record<"a", { size: number }>; const size = (row?: { size: { size: number } }) => (row ? row.size : "none"); log(size({ size: sizes.a }));',
  ),
  'a variable that a callback sets': typed(
    'let name!: string; [].forEach(() => { name = "a"; }); const row = [{ name }].at(0); log(row ? row.name : "none");',
  ),
  'a found element': typed(
    'const first = [1].map(String).find((each) => each === "2")!; const row = [{ first }].at(0); log(row ? row.first : "none");',
  ),
  'a crowded helper': plain(
    `import { go } from './other';\n${Array.from({ length: 30 }, (_, index) => `go({ done: () => log(${index}) });`).join('')} go({ done: false });`,
    'export function go(options) { if (options.done) options.done(); log("ok"); }',
  ),
  'a crowded typed helper': typed(
    `import { go } from './other';\n${Array.from({ length: 30 }, (_, index) => `go({ done: () => log(${index}) });`).join('')} go({ done: false as any });`,
    'export function go(options: { done?: () => void }) { if (options.done) options.done(); log("ok"); }',
  ),
  'a crowded list': plain(
    `const rows = [${'{ done() {} }, '.repeat(30)}{ done: false }]; for (const row of rows) { row.done && row.done(); log("ok"); }`,
  ),
};

/** These have the value, but do not show that it goes to the guard. */
const UNSHOWN = ['a computed key', 'a computed key on an instance', 'a rejected promise', 'a reduction'];

describe.each(CHECKERS)('with %s', (checker) => {
  test.each([
    [{ provenOnly: true }, []],
    [{}, UNSHOWN],
  ])('after %j, the programs that differ are %j', async (options, expected) => {
    const { differences } = await migrateAndCompare(PROGRAMS, { checker, ...options });
    expect(differences.map(({ name }) => name)).toEqual(expected);
  });
});
