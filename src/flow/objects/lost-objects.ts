// A widened node hands on no objects, and so the linker adds no edges for them. A known value must still get through:
// `row({ onSelect: false })` counts however many other callers `row` has. These edges are added once all else has settled.
import { addTo } from '../../support/group-by.js';
import { Limit } from '../../support/measures.js';
import { OTHER } from '../../verdict/values.js';
import { NONE } from '../graph.js';
import type { CallStack, EdgeId, FlowGraph } from '../graph.js';
import { EdgeKind, isDirectEdge, Role } from '../summary.js';
import type { Invocation, NodeId } from '../summary.js';
import type { Access } from './field-based.js';
import { isUnknownObject } from './points-to.js';
import type { ObjectId, PointsTo } from './points-to.js';
import { isElementKey } from './properties.js';
import type { Properties } from './properties.js';

/** All that is done with the objects of one node. */
interface Uses {
  reads: Access[];
  writes: Access[];
  calls: Invocation[];
}

/** A helper that is given every array of the project would hand on every object. */
const MAX_COLLECTIONS = new Limit(100, 'lost arrays whose elements are searched for objects');

/** The nearest come first. What lies further off stays a doubt. */
const MAX_SEARCHED = new Limit(1000, 'places that are searched for lost objects');

/** A place that the search for a node's objects has come to. */
interface Step {
  node: NodeId;
  calls?: CallStack;
  crossed?: 'results' | 'elements';
}

export class LostObjects {
  private readonly graph: FlowGraph;
  /** By node, the read of lost objects that gives it its own. */
  private readonly readsInto = new Map<NodeId, Access>();
  /** By the node of `{ ...a }`, the `a` whose properties it could not take. */
  private readonly lostParents = new Map<NodeId, NodeId[]>();
  private readonly known = new Map<NodeId, readonly ObjectId[]>();

  constructor(
    private readonly pointsTo: PointsTo,
    private readonly properties: Properties,
  ) {
    this.graph = pointsTo.graph;
  }

  loseParents(heirs: NodeId, parents: NodeId): void {
    addTo(this.lostParents, this.graph.representativeOf(heirs), parents);
  }

  link(reads: readonly Access[], writes: readonly Access[], calls: readonly Invocation[]): void {
    const { graph, pointsTo } = this;
    const byNode = new Map<NodeId, Uses>();
    const usesOf = (node: NodeId): Uses | undefined => {
      if (!pointsTo.hasLostObjects(node)) return undefined;
      const representative = graph.representativeOf(node);
      const uses = byNode.get(representative) ?? { reads: [], writes: [], calls: [] };
      byNode.set(representative, uses);
      return uses;
    };
    for (const read of reads) if (usesOf(read.base)?.reads.push(read)) this.readsInto.set(read.node, read);
    for (const write of writes) usesOf(write.base)?.writes.push(write);
    for (const call of calls) usesOf(call.callee)?.calls.push(call);
    const found = Array.from(byNode, ([node, uses]) => ({ objects: this.objectsBehind(node), uses }));
    for (const { objects, uses } of found) {
      this.linkAccesses(objects, uses);
      for (const call of uses.calls) this.linkCall(objects, call);
    }
  }

  /**
   * The objects that a node would hold if there were no limit, by the edges that are no guesses.
   * A helper such as `clone` gives back the objects of the call that the search came through, and of no other.
   */
  private objectsBehind(representative: NodeId): readonly ObjectId[] {
    const { graph, pointsTo } = this;
    const known = this.known.get(representative);
    if (known) return known;
    // For `node = node.next`, which comes back here.
    this.known.set(representative, []);
    const found = new Set<ObjectId>();
    const met = new Map<NodeId, NodeId[]>();
    const pending: Step[] = [{ node: representative }];
    for (const step of pending) {
      const { node, calls } = step;
      if (MAX_SEARCHED.isExceededBy(met.size)) break;
      const callee = calls?.callee ?? NONE;
      if (met.get(node)?.some((other) => other === NONE || other === callee)) continue;
      addTo(met, node, callee);
      const isParameter = graph.roleOf(node) === Role.Parameter;
      if (!pointsTo.hasLostObjects(node) && !(isParameter && calls)) {
        for (const object of pointsTo.objectsAt(node)) if (!isUnknownObject(object)) found.add(object);
        continue;
      }
      // What is made at a parameter stands for the literals of all its callers, which the edges lead to one by one.
      for (const object of isParameter ? [] : pointsTo.madeAt(node)) found.add(object);
      for (const parent of this.lostParents.get(node) ?? []) pending.push({ ...step, node: parent });
      for (const next of this.stepsIntoProperties(step)) pending.push(next);
      for (const edge of graph.edgesInto(node)) {
        const next = this.stepBack(edge, step);
        if (next) pending.push(next);
      }
    }
    const objects = [...found];
    this.known.set(representative, objects);
    return objects;
  }

  /** Where `lost.options` or `lost[i]` gets its objects from. */
  private stepsIntoProperties({ node, calls, crossed }: Step): Step[] {
    const read = this.readsInto.get(node);
    const isElement = read !== undefined && isElementKey(read.key);
    if (!read || (isElement && (calls ?? crossed ?? !this.isParameter(read.base)))) return [];
    const owners = this.objectsBehind(this.graph.representativeOf(read.base));
    if (isElement && MAX_COLLECTIONS.isExceededBy(owners.length)) return [];
    return owners
      .flatMap((owner) => this.properties.slotsFound(owner, read.key))
      .map((slot) => ({ node: slot, crossed: isElement ? 'elements' : crossed }));
  }

  /** Also for the variable that a parameter fills, and its reads. */
  private isParameter(node: NodeId): boolean {
    const { graph } = this;
    const own = graph.representativeOf(node);
    const sources = graph.edgesInto(own).map((edge) => graph.representativeOf(graph.sourceOf(edge)));
    return [own, ...sources].some(
      (one) => graph.roleOf(one) === Role.Parameter && this.pointsTo.isWidened(one),
    );
  }

  private stepBack(edge: EdgeId, { node: target, calls, crossed }: Step): Step | undefined {
    const { graph, pointsTo } = this;
    if (!isDirectEdge(graph.kindOf(edge)) || !(graph.passes.at(edge) & OTHER)) return undefined;
    const node = graph.sourceOf(edge);
    const cause = graph.causes.at(edge);
    const isStored = !graph.scriptOf(target) || !graph.scriptOf(node);
    if (cause === NONE) return { node, crossed, calls: isStored ? undefined : calls };
    if (pointsTo.isWidened(cause)) return undefined;
    if (graph.roleOf(target) === Role.Parameter)
      return !calls || calls.callee === cause ? { node, crossed, calls: calls?.outer } : undefined;
    // Widened results and widened elements together lead to nearly every object, in time that grows with the square of the project.
    const crossing = pointsTo.isWidened(node) ? (isStored ? 'elements' : 'results') : crossed;
    if (crossed && crossing !== crossed) return undefined;
    return { node, crossed: crossing, calls: isStored ? undefined : { callee: cause, outer: calls } };
  }

  private linkAccesses(objects: readonly ObjectId[], { reads, writes }: Uses): void {
    const { graph, properties } = this;
    const slotsUnder = (key: string): NodeId[] =>
      objects.flatMap((object) => properties.slotsFound(object, key));
    const gatherers = new Map<string, NodeId>();
    for (const { key, node } of reads) {
      let gatherer = gatherers.get(key);
      if (gatherer === undefined) {
        gatherers.set(key, (gatherer = graph.addNode()));
        for (const slot of slotsUnder(key)) graph.addEdge(slot, gatherer, EdgeKind.Plain);
      }
      graph.addEdge(gatherer, node, EdgeKind.Widened);
    }
    for (const { key, node } of writes) {
      for (const object of objects) {
        const isCollection = this.pointsTo.allocations[object]?.kind === 'collection';
        const takesIt = isElementKey(key) ? isCollection : properties.mentions(object, key);
        if (takesIt) graph.addEdge(node, properties.slot(object, key), EdgeKind.Widened);
      }
    }
  }

  private linkCall(objects: readonly ObjectId[], { node, values }: Invocation): void {
    const { graph, pointsTo } = this;
    for (const object of objects) {
      const { parameters = [], rest, result } = pointsTo.allocations[object]?.callable ?? {};
      if (result === undefined) continue;
      graph.addEdge(result, node, EdgeKind.Widened);
      values.forEach((value, index) => {
        const parameter = parameters[index] ?? rest?.node;
        if (parameter !== undefined) graph.addEdge(value, parameter, EdgeKind.Widened);
      });
    }
  }
}
