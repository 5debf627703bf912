// Ordinary programs in which a type, or the lack of one, hides a value from a guard.
import type { Program } from './programs.js';

const CALL = 'export function call(run?: () => void) { if (run) run(); log("done"); }';
const typed = (main: string, other = ''): Program => ({
  'main.tsx': `${main}\nexport {};`,
  'call.ts': CALL,
  'other.ts': `${other}\nexport {};`,
});
const calling = (main: string, other = '') => typed(`import { call } from './call';\n${main}`, other);
const plain = (main: string, other = ''): Program => ({ 'main.jsx': main, 'other.js': other });

export const PROGRAMS: Record<string, Program> = {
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
  'Reflect.set': typed(
    "const o: { f?: () => void } = {}; Reflect.set(o, 'f', false); o.f && o.f(); log('ok');",
  ),
  'Reflect.apply': typed(
    "function go(f?: () => void) { f && f(); log('ok'); } Reflect.apply(go, null, [false]);",
  ),
  'Reflect.construct': typed(
    "class A { constructor(f?: () => void) { f && f(); log('ok'); } } Reflect.construct(A, [0]);",
  ),
  'a keyed write through a cast': typed(
    "const o: { f?: () => void } = {}; for (const [k, v] of Object.entries({ f: 0 })) (o as any)[k] = v; o.f && o.f(); log('ok');",
  ),
  'a reviver': typed(
    'JSON.parse(\'{"a":null}\', (k, v: { id: string } | undefined) => { log(v && v.id); return v; });',
  ),
  'a replacer': typed(
    "'a'.replace(/a(b)?(c*)/, (m, b: string, c: 'c' | undefined) => { log(c || 'none'); return m; });",
  ),
  'a proxy': typed(
    "const t: { f?: () => void } = {}; const o = new Proxy(t, { get: () => 0 }); o.f && o.f(); log('ok');",
  ),
  defineProperties: typed(
    "const o: { f?: () => void } = {}; Object.defineProperties(o, { f: { value: 0 } }); o.f && o.f(); log('ok');",
  ),
  setPrototypeOf: typed(
    "const o: { f?: () => void } = {}; Object.setPrototypeOf(o, { f: 0 }); o.f && o.f(); log('ok');",
  ),
  'a declared this': typed(
    "function go(this: { f?: () => void }) { this.f && this.f(); log('ok'); } go.call({ f: 0 } as any);",
  ),
  'a static field of a subclass': typed(
    "class A { static f?: () => void; static go() { this.f && this.f(); log('ok'); } } class B extends A { static f: any = 0; } B.go();",
  ),
  'a variable of a namespace': typed(
    "namespace N { export let f: (() => void) | undefined; export const go = () => { f && f(); log('ok'); }; } N.f = 0 as any; N.go();",
  ),
  'an index as an extra argument': typed(
    "const go = (s: string, f?: () => void) => { f && f(); log('ok'); }; const short: (s: string) => void = go; ['a'].forEach(short);",
  ),
  'a narrowed element': typed(
    'const t: [{ id: string } | undefined | null] = [undefined]; const z = (u: typeof t) => { u[0] = null; }; if (t[0] !== null) { z(t); log(t[0] && t[0].id); }',
  ),
  'a thenable': typed(
    'const t = { then(r: (v: any) => void) { r(null); } }; export const done = (async () => { const x: { id: string } | undefined = await t; log(x && x.id); })();',
  ),
  allSettled: typed(
    "export const done = Promise.allSettled([Promise.resolve(null as any as { id: string } | undefined)]).then(([r]) => { if (r.status === 'fulfilled') log(r.value && r.value.id); });",
  ),
  'an iterator': typed(
    'const s = new Set<{ id: string } | undefined>([null as any]); const x = s.values().next().value; log(x && x.id);',
  ),
  'the keys of a map': typed(
    'const s = new Map<{ id: string } | undefined, 1>(); s.set(null as any, 1); for (const x of s.keys()) log(x && x.id); s.forEach((_, y) => log(y && y.id));',
  ),
  'the entries of a map': typed(
    "const s = new Map<string, { id: string } | undefined>(); s.set('a', null as any); for (const [, x] of s) log(x && x.id);",
  ),
  'an iterable': typed(
    'const bag = { *[Symbol.iterator]() { yield null as any as { id: string } | undefined; } }; for (const x of bag) log(x && x.id); const [y] = [...bag]; log(y && y.id);',
  ),
  'a constant key': typed(
    "const K = 'f'; const o: { f?: () => void } = {}; o[K] = 0 as any; const go = (p: typeof o) => { p.f && p.f(); log('ok'); }; go(o);",
  ),
  'an element that a library hands back': {
    ...typed(
      "import { first } from 'lib'; const rows: { next?: { id: string } }[] = [{ next: null as any }]; const row = first(rows); log(row.next && row.next.id);",
    ),
    'lib.d.ts':
      "declare module 'lib' { export function first<T>(all: T[]): T; export function values<T>(all: Record<string, T>): T[]; export function on(name: string, f: (...all: any[]) => void): void; export function ok(name: string, f: (row?: { id: string }) => void): void }",
    'lib.cjs': 'exports.first = (a) => a[0]; exports.values = Object.values; exports.on = (n, f) => f(null);',
  },
  'a listener that a library gives any': {
    ...typed(
      "import { on } from 'lib'; function take(row?: { id: string }) { log(row && row.id); } on('x', take);",
    ),
    'lib.cjs': 'exports.on = (n, f) => f(null);',
  },
  'a private method that a test calls': typed(
    "import { A } from './other'; log((new A() as any).is());",
    "export class A { private is(n?: { t: string }) { return n && n.t === 'x'; } go() { if (this.is()) log(1); } }",
  ),
  'a find of its own': plain(
    "class L { find(f) { return f(undefined); } } function go(l) { return l.find((n) => n && n.t === 'x'); } log(go(new L())); export {};",
  ),
  'an object cast to a function': typed(
    "const go = (o: { f?: () => void }) => { if (typeof o.f === 'function') o.f(); log('ok'); }; go({ f: {} as () => void });",
  ),
  'an object behind a narrower type': typed(
    "const wide = { id: 1, f: {} }; const n: { id: number } = wide; const go = (o: { id: number; f?: () => void }) => { if (typeof o.f === 'function') o.f(); log('ok'); }; go(n);",
  ),
  'a result in an ordering': plain(
    "const n = (a) => a && a.t; log(n(JSON.parse('null')) >= 0, n(JSON.parse('null')) < 1); export {};",
  ),
  'a result made into a date': plain(
    "const n = (a) => a && a.t; log(new Date(n(JSON.parse('null'))).getTime()); export {};",
  ),
  'a result that is added': plain(
    "const n = (a) => a && a.t; let s = 1; s += n(JSON.parse('null')); log(s); export {};",
  ),
  'a static method': plain("class A { static make(f) { f && f(); log('ok'); } } A.make(false); export {};"),
  'an index given to a callback': plain(
    "const go = (s, done) => { done && done(); log('ok'); }; ['a'].forEach(go); export {};",
  ),
  'a loop over a map': plain(
    "const m = new Map(); m.set('a', false); for (const [k, f] of m) { f && f(); } log('ok'); export {};",
  ),
  'a guard that the type calls needless': typed(
    "const go = (s: string) => { if (!s || s.length < 2) log('short'); else log('long'); }; go([][0]);",
  ),
  'an enum that is not yet defined': typed(
    "const go = (u?: { r: K }) => { if (u && u.r === K.A) log('in'); else log('out'); }; go(); enum K { A = 'a' }",
  ),
  'an object cast to an enum': typed(
    "enum K { A = 'a' } const o = {} as typeof K; const go = (u?: { r: K }) => { if (u && u.r === o.A) log('in'); else log('out'); }; go();",
  ),
  'undefined made into JSON': typed(
    "const go = (u?: { role: string }) => (u ? u.role : 'guest'); log(go({ role: JSON.stringify(undefined) }));",
  ),
  'a hoisted var': typed(
    "const me = () => ({ role }); const go = (u?: { role: string }) => (u ? u.role : 'guest'); log(go(me())); var role = 'a';",
  ),
  'a field that an initialiser reads early': typed(
    "class U { role = this.pick(); base = 'a'; pick() { return this.base; } } const go = (u?: U) => (u ? u.role : 'guest'); log(go(new U()));",
  ),
  'an instance that is handed on early': typed(
    "class U { role: string; constructor() { show(this); this.role = 'a'; } } function show(u?: U) { log(u ? u.role : 'guest'); } new U();",
  ),
  'a switch that is taken to be exhaustive': typed(
    "function name(k: 'a' | 'b'): string { switch (k) { case 'a': return 'A'; case 'b': return 'B'; } } const go = (u?: { role: string }) => (u ? u.role : 'guest'); log(go({ role: name('c' as 'a') }));",
  ),
  'a flag that is masked': typed(
    'enum F { A = 1, B = 2 } const o: { f?: F } = { f: F.A }; const pick = (p: typeof o) => p.f || F.B; o.f! &= ~F.A; log(pick(o));',
  ),
  'a literal type that is counted down': typed(
    'let n: 1 | 2 | undefined = 1 as 1 | 2; const pick = () => n || 2; n--; log(pick());',
  ),
  'JSDoc on parsed data': plain(
    "/** @type {string | undefined} */ let s = JSON.parse('null'); log(s === undefined ? 'd' : s); export {}; export {};",
  ),
  'the first state of a reducer': {
    ...plain(
      "const { useReducer } = require('lib'); const [s] = useReducer((x) => x, false); s && s(); log('ok');",
    ),
    'lib.cjs': 'exports.useReducer = (r, v) => [v];',
  },
  'sliced arguments': plain(
    'function go() { const done = [].slice.call(arguments).pop(); done && done(); log("ok"); } go(false); export {};',
  ),
  "a library's each": {
    ...plain("import * as _ from 'lib'; _.each({ a: false }, (done) => { done && done(); log('ok'); });"),
    'lib.cjs': 'exports.each = (all, visit) => Object.values(all).forEach((one) => visit(one));',
  },
  'a widened helper': plain(
    `import { go } from './other';\n${Array.from({ length: 30 }, (_, index) => `go({ done: () => log(${index}) });`).join('')} go({ done: false });`,
    'export function go(options) { if (options.done) options.done(); log("ok"); }',
  ),
  'a widened typed helper': typed(
    `import { go } from './other';\n${Array.from({ length: 30 }, (_, index) => `go({ done: () => log(${index}) });`).join('')} go({ done: false as any });`,
    'export function go(options: { done?: () => void }) { if (options.done) options.done(); log("ok"); }',
  ),
  'a widened list': plain(
    `const rows = [${'{ done() {} }, '.repeat(30)}{ done: false }]; for (const row of rows) { row.done && row.done(); log("ok"); }`,
  ),
};
