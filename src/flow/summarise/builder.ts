import { ANYTHING, OTHER, UNDEFINED } from '../../verdict/values.js';
import type { ValueSet } from '../../verdict/values.js';
import { unchecked, UNKNOWN_VALUE } from '../abstract-value.js';
import type { AbstractValue } from '../abstract-value.js';
import { ANY_KEY, EdgeKind, ELEMENT, ENTRY, GLOBALS, OWN_KEY, Outside, Role, SETTLED } from '../summary.js';
import type { Allocation, Callable, FlowSummary, NodeId } from '../summary.js';

/** Writes a summary. New nodes are placed at the expression that is being read. */
export class SummaryBuilder {
  readonly summary: FlowSummary<number[]> = {
    roles: [],
    offsets: [],
    entering: [],
    representatives: [],
    edges: [],
    loads: [],
    stores: [],
    calls: [],
    allocations: [],
    inheritances: [],
    imports: [],
    constants: new Map(),
    reexports: [],
    labels: new Map(),
    holes: new Map(),
    patterns: new Map(),
    tellsNull: [],
    rendered: [],
    contents: new Set(),
    outside: new Map(),
    givenNull: [],
    expressions: [],
    suppressed: [],
    hasJsdoc: false,
  };
  offset = 0;

  node(entering: AbstractValue = 0, role: Role = Role.Inner): NodeId {
    const { summary } = this;
    summary.roles.push(role);
    summary.offsets.push(this.offset);
    summary.representatives.push(summary.entering.length);
    return summary.entering.push(entering) - 1;
  }

  enter(node: NodeId, entering: AbstractValue): NodeId {
    this.summary.entering[node] = (this.summary.entering[node] ?? 0) | entering;
    return node;
  }

  /** Lets an unknown value in. */
  hole(kind: string, node: NodeId = this.node(), entering: AbstractValue = UNKNOWN_VALUE): NodeId {
    this.summary.holes.set(node, kind);
    return this.enter(node, entering);
  }

  /** Gives a node a type of its own. */
  typed(node: NodeId, role: Role, offset: number = this.offset): NodeId {
    this.summary.roles[node] = role;
    this.summary.offsets[node] = offset;
    return node;
  }

  flow(from: NodeId, to: NodeId, kind: EdgeKind = EdgeKind.Plain, passes: ValueSet = ANYTHING): NodeId {
    this.summary.edges.push(from, to, kind, passes);
    return to;
  }

  /** Another node with the same objects, and with some of the values. */
  view(of: NodeId, passes: ValueSet = ANYTHING, kind: EdgeKind = EdgeKind.Plain): NodeId {
    const node = this.flow(of, this.node(), kind, passes);
    this.summary.representatives[node] = this.representativeOf(of);
    return node;
  }

  join(inputs: readonly NodeId[]): NodeId {
    const node = this.node();
    for (const input of inputs) this.flow(input, node);
    return node;
  }

  load(base: NodeId, key: string, isNeverByName = false): NodeId {
    const node = this.flow(base, this.node(), EdgeKind.Owner);
    this.summary.loads.push({ node, base, key, isNeverByName });
    return node;
  }

  store(base: NodeId, key: string, value: NodeId, nameAt?: number, hasFixedKey?: boolean): void {
    this.summary.stores.push({ base, key, value, nameAt, hasFixedKey });
  }

  call(callee: NodeId, values: NodeId[], isModelled = true, spreadAt = values.length): NodeId {
    const node = this.flow(callee, this.node(), EdgeKind.Owner);
    this.summary.calls.push({ node, callee, values, spreadAt, isModelled });
    return node;
  }

  allocate(kind: Allocation['kind'], callable?: Callable, node: NodeId = this.node()): NodeId {
    this.summary.allocations.push({ node, kind, callable });
    return node;
  }

  /** A new array, map, set or promise. */
  collection(contents: readonly NodeId[], key: string = ELEMENT): NodeId {
    const node = this.allocate('collection');
    for (const value of contents) this.store(node, key, value);
    return node;
  }

  tuple(values: readonly NodeId[]): NodeId {
    const node = this.allocate('collection');
    values.forEach((value, index) => this.store(node, String(index), value));
    return node;
  }

  /** What iterating over it gives. */
  iterated(all: NodeId): NodeId {
    return this.join([this.load(all, ELEMENT), this.load(all, ENTRY, true)]);
  }

  awaited(value: NodeId): NodeId {
    return this.join([value, this.load(value, SETTLED, true)]);
  }

  promise(value: NodeId): NodeId {
    return this.collection([this.awaited(value)], SETTLED);
  }

  inherit(heir: NodeId, parent: NodeId): void {
    this.summary.inheritances.push({ heir, parent });
  }

  /**
   * A spread, a merge or a copy loop. A hole in the source stays with the target.
   * @param overrides The target has properties already, over which an optional one can put undefined.
   */
  copy(target: NodeId, source: NodeId, overrides = true): void {
    this.inherit(target, source);
    this.flow(source, this.representativeOf(target), EdgeKind.Owner, OTHER);
    const value = this.flow(source, this.node(overrides ? unchecked(UNDEFINED) : 0), EdgeKind.Owner);
    this.store(target, ANY_KEY, value);
    if (this.representativeOf(target) !== GLOBALS) this.store(target, OWN_KEY, value);
  }

  /** With no specifier, it is anything from outside. */
  imported(specifier: string = ''): NodeId {
    const node = this.node();
    this.summary.imports.push({ node, specifier });
    return /^(node:)?process$/.test(specifier) ? this.fromOutside(node, Outside.Process) : node;
  }

  fromOutside(node: NodeId, kind: Outside): NodeId {
    this.summary.outside.set(node, kind);
    return node;
  }

  /** Notes that the code can tell null from undefined here. */
  tellsNull(node: NodeId): NodeId {
    this.summary.tellsNull.push(node);
    return node;
  }

  representativeOf(node: NodeId): NodeId {
    return this.summary.representatives[node] ?? node;
  }
}
