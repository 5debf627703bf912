// What the models of well-known functions and methods share. Each says what a call does in loads, stores and calls.
import type { ValueSet } from '../../verdict/values.js';
import { suspected } from '../abstract-value.js';
import { ANY_KEY, ELEMENT, RECEIVER } from '../summary.js';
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
  /** The first argument as it is written, or the text that it is a constant for. */
  code: string;
}

/** Gives the result's node, if the arguments can come back in it. */
export type CallModel = (call: LibraryCall) => NodeId | void;

export const table = (rows: [names: string, model: CallModel][]): ReadonlyMap<string, CallModel> =>
  new Map(
    rows.flatMap(([names, model]) => names.split(' ').map((name): [string, CallModel] => [name, model])),
  );

export const giving =
  (values: ValueSet): CallModel =>
  ({ graph }) =>
    graph.node(suspected(values));

export function readPath({ graph, first, texts }: LibraryCall): NodeId | void {
  const keys = texts[1]?.match(/[^.[\]]+/g);
  if (keys) return keys.reduce((base, key) => graph.load(base, /^\d+$/.test(key) ? ANY_KEY : key), first);
}

const SERIALISED_DEPTH = 5;

/** `JSON.stringify` drops a key that is undefined, and keeps one that is null. */
export function serialise({ graph, first }: Pick<LibraryCall, 'graph' | 'first'>): void {
  graph.tellsNull(first);
  for (let depth = 0, level = first; depth < SERIALISED_DEPTH; depth++)
    graph.tellsNull((level = graph.load(level, ANY_KEY, true)));
}

export const giveReceiver = ({ graph, receiver, first }: LibraryCall): void =>
  graph.store(receiver, RECEIVER, first);

export function apply(call: LibraryCall): NodeId {
  const { graph, receiver, values } = call;
  giveReceiver(call);
  return graph.call(
    receiver,
    values.slice(1).map((list) => graph.load(list, ELEMENT)),
    true,
    0,
  );
}
