// What well-known functions and methods do with their arguments, said in loads, stores and calls.
import { ANYTHING, EMPTY, FALSE, FALSY, NAN, OTHER, TRUTHY, UNDEFINED, ZERO } from '../../verdict/values.js';
import type { ValueSet } from '../../verdict/values.js';
import { FOREIGN, smuggled, suspected, unknown, UNKNOWN_VALUE } from '../cargo.js';
import {
  ANY_KEY,
  EdgeKind,
  ELEMENT,
  ENTRY,
  GLOBALS,
  MAX_TUPLE,
  OWN_KEY,
  PROVIDED,
  RECEIVER,
  SETTLED,
} from '../summary.js';
import type { NodeId } from '../summary.js';
import type { SummaryBuilder } from './builder.js';

export interface LibraryCall {
  graph: SummaryBuilder;
  /** The object before the dot. */
  receiver: NodeId;
  values: NodeId[];
  /** The first argument, or a node that holds nothing. */
  first: NodeId;
  /** The arguments that are string literals. */
  texts: (string | undefined)[];
}

/** Gives the result's node, if the arguments can come back in it. */
export type CallModel = (call: LibraryCall) => NodeId | void;

const table = (rows: [names: string, model: CallModel][]): ReadonlyMap<string, CallModel> =>
  new Map(
    rows.flatMap(([names, model]) => names.split(' ').map((name): [string, CallModel] => [name, model])),
  );

const element = ({ graph, receiver }: LibraryCall): NodeId => graph.load(receiver, ELEMENT);
const entry = ({ graph, receiver }: LibraryCall): NodeId => graph.load(receiver, ENTRY, true);
const keyOfMap = (call: LibraryCall): NodeId => call.graph.load(entry(call), '0', true);
/** It is only likely that the second argument is an index: the receiver may be a map. */
function visit(call: LibraryCall, ...keys: NodeId[]): NodeId {
  const { graph, first, receiver } = call;
  const key = graph.enter(graph.join(keys), suspected(ZERO) | unknown(ZERO));
  return graph.call(first, [element(call), key, receiver]);
}
const storing =
  (from: number, to?: number): CallModel =>
  ({ graph, receiver, values }) => {
    for (const value of values.slice(from, to)) graph.store(receiver, ELEMENT, value);
  };
const flattened = (graph: SummaryBuilder, nodes: readonly NodeId[]): NodeId =>
  graph.collection(nodes.flatMap((node) => [graph.view(node, FALSY), graph.load(node, ELEMENT)]));
const giving =
  (values: ValueSet): CallModel =>
  ({ graph }) =>
    graph.node(suspected(values));

/** A cell that a setter writes and a getter, an index or a property reads. */
function cell({ graph, first }: LibraryCall): NodeId {
  const [state, given] = [graph.node(), graph.node()];
  for (const value of [first, given]) {
    graph.flow(value, state);
    graph.flow(graph.call(value, [state]), state);
  }
  return graph.tuple([state, graph.allocate('object', { parameters: [given], result: graph.node() })]);
}

function readPath({ graph, first, texts }: LibraryCall): NodeId | void {
  const keys = texts[1]?.match(/[^.[\]]+/g);
  if (keys) return keys.reduce((base, key) => graph.load(base, /^\d+$/.test(key) ? ANY_KEY : key), first);
}

const SERIALISED_DEPTH = 5;

/** `JSON.stringify` drops a key that is undefined, and keeps one that is null. */
function serialise({ graph, first }: LibraryCall): void {
  graph.tellsNull(first);
  for (let depth = 0, level = first; depth < SERIALISED_DEPTH; depth++)
    graph.tellsNull((level = graph.load(level, ANY_KEY, true)));
}

function merge({ graph, first, values }: LibraryCall): NodeId {
  for (const source of values.slice(1)) graph.inherit(first, source);
  for (const source of values.slice(1)) graph.flow(source, graph.holderOf(first), EdgeKind.Owner, OTHER);
  return first;
}

const giveReceiver = ({ graph, receiver, first }: LibraryCall): void =>
  graph.store(receiver, RECEIVER, first);

function apply(call: LibraryCall): NodeId {
  const { graph, receiver, values } = call;
  giveReceiver(call);
  return graph.call(
    receiver,
    values.slice(1).map((list) => graph.load(list, ELEMENT)),
    true,
    0,
  );
}

/** Sets a property behind the compiler's back. */
function define({ graph, first }: LibraryCall, key: string | undefined, value: NodeId): void {
  const unseen = graph.view(value, ANYTHING, EdgeKind.Hole);
  for (const name of key === undefined ? [ANY_KEY, OWN_KEY] : [key]) graph.store(first, name, unseen);
}

const described = (graph: SummaryBuilder, descriptor: NodeId): NodeId =>
  graph.join([graph.load(descriptor, 'value', true), graph.call(graph.load(descriptor, 'get', true), [])]);

const eventOf = ({ texts }: LibraryCall): string | undefined => texts[0] && `[event ${texts[0]}]`;

/** By the method's name alone. One of the project's own by that name is followed as well. */
export const METHOD_MODELS = table([
  ['push unshift', storing(0)],
  ['add', storing(0, 1)],
  [
    'set',
    ({ graph, receiver, first, values: [, value] }) => {
      if (value === undefined) return;
      graph.store(receiver, ELEMENT, value);
      graph.store(receiver, ENTRY, graph.tuple([first, value]));
    },
  ],
  ['keys', (call) => call.graph.collection([keyOfMap(call)])],
  ['splice', (call) => (storing(2)(call), call.receiver)],
  ['fill', (call) => (storing(0, 1)(call), call.receiver)],
  ['get', (call) => readPath(call) ?? element(call)],
  ['pop shift at', element],
  ['forEach', (call) => void visit(call, keyOfMap(call))],
  ['next', (call) => call.graph.collection([element(call)], 'value')],
  ['some every', (call) => (visit(call), call.graph.node(suspected(FALSE)))],
  ['findIndex', (call) => (visit(call), call.graph.node(suspected(ZERO)))],
  ['find findLast', (call) => (visit(call), element(call))],
  // What a filter keeps is seldom falsy: `filter(Boolean)` is there to see to that.
  ['filter', (call) => (visit(call), call.graph.collection([call.graph.view(element(call), TRUTHY)]))],
  ['map', (call) => call.graph.collection([visit(call)])],
  ['flatMap', (call) => flattened(call.graph, [visit(call)])],
  ['concat flat', ({ graph, receiver, values }) => flattened(graph, [receiver, ...values])],
  ['slice reverse toReversed values', ({ graph, receiver }) => graph.view(receiver, TRUTHY)],
  ['entries', (call) => call.graph.collection([call.graph.tuple([keyOfMap(call), element(call)])])],
  ['sort toSorted', (call) => (call.graph.call(call.first, [element(call), element(call)]), call.receiver)],
  [
    'reduce reduceRight',
    (call) => {
      const total = call.graph.join(call.values.slice(1));
      return call.graph.flow(call.graph.call(call.first, [total, element(call)]), total);
    },
  ],
  [
    'then',
    ({ graph, receiver, first, values: [, failed] }) =>
      graph.promise(
        graph.join([
          graph.call(first, [graph.load(receiver, SETTLED, true)]),
          ...(failed === undefined ? [] : [graph.call(failed, [graph.node(UNKNOWN_VALUE)])]),
        ]),
      ),
  ],
  [
    'catch',
    ({ graph, receiver, first }) =>
      graph.join([receiver, graph.promise(graph.call(first, [graph.node(UNKNOWN_VALUE)]))]),
  ],
  ['finally', ({ receiver }) => receiver],
  ['call', (call) => (giveReceiver(call), call.graph.call(call.receiver, call.values.slice(1)))],
  ['apply', apply],
  [
    'bind',
    (call) => {
      const { graph, receiver, values } = call;
      giveReceiver(call);
      if (values.length < 2) return receiver;
      const parameters = [graph.node(), graph.node(), graph.node()];
      return graph.allocate('object', {
        parameters,
        result: graph.call(receiver, [...values.slice(1), ...parameters]),
      });
    },
  ],
  [
    'on once addListener $on',
    (call) => {
      const [key, listener] = [eventOf(call), call.values[1]];
      if (key && listener !== undefined) call.graph.store(GLOBALS, key, listener);
    },
  ],
  [
    'emit trigger $emit',
    (call) => {
      const key = eventOf(call);
      if (key) call.graph.call(call.graph.load(GLOBALS, key, true), call.values.slice(1));
    },
  ],
  ['setState', ({ graph, receiver, first }) => graph.store(receiver, 'state', first)],
  ['json', serialise],
  ['includes startsWith endsWith test has hasOwnProperty', giving(FALSE)],
  ['indexOf lastIndexOf charCodeAt getTime', giving(ZERO | NAN)],
  ['toString join trim toLowerCase toUpperCase substring substr charAt replace toFixed', giving(EMPTY)],
  ['split match exec delete', () => undefined],
]);

/** By the callee's whole name. React's and Vue's are also known after a dot. */
export const FUNCTION_MODELS = table([
  ['Object.assign Object.setPrototypeOf _.assign _.extend _.defaults _.merge', merge],
  [
    'Object.freeze Object.seal structuredClone useCallback reactive $state $derived $bindable',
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
  ['Proxy', ({ graph, first }) => graph.enter(graph.view(first), FOREIGN)],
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
    ({ graph, values }) => graph.collection(values.length === 1 ? [graph.node(smuggled(UNDEFINED))] : values),
  ],
  [
    'Promise',
    ({ graph, first }) => {
      const given = graph.node();
      graph.call(first, [graph.allocate('object', { parameters: [given], result: graph.node() })]);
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
      const [state, action] = [graph.join(values.slice(1, 2)), graph.node()];
      graph.flow(graph.call(first, [state, action]), state);
      return graph.tuple([state, graph.allocate('object', { parameters: [action], result: graph.node() })]);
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
