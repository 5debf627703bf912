// Parsed text and environment variables hold what they were sent, whatever type they are given.
// This follows them forwards from their sources, along the edges that are no guesses.
import { addTo } from '../support/group-by.js';
import { IntList, IntLists } from '../support/int-list.js';
import { EMPTY, FALSE, NULL, OTHER, UNDEFINED, ZERO } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import { NONE } from './graph.js';
import type { CallStack, EdgeId, FlowGraph } from './graph.js';
import type { Access } from './objects/field-based.js';
import { EdgeKind, isDirectEdge, Outside, RECEIVER, Role, SETTLED } from './summary.js';
import type { NodeId } from './summary.js';

export const PARSED_VALUES = NULL | FALSE | ZERO | EMPTY;

/** Outside data at a node. */
export interface Arrival {
  node: NodeId;
  kind: Outside;
  /** With `OTHER` for as long as it may be an object. */
  values: ValueSet;
  calls?: CallStack;
  /** It has passed a widened node. A second one would take it to nearly every object of the project. */
  isWidened?: boolean;
  from?: Arrival;
}

const valuesOf = (kind: Outside): ValueSet =>
  kind === Outside.Parsed ? PARSED_VALUES | OTHER : kind === Outside.Variable ? UNDEFINED | EMPTY : OTHER;

/** What a read of the key gives, if that comes from outside too. Without a key, it is a call. */
function afterStep(owner: Outside, key: string | undefined): Outside | undefined {
  switch (owner) {
    case Outside.Json:
      return key === 'parse' ? Outside.Parser : undefined;
    case Outside.Parser:
      return key === undefined ? Outside.Parsed : undefined;
    case Outside.Parsed:
      return key === undefined || ['length', 'prototype', SETTLED, RECEIVER].includes(key)
        ? undefined
        : owner;
    case Outside.Process:
      return key === 'env' ? Outside.Environment : key === 'default' ? owner : undefined;
    case Outside.Environment:
      // Vite makes booleans of these three.
      return key === undefined || /^(DEV|PROD|SSR)$/.test(key) ? undefined : Outside.Variable;
    default:
      return undefined;
  }
}

export class OutsideData {
  private readonly arrivals = new Map<NodeId, Arrival[]>();
  private readonly keys: ReadonlyMap<NodeId, string>;
  private readonly edgesFrom = new IntLists();
  private readonly targets = new IntList();

  constructor(
    private readonly graph: FlowGraph,
    reads: readonly Access[],
  ) {
    const pending = graph.scripts.flatMap(({ summary }, index) =>
      Array.from(summary.outside, ([local, kind]): Arrival => {
        return { node: local + (graph.firstNodes[index] as NodeId), kind, values: valuesOf(kind) };
      }),
    );
    this.keys = new Map(pending.length > 0 ? reads.map(({ node, key }) => [node, key]) : []);
    if (pending.length > 0) this.listEdges();
    for (const arrival of pending) {
      const { node, kind, values, calls } = arrival;
      const covers = (earlier: Arrival): boolean =>
        earlier.kind === kind &&
        !(values & ~earlier.values) &&
        (!earlier.calls || earlier.calls.callee === calls?.callee);
      if (this.at(node).some(covers)) continue;
      addTo(this.arrivals, node, arrival);
      for (const edge of this.edgesFrom.of(node)) {
        const next = this.along(edge, arrival);
        if (next?.values) pending.push(next);
      }
    }
  }

  at(node: NodeId): readonly Arrival[] {
    return this.arrivals.get(node) ?? [];
  }

  private listEdges(): void {
    const { graph } = this;
    for (let node = 0; node < graph.entering.length; node++) {
      for (const edge of graph.edgesInto(node)) {
        const kind = graph.kindOf(edge);
        if (!isDirectEdge(kind) && kind !== EdgeKind.Owner && kind !== EdgeKind.Widened) continue;
        this.edgesFrom.add(graph.sourceOf(edge), edge);
        this.targets.set(edge, node);
      }
    }
  }

  private along(edge: EdgeId, from: Arrival): Arrival | undefined {
    const { graph } = this;
    const node = this.targets.at(edge);
    const passes = graph.passes.at(edge);
    const role = graph.roleOf(node);
    // The edge of `{ ...parsed }` lets only the object pass.
    if (graph.kindOf(edge) === EdgeKind.Owner && passes !== OTHER) {
      const isMethod = role === Role.Callee && from.kind !== Outside.Json;
      const kind = from.values & OTHER && !isMethod ? afterStep(from.kind, this.keys.get(node)) : undefined;
      return kind === undefined ? undefined : { ...from, node, kind, values: valuesOf(kind), from };
    }
    const next = { ...from, node, values: from.values & passes, from };
    if (graph.kindOf(edge) === EdgeKind.Widened)
      return from.isWidened
        ? undefined
        : { ...next, values: next.values & ~OTHER, calls: undefined, isWidened: true };
    const callee = graph.causes.at(edge);
    // What is stored in an object can be read during any later call.
    if (!graph.scriptOf(node)) return { ...next, calls: undefined };
    if (callee === NONE || this.keys.has(node)) return next;
    // Guess: what one `Box<T>` is given comes out of all, since the instances of a class are not told apart.
    if (graph.scriptOf(node)?.summary.contents.has(graph.localOf(node))) return undefined;
    if (role === Role.Parameter) return { ...next, calls: { callee, outer: from.calls } };
    // A helper such as `clone` gives parsed data back to the call that gave it some, and to no other.
    return !from.calls || from.calls.callee === callee ? { ...next, calls: from.calls?.outer } : undefined;
  }
}
