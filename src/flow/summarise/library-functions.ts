// The functions of the language, of React, Vue and Svelte, and of lodash.
import { ANYTHING, EMPTY, FALSE, NAN, UNDEFINED, ZERO } from '../../verdict/values.js';
import { FOREIGN, unchecked } from '../abstract-value.js';
import { ANY_KEY, EdgeKind, ELEMENT, ENTRY, MAX_TUPLE, OWN_KEY, PROVIDED } from '../summary.js';
import type { NodeId } from '../summary.js';
import type { SummaryBuilder } from './builder.js';
import { apply, giving, readPath, serialise, table } from './library-calls.js';
import type { LibraryCall } from './library-calls.js';

/** A function that a library hands out, such as `resolve`, whose argument goes to the node. */
const setterOf = (graph: SummaryBuilder, node: NodeId): NodeId =>
  graph.allocate('object', { parameters: [node], result: graph.node() });

/** A cell that a setter writes and something else reads: `const [value, setValue] = useState()`. */
function cell({ graph, first }: LibraryCall): NodeId {
  const state = graph.node();
  const given = graph.node();
  for (const value of [first, given]) {
    graph.flow(value, state);
    graph.flow(graph.call(value, [state]), state);
  }
  return graph.tuple([state, setterOf(graph, given)]);
}

function merge({ graph, first, values }: LibraryCall): NodeId {
  for (const source of values.slice(1)) graph.copy(first, source);
  return first;
}

/** Sets a property behind the compiler's back: `Reflect.set(a, 'b', 0)`. */
function define({ graph, first }: LibraryCall, key: string | undefined, value: NodeId): void {
  const unseen = graph.view(value, ANYTHING, EdgeKind.Hole);
  for (const name of key === undefined ? [ANY_KEY, OWN_KEY] : [key]) graph.store(first, name, unseen);
}

const described = (graph: SummaryBuilder, descriptor: NodeId): NodeId =>
  graph.join([graph.load(descriptor, 'value', true), graph.call(graph.load(descriptor, 'get', true), [])]);

/** By the callee's whole name. React's and Vue's are also known after a dot. */
export const FUNCTION_MODELS = table([
  ['Object.assign Object.setPrototypeOf _.assign _.extend _.defaults _.merge', merge],
  [
    'Object.freeze Object.seal slice.call structuredClone useCallback reactive $state $derived $bindable',
    ({ first }) => first,
  ],
  ['createContext', ({ graph, first }) => graph.collection([first], PROVIDED)],
  ['useContext', ({ graph, first }) => graph.load(first, PROVIDED, true)],
  [
    'Object.create',
    ({ graph, first }) => {
      const object = graph.allocate('object');
      graph.inherit(object, first);
      return object;
    },
  ],
  ['Object.values', ({ graph, first }) => graph.collection([graph.load(first, ANY_KEY)])],
  [
    'Object.entries',
    ({ graph, first }) => graph.collection([graph.collection([graph.load(first, ANY_KEY)], '1')]),
  ],
  ['Object.keys', () => undefined],
  [
    'Object.defineProperty Reflect.defineProperty',
    (call) => {
      const descriptor = call.values[2];
      if (descriptor !== undefined) define(call, call.texts[1], described(call.graph, descriptor));
      return call.first;
    },
  ],
  [
    'Object.defineProperties',
    (call) => {
      const { graph, first, values } = call;
      define(call, undefined, described(graph, graph.load(graph.join(values.slice(1)), ANY_KEY, true)));
      return first;
    },
  ],
  ['Reflect.set', (call) => define(call, call.texts[1], call.graph.join(call.values.slice(2, 3)))],
  [
    'Reflect.apply',
    (call) =>
      apply({
        ...call,
        receiver: call.first,
        first: call.graph.join(call.values.slice(1, 2)),
        values: call.values.slice(1),
      }),
  ],
  ['Reflect.construct', (call) => void apply({ ...call, receiver: call.first })],
  ['Proxy', ({ graph, first }) => graph.hole('a proxy', graph.view(first), FOREIGN)],
  [
    'Object.fromEntries',
    ({ graph, first }) => {
      const object = graph.allocate('object');
      graph.store(object, ANY_KEY, graph.load(graph.iterated(first), '1', true));
      return object;
    },
  ],
  [
    'Map WeakMap',
    ({ graph, first }) => {
      const entries = graph.iterated(first);
      const map = graph.collection([graph.load(entries, '1', true)]);
      graph.store(map, ENTRY, entries);
      return map;
    },
  ],
  [
    'Array.from Set WeakSet',
    ({ graph, first, values: [, mapper] }) => {
      const elements = graph.iterated(first);
      return graph.collection([mapper === undefined ? elements : graph.call(mapper, [elements])]);
    },
  ],
  [
    'Array',
    ({ graph, values }) =>
      graph.collection(values.length === 1 ? [graph.node(unchecked(UNDEFINED))] : values),
  ],
  [
    'Promise',
    ({ graph, first }) => {
      const given = graph.node();
      graph.call(first, [setterOf(graph, given)]);
      return graph.promise(given);
    },
  ],
  ['Promise.resolve', ({ graph, first }) => graph.promise(first)],
  [
    'Promise.all',
    ({ graph, first }) => {
      const results = graph.allocate('collection');
      for (let index = 0; index < MAX_TUPLE; index++)
        graph.store(results, String(index), graph.awaited(graph.load(first, String(index), true)));
      return graph.promise(results);
    },
  ],
  [
    'Promise.allSettled',
    ({ graph, first }) =>
      graph.promise(
        graph.collection([graph.collection([graph.awaited(graph.load(first, ELEMENT))], 'value')]),
      ),
  ],
  ['Promise.race Promise.any', ({ graph, first }) => graph.promise(graph.load(first, ELEMENT))],
  ['JSON.stringify', (call) => (serialise(call), call.graph.view(call.first, UNDEFINED, EdgeKind.Hole))],
  ['setTimeout setInterval', ({ graph, first, values }) => void graph.call(first, values.slice(2))],
  ['setImmediate process.nextTick', ({ graph, first, values }) => void graph.call(first, values.slice(1))],
  ['useState', cell],
  [
    'useReducer',
    ({ graph, first, values }) => {
      const state = graph.join(values.slice(1, 2));
      const action = graph.node();
      graph.flow(graph.call(first, [state, action]), state);
      return graph.tuple([state, setterOf(graph, action)]);
    },
  ],
  ['useMemo', ({ graph, first }) => graph.call(first, [])],
  ['useRef', ({ graph, first }) => graph.collection([first], 'current')],
  ['ref shallowRef', ({ graph, first }) => graph.collection([first], 'value')],
  ['computed', ({ graph, first }) => graph.collection([graph.call(first, [])], 'value')],
  ['get', readPath],
  ['Boolean Array.isArray', giving(FALSE)],
  ['Number parseInt parseFloat', giving(ZERO | NAN)],
  ['String encodeURIComponent', giving(EMPTY)],
]);
