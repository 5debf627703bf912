// The methods of arrays, maps, promises, functions and emitters.
import { ANYTHING, EMPTY, FALSE, FALSY, NAN, TRUTHY, ZERO } from '../../verdict/values.js';
import { suspected, unknown } from '../abstract-value.js';
import { ANY_KEY, ELEMENT, ENTRY, GLOBALS, Outside, SETTLED } from '../summary.js';
import type { NodeId } from '../summary.js';
import type { SummaryBuilder } from './builder.js';
import { apply, giveReceiver, giving, readPath, serialise, table } from './library-calls.js';
import type { CallModel, LibraryCall } from './library-calls.js';

const element = ({ graph, receiver }: LibraryCall): NodeId => graph.load(receiver, ELEMENT);
const entry = ({ graph, receiver }: LibraryCall): NodeId => graph.load(receiver, ENTRY, true);
const keyOfMap = (call: LibraryCall): NodeId => call.graph.load(entry(call), '0', true);
/** Guess: in `all.forEach((item, key) => …)`, `key` is an index. It is only likely, since `all` may be a map. */
function visit(call: LibraryCall, ...keys: NodeId[]): NodeId {
  const {
    graph,
    first,
    receiver,
    values: [, second],
  } = call;
  // lodash and jQuery take the collection first: `_.each(list, f)`.
  if (second !== undefined) graph.call(second, [graph.load(first, ANY_KEY, true)]);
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
const eventOf = ({ code }: LibraryCall): string => `[event ${code}]`;
/** `Boolean`, `(a) => a` and `(a) => !!a` */
const TESTS_PRESENCE = /^(Boolean|\(?(\w+)\)? => (!!|Boolean\()?\2\)?)$/;

/** Guess: by the method's name alone, so any `a.push(x)` stores `x`. One of the project's own by that name is followed as well. */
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
  ['forEach each', (call) => void visit(call, keyOfMap(call))],
  ['next', (call) => call.graph.collection([element(call)], 'value')],
  ['some every', (call) => (visit(call), call.graph.node(suspected(FALSE)))],
  ['findIndex', (call) => (visit(call), call.graph.node(suspected(ZERO)))],
  ['find findLast', (call) => (visit(call), element(call))],
  [
    'filter',
    (call) => {
      visit(call);
      return call.graph.collection([
        call.graph.view(element(call), TESTS_PRESENCE.test(call.code) ? TRUTHY : ANYTHING),
      ]);
    },
  ],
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
          ...(failed === undefined ? [] : [graph.call(failed, [graph.hole('a rejection')])]),
        ]),
      ),
  ],
  [
    'catch',
    ({ graph, receiver, first }) =>
      graph.join([receiver, graph.promise(graph.call(first, [graph.hole('a rejection')]))]),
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
    (call) => call.graph.store(GLOBALS, eventOf(call), call.graph.join(call.values.slice(1, 2))),
  ],
  [
    'emit trigger $emit',
    (call) => void call.graph.call(call.graph.load(GLOBALS, eventOf(call), true), call.values.slice(1)),
  ],
  [
    'setState',
    ({ graph, receiver, first }) =>
      graph.store(receiver, 'state', graph.join([first, graph.call(first, [])])),
  ],
  // `response.json()` reads a body, and `response.json(data)` sends one.
  [
    'json',
    (call) =>
      call.values.length > 0
        ? serialise(call)
        : call.graph.promise(call.graph.fromOutside(call.graph.node(), Outside.Parsed)),
  ],
  ['includes startsWith endsWith test has hasOwnProperty', giving(FALSE)],
  ['indexOf lastIndexOf charCodeAt getTime', giving(ZERO | NAN)],
  ['toString join trim toLowerCase toUpperCase substring substr charAt replace toFixed', giving(EMPTY)],
  ['split match exec delete', () => undefined],
]);
