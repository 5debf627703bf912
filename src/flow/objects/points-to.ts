// Which objects and functions each node can hold: an inclusion-based analysis, solved with a work list.
import { IntList, IntLists } from '../../support/int-list.js';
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

/** Is told of each object, with whatever it was registered for. One function serves many, where closures would be millions. */
export type Watcher<Subject> = (object: ObjectId, subject: Subject) => unknown;

export class PointsTo {
  /** With the graph's own node numbers. */
  readonly allocations: Omit<Allocation, 'node'>[] = [OUTSIDE, LOST, LIBRARY].map(() => ({ kind: 'object' }));
  /** By holder: the objects that others have been told about, those that they have not, and how many there are of both. */
  private readonly told = new IntLists();
  private readonly untold = new IntLists();
  private readonly counts = new IntList();
  private readonly followers = new IntLists();
  private readonly watches = new IntLists();
  /** By watch. */
  private readonly watchers: Watcher<never>[] = [];
  private readonly subjects: unknown[] = [];
  private pending: NodeId[] = [];
  private readonly deferred: (() => unknown)[] = [];

  constructor(readonly graph: FlowGraph) {}

  allocate(node: NodeId, kind: Allocation['kind'], callable?: Callable): ObjectId {
    const object = this.allocations.push({ kind, callable }) - 1;
    this.put(node, object);
    return object;
  }

  put(node: NodeId, object: ObjectId): void {
    const { told, untold } = this;
    const holder = this.graph.holderOf(node);
    const count = this.counts.at(holder);
    if (count >= MAX_OBJECTS || told.has(holder, object) || untold.has(holder, object)) return;
    this.pending.push(holder);
    this.counts.set(holder, count + 1);
    if (count + 1 < MAX_OBJECTS) return untold.add(holder, object);
    untold.clear(holder);
    for (const standIn of [OUTSIDE, LOST]) if (!told.has(holder, standIn)) untold.add(holder, standIn);
  }

  /** The objects of one node are the other's too. */
  connect(from: NodeId, to: NodeId): void {
    const [source, target] = [this.graph.holderOf(from), this.graph.holderOf(to)];
    if (source === target) return;
    this.followers.add(source, target);
    this.told.forEach(source, (object) => this.put(target, object));
  }

  /** Lets both objects and values pass. */
  flow(from: NodeId, to: NodeId, kind: EdgeKind = EdgeKind.Plain, cause: NodeId = NONE): void {
    this.graph.addEdge(from, to, kind, ANYTHING, cause);
    this.connect(from, to);
  }

  /** Calls back once for each object that the node holds or comes to hold. */
  watch<Subject = undefined>(node: NodeId, watcher: Watcher<Subject>, subject?: Subject): void {
    const holder = this.graph.holderOf(node);
    this.subjects.push(subject);
    this.watches.add(holder, this.watchers.push(watcher) - 1);
    this.told.forEach(holder, (object) => watcher(object, subject as Subject));
  }

  /** The same once all else has settled, by when most nodes that will be crowded are. Those then bring no strangers together. */
  watchUnlessCrowded<Subject = undefined>(node: NodeId, watcher: Watcher<Subject>, subject?: Subject): void {
    this.watch(node, (object) => {
      const tell = (): unknown => watcher(object, subject as Subject);
      return isStandIn(object) ? tell() : this.deferred.push(() => this.isCrowded(node) || tell());
    });
  }

  /** Once all has settled. */
  objectsAt(node: NodeId): readonly ObjectId[] {
    return this.told.of(this.graph.holderOf(node));
  }

  isEmpty(node: NodeId): boolean {
    return this.counts.at(this.graph.holderOf(node)) === 0;
  }

  isCrowded(node: NodeId): boolean {
    return this.counts.at(this.graph.holderOf(node)) >= MAX_OBJECTS;
  }

  settle(): void {
    this.tellAll();
    while (this.deferred.length > 0) {
      for (const work of this.deferred.splice(0)) work();
      this.tellAll();
    }
  }

  /** Round by round, so that a node has the objects of all its near sources before it hands any on. */
  private tellAll(): void {
    while (this.pending.length > 0) {
      const round = this.pending;
      this.pending = [];
      for (const holder of round) {
        const objects = this.untold.of(holder);
        this.untold.clear(holder);
        for (const object of objects) this.tell(holder, object);
      }
    }
  }

  private tell(holder: NodeId, object: ObjectId): void {
    if (this.told.has(holder, object)) return;
    this.told.add(holder, object);
    this.followers.forEach(holder, (follower) => this.put(follower, object));
    this.watches.forEach(holder, (watch) => this.watchers[watch]?.(object, this.subjects[watch] as never));
  }
}
