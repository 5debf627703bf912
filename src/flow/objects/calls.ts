// From calls to the functions that they can reach.
import { ANYTHING, FALSE, FALSY_PRIMITIVE, OTHER } from '../../verdict/values.js';
import { checkedIn, UNKNOWN_VALUE } from '../abstract-value.js';
import { NONE } from '../graph.js';
import type { FlowGraph } from '../graph.js';
import { ANY_KEY, EdgeKind, ELEMENT } from '../summary.js';
import type { Callable, Invocation, NodeId } from '../summary.js';
import type { Access, FieldBasedFlow } from './field-based.js';
import { isUnknownObject, LOST, OUTSIDE } from './points-to.js';
import type { ObjectId, PointsTo } from './points-to.js';
import type { Properties } from './properties.js';

export class Calls {
  private readonly commonMethods = new Map<string, Callable>();
  /** The object literals, by the node that makes each. */
  readonly literals = new Map<NodeId, ObjectId>();
  private readonly merged = new Map<NodeId, ObjectId>();
  private readonly graph: FlowGraph;

  constructor(
    private readonly pointsTo: PointsTo,
    private readonly properties: Properties,
    private readonly fieldBased: FieldBasedFlow,
    private readonly read: (base: NodeId, key: string) => NodeId,
  ) {
    this.graph = pointsTo.graph;
  }

  link(call: Invocation): void {
    let isUnknown = call.isModelled;
    this.pointsTo.watch(call.callee, (object) => {
      const callable = this.pointsTo.allocations[object]?.callable;
      if (callable) {
        this.enter(call, callable, EdgeKind.Plain, call.callee);
      } else if (isUnknownObject(object) && !isUnknown) {
        isUnknown = true;
        this.callUnknown(call);
      }
    });
  }

  /** Guess: `unknown.save(x)` may call any method named `save`. */
  linkByName(call: Invocation, read: Access): void {
    const name = this.fieldBased.nameOf(read);
    const arity = call.values.length;
    let method = this.commonMethods.get(`${name} ${arity}`);
    if (!method) {
      const result = this.graph.addNode();
      const parameters = call.values.map(() => this.graph.addNode());
      this.commonMethods.set(`${name} ${arity}`, (method = { parameters, result }));
      const inner: Invocation = {
        node: result,
        callee: NONE,
        values: parameters,
        spreadAt: arity,
        isModelled: true,
      };
      for (const { node } of this.fieldBased.writesOf(name))
        this.forFunctionsAt(node, (callable) => this.enter(inner, callable, EdgeKind.Plain, node));
    }
    this.enter(call, method, EdgeKind.CommonName, NONE);
  }

  /** A function that is lost on its way to a call, as in `register(f)` past widening, can be given anything. */
  giveUpLost(calls: readonly Invocation[]): void {
    const { graph, pointsTo } = this;
    const isLost = (node: NodeId): boolean => pointsTo.objectsAt(node).includes(LOST);
    const nodes = new Set<NodeId>();
    for (const { node, callee } of calls) {
      if (!isLost(callee)) continue;
      graph.enter(node, UNKNOWN_VALUE);
      nodes.add(callee);
    }
    for (const node of nodes) {
      for (const source of graph
        .edgesInto(node)
        .filter((edge) => graph.kindOf(edge) !== EdgeKind.Owner)
        .map((edge) => graph.sourceOf(edge))) {
        if (isLost(source)) nodes.add(source);
        if (!pointsTo.isWidened(node)) continue;
        for (const object of pointsTo.objectsAt(source))
          for (const parameter of slotsOf(pointsTo.allocations[object]?.callable))
            graph.enter(parameter, UNKNOWN_VALUE);
      }
    }
  }

  private enter(
    { node, values, spreadAt }: Invocation,
    { parameters, rest, result, handsBack }: Callable,
    kind: EdgeKind,
    cause: NodeId,
  ): void {
    const { pointsTo } = this;
    values.forEach((value, index) => {
      const last = index < spreadAt ? Math.min(index + 1, parameters.length) : parameters.length;
      for (let position = Math.min(index, spreadAt); position < last; position++)
        this.pass(value, parameters[position] as NodeId, kind, cause);
      if (rest && (index >= rest.from || index >= spreadAt)) this.pass(value, rest.node, kind, cause);
    });
    if (!handsBack || spreadAt < values.length) return pointsTo.flow(result, node, kind, cause);
    pointsTo.flow(handsBack.otherResults, node, kind, cause);
    this.graph.enter(node, UNKNOWN_VALUE);
    for (const { position, passes } of handsBack.arguments) {
      const value = values[position];
      if (value === undefined) continue;
      this.graph.addEdge(value, node, EdgeKind.Hole, passes);
      // What the function stores in a literal is stored in the object that stands for it at the parameter.
      if (passes & OTHER)
        pointsTo.connect(this.literals.has(value) ? (parameters[position] as NodeId) : value, node);
    }
  }

  /** The literals in `open({ a })` and `open({ b })` count as one object, so that the parameter is not widened. */
  private pass(value: NodeId, parameter: NodeId, kind: EdgeKind, cause: NodeId): void {
    const { pointsTo, graph } = this;
    const literal = this.literals.get(value);
    if (literal === undefined || kind === EdgeKind.CommonName)
      return pointsTo.flow(value, parameter, kind, cause);
    const merged = this.merged.get(parameter) ?? pointsTo.allocate(parameter, 'merged');
    this.merged.set(parameter, merged);
    this.properties.inherit(merged, literal);
    graph.addEdge(value, parameter, kind, ANYTHING, cause);
    // `open({ ...rest })` may bring unknown objects.
    pointsTo.watch(value, (object) => isUnknownObject(object) && pointsTo.put(parameter, object));
  }

  private forFunctionsAt(node: NodeId, visit: (callable: Callable) => void): void {
    this.pointsTo.watch(node, (object) => {
      const callable = this.pointsTo.allocations[object]?.callable;
      if (callable) visit(callable);
    });
  }

  /** Guess: `unknown(x, (y) => …)` may hand `x` back, or call back with it. */
  private callUnknown({ node, values }: Invocation): void {
    const { graph, pointsTo } = this;
    const [first] = values;
    pointsTo.put(node, OUTSIDE);
    if (first === undefined) return;
    // `find(name)` seldom gives the name. A flag, or a falsy value that is written out, is likely a first state.
    const isWritten =
      checkedIn(graph.entering.at(first)) & FALSY_PRIMITIVE && graph.lastEdges.at(first) === NONE;
    graph.addEdge(first, node, EdgeKind.HandedBack, isWritten ? FALSY_PRIMITIVE : FALSE);
    pointsTo.connect(first, node);
    if (isWritten)
      graph.addEdge(first, this.properties.slot(pointsTo.allocate(node, 'collection'), '0'), EdgeKind.Plain);
    // `first(rows)` and `values(table)` give what their argument holds.
    pointsTo.watchUnlessWidened(first, (object) => {
      const { kind, callable } = pointsTo.allocations[object] ?? {};
      if (isUnknownObject(object) || callable || kind === 'instance') return;
      const contents = this.properties.value(object, ANY_KEY);
      graph.addEdge(contents, node, EdgeKind.Held, ANYTHING, first);
      if (kind === 'collection') pointsTo.connect(contents, node);
    });
    values.forEach((value, index) => {
      graph.addEdge(value, node, EdgeKind.Generic);
      this.forFunctionsAt(value, (callback) => {
        // Guess: in `pick(list, f)`, `f` is more often a test than a source of the result.
        if (index === 0) graph.addEdge(callback.result, node, EdgeKind.HandedBack, FALSE, value);
        graph.addEdge(callback.result, node, EdgeKind.Generic, ANYTHING, value);
        const [parameter] = callback.parameters;
        if (index > 0 && parameter !== undefined)
          pointsTo.flow(this.read(first, ELEMENT), parameter, EdgeKind.Plain, value);
      });
    });
  }
}

export const slotsOf = (callable: Callable | undefined): NodeId[] =>
  callable?.rest ? [...callable.parameters, callable.rest.node] : (callable?.parameters ?? []);
