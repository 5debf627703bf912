// Which objects and functions each node can hold: an inclusion-based analysis, solved with a work list.
import { ANYTHING } from '../../verdict/values.js';
import { NONE } from '../graph.js';
import type { FlowGraph } from '../graph.js';
import { EdgeKind } from '../summary.js';
import type { Allocation, Callable, NodeId } from '../summary.js';

/** The place in the code where the object is made. */
export type ObjectId = number;
/** Any object that the project is not seen to make. */
export const OUTSIDE: ObjectId = 0;

/** Any of the project's objects that a crowded node has turned away. */
export const LOST: ObjectId = 1;
/** A package or a built-in global, or a property of one. No name of the project's says anything about it. */
export const LIBRARY: ObjectId = 2;
export const isStandIn = (object: ObjectId): boolean => object <= LIBRARY;

/**
 * A node with this many objects is crowded, as the parameter of a helper that serves the whole project is.
 * It takes no more and hands on none, which keeps the work in step with the project, and strangers apart.
 */
const MAX_OBJECTS = 10;

/** What is known of a node that is, or is about to be, in use. */
interface Holder {
  objects: ObjectId[];
  /** How many of them the others have been told about. */
  told: number;
  isCrowded: boolean;
  followers: Holder[] | undefined;
  watchers: ((object: ObjectId) => void)[] | undefined;
}

const NOBODY: never[] = [];

export class PointsTo {
  /** With the graph's own node numbers. */
  readonly allocations: Omit<Allocation, 'node'>[] = [OUTSIDE, LOST, LIBRARY].map(() => ({ kind: 'object' }));
  private readonly holders: (Holder | undefined)[];
  private readonly pending: Holder[] = [];
  private readonly deferred: (() => unknown)[] = [];

  constructor(readonly graph: FlowGraph) {
    this.holders = graph.holders.map(() => undefined);
  }

  allocate(node: NodeId, kind: Allocation['kind'], callable?: Callable): ObjectId {
    const object = this.allocations.push({ kind, callable }) - 1;
    this.put(node, object);
    return object;
  }

  put(node: NodeId, object: ObjectId): void {
    this.add(this.holderOf(node), object);
  }

  /** The objects of one node are the other's too. */
  connect(from: NodeId, to: NodeId): void {
    const [source, target] = [this.holderOf(from), this.holderOf(to)];
    if (source === target) return;
    if (source.followers) source.followers.push(target);
    else source.followers = [target];
    for (let index = 0; index < source.told; index++) this.add(target, source.objects[index] as ObjectId);
  }

  /** Lets both objects and values pass. */
  flow(from: NodeId, to: NodeId, kind: EdgeKind = EdgeKind.Plain, cause: NodeId = NONE): void {
    this.graph.addEdge(from, to, kind, ANYTHING, cause);
    this.connect(from, to);
  }

  /** Calls back once for each object that the node holds or comes to hold. */
  watch(node: NodeId, watcher: (object: ObjectId) => void): void {
    const holder = this.holderOf(node);
    if (holder.watchers) holder.watchers.push(watcher);
    else holder.watchers = [watcher];
    for (let index = 0; index < holder.told; index++) watcher(holder.objects[index] as ObjectId);
  }

  /** The same once all else has settled, by when most nodes that will be crowded are. Those then bring no strangers together. */
  watchUnlessCrowded(node: NodeId, watcher: (object: ObjectId) => void): void {
    this.watch(node, (object) =>
      isStandIn(object) ? watcher(object) : this.deferred.push(() => this.isCrowded(node) || watcher(object)),
    );
  }

  objectsAt(node: NodeId): readonly ObjectId[] {
    return this.holders[this.graph.holderOf(node)]?.objects ?? [];
  }

  isCrowded(node: NodeId): boolean {
    return this.holders[this.graph.holderOf(node)]?.isCrowded === true;
  }

  settle(): void {
    this.tellAll();
    while (this.deferred.length > 0) {
      for (const work of this.deferred.splice(0)) work();
      this.tellAll();
    }
  }

  private tellAll(): void {
    // The list grows while it is read.
    for (const holder of this.pending) {
      while (holder.told < holder.objects.length) {
        const object = holder.objects[holder.told++] as ObjectId;
        const { followers = NOBODY, watchers = NOBODY } = holder;
        for (const follower of followers) this.add(follower, object);
        // A watcher that is added meanwhile has been told already.
        for (let index = 0, count = watchers.length; index < count; index++) watchers[index]?.(object);
      }
    }
    this.pending.length = 0;
  }

  private add(holder: Holder, object: ObjectId): void {
    const { objects } = holder;
    if (holder.isCrowded || objects.includes(object)) return;
    if (objects.length === holder.told) this.pending.push(holder);
    // Most hold one, and an array that has grown has room for 17.
    if (objects === NOBODY) return void (holder.objects = [object]);
    objects.push(object);
    if (objects.length < MAX_OBJECTS) return;
    holder.isCrowded = true;
    objects.length = holder.told;
    for (const standIn of [OUTSIDE, LOST]) if (!objects.includes(standIn)) objects.push(standIn);
  }

  private holderOf(node: NodeId): Holder {
    const index = this.graph.holderOf(node);
    while (this.holders.length <= index) this.holders.push(undefined);
    return (this.holders[index] ??= {
      objects: NOBODY,
      told: 0,
      isCrowded: false,
      followers: undefined,
      watchers: undefined,
    });
  }
}
