// Which objects and functions each node can hold: an inclusion-based analysis, solved with a work list.
import { IntList, IntLists } from '../../support/int-list.js';
import { Limit } from '../../support/measures.js';
import { ANYTHING } from '../../verdict/values.js';
import { NONE } from '../graph.js';
import type { FlowGraph } from '../graph.js';
import { EdgeKind } from '../summary.js';
import type { Allocation, Callable, NodeId } from '../summary.js';

/** The place in the code where the object is made. */
export type ObjectId = number;
/** Any object that the project is not seen to make. */
export const OUTSIDE: ObjectId = 0;

/** Any of the project's objects that a widened node has turned away. */
export const LOST: ObjectId = 1;
/** A package or a built-in global, or a property of one. No name of the project's says anything about it. */
export const LIBRARY: ObjectId = 2;
export const isUnknownObject = (object: ObjectId): boolean => object <= LIBRARY;

/**
 * A node with more objects is widened, as the parameter of a helper that serves the whole project is.
 * It takes no more and hands on none, which keeps the work in step with the project, and unrelated objects apart.
 */
const MAX_OBJECTS = new Limit(9, 'objects that are told apart at one place');

/** Is called with each object, with whatever it was registered for. One function serves many, where closures would be millions. */
export type Watcher<Subject> = (object: ObjectId, subject: Subject) => unknown;

export class PointsTo {
  /** With the graph's own node numbers. */
  readonly allocations: Omit<Allocation, 'node'>[] = [OUTSIDE, LOST, LIBRARY].map(() => ({ kind: 'object' }));
  /** By representative: the objects that have been propagated, those that have not, and how many there are of both. */
  private readonly propagated = new IntLists();
  private readonly delta = new IntLists();
  private readonly counts = new IntList();
  private readonly successors = new IntLists();
  /** The objects that are made at a node, which it may lose when it is widened. */
  private readonly made = new IntLists();
  private readonly watches = new IntLists();
  /** By watch. */
  private readonly watchers: Watcher<never>[] = [];
  private readonly subjects: unknown[] = [];
  private pending: NodeId[] = [];
  private readonly deferred: (() => unknown)[] = [];

  constructor(readonly graph: FlowGraph) {}

  allocate(node: NodeId, kind: Allocation['kind'], callable?: Callable): ObjectId {
    const object = this.allocations.push({ kind, callable }) - 1;
    this.made.add(this.graph.representativeOf(node), object);
    this.put(node, object);
    return object;
  }

  put(node: NodeId, object: ObjectId): void {
    const { propagated, delta } = this;
    const representative = this.graph.representativeOf(node);
    const count = this.counts.at(representative);
    if (
      count > MAX_OBJECTS.most ||
      propagated.has(representative, object) ||
      delta.has(representative, object)
    )
      return;
    this.pending.push(representative);
    this.counts.set(representative, count + 1);
    if (!MAX_OBJECTS.isExceededBy(count + 1)) return delta.add(representative, object);
    delta.clear(representative);
    for (const unknown of [OUTSIDE, LOST])
      if (!propagated.has(representative, unknown)) delta.add(representative, unknown);
  }

  /** The objects of one node are the other's too. */
  connect(from: NodeId, to: NodeId): void {
    const source = this.graph.representativeOf(from);
    const target = this.graph.representativeOf(to);
    if (source === target) return;
    this.successors.add(source, target);
    this.propagated.forEach(source, (object) => this.put(target, object));
  }

  madeAt(node: NodeId): ObjectId[] {
    return this.made.of(this.graph.representativeOf(node));
  }

  hasLostObjects(node: NodeId): boolean {
    return this.propagated.has(this.graph.representativeOf(node), LOST);
  }

  /** Lets both objects and values pass. */
  flow(from: NodeId, to: NodeId, kind: EdgeKind = EdgeKind.Plain, cause: NodeId = NONE): void {
    this.graph.addEdge(from, to, kind, ANYTHING, cause);
    this.connect(from, to);
  }

  /** Calls back once for each object that the node holds or comes to hold. */
  watch<Subject = undefined>(node: NodeId, watcher: Watcher<Subject>, subject?: Subject): void {
    const representative = this.graph.representativeOf(node);
    this.subjects.push(subject);
    this.watches.add(representative, this.watchers.push(watcher) - 1);
    this.propagated.forEach(representative, (object) => watcher(object, subject as Subject));
  }

  /** The same once all else has settled, by when most nodes that will be widened are. Those then bring no unrelated objects together. */
  watchUnlessWidened<Subject = undefined>(node: NodeId, watcher: Watcher<Subject>, subject?: Subject): void {
    this.watch(node, (object) => {
      const notify = (): unknown => watcher(object, subject as Subject);
      return isUnknownObject(object) ? notify() : this.deferred.push(() => this.isWidened(node) || notify());
    });
  }

  /** Once all has settled. */
  objectsAt(node: NodeId): readonly ObjectId[] {
    return this.propagated.of(this.graph.representativeOf(node));
  }

  isEmpty(node: NodeId): boolean {
    return this.counts.at(this.graph.representativeOf(node)) === 0;
  }

  isWidened(node: NodeId): boolean {
    return this.counts.at(this.graph.representativeOf(node)) > MAX_OBJECTS.most;
  }

  settle(): void {
    this.propagateAll();
    while (this.deferred.length > 0) {
      for (const work of this.deferred.splice(0)) work();
      this.propagateAll();
    }
  }

  /** Round by round, so that a node has the objects of all its near sources before it hands any on. */
  private propagateAll(): void {
    while (this.pending.length > 0) {
      const round = this.pending;
      this.pending = [];
      for (const representative of round) {
        const objects = this.delta.of(representative);
        this.delta.clear(representative);
        for (const object of objects) this.propagate(representative, object);
      }
    }
  }

  private propagate(representative: NodeId, object: ObjectId): void {
    if (this.propagated.has(representative, object)) return;
    this.propagated.add(representative, object);
    this.successors.forEach(representative, (successor) => this.put(successor, object));
    this.watches.forEach(representative, (watch) =>
      this.watchers[watch]?.(object, this.subjects[watch] as never),
    );
  }
}
