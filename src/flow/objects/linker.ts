// The first half of solving: follow objects and functions, and so find the edges that no summary could hold.
import { isJavaScript, isPackageName } from '../../support/paths.js';
import { OTHER } from '../../verdict/values.js';
import { UNKNOWN_VALUE } from '../abstract-value.js';
import { NONE } from '../graph.js';
import type { FlowGraph, GraphScript } from '../graph.js';
import { ANY_KEY, EdgeKind, EXPORTS, forEachEdge, GLOBALS, Role } from '../summary.js';
import type { Invocation, NodeId } from '../summary.js';
import { Calls, slotsOf } from './calls.js';
import { linkComputedFalse } from './computed-false.js';
import { linkLibraryArguments } from './library-arguments.js';
import { FieldBasedFlow } from './field-based.js';
import type { Access } from './field-based.js';
import { LostObjects } from './lost-objects.js';
import { isUnknownObject, LIBRARY, LOST, OUTSIDE, PointsTo } from './points-to.js';
import type { ObjectId, Watcher } from './points-to.js';
import { isElementKey, Properties } from './properties.js';

const BUILT_IN_GLOBALS =
  /^(Object|Array|JSON|Math|Promise|Reflect|Number|String|Date|Symbol|console|process|document|navigator|Buffer)$/;

export class Linker {
  readonly pointsTo: PointsTo;
  readonly fieldBased: FieldBasedFlow;
  /** The properties of the objects that are given to libraries. */
  readonly leaving: readonly NodeId[];
  private readonly properties: Properties;
  private readonly calls: Calls;
  private readonly lostObjects: LostObjects;
  readonly reads: Access[] = [];
  private readonly writes: Access[] = [];
  private readonly invocations: Invocation[] = [];
  private readonly callsByCallee = new Map<NodeId, Invocation>();

  constructor(readonly graph: FlowGraph) {
    this.pointsTo = new PointsTo(graph);
    this.properties = new Properties(this.pointsTo);
    this.fieldBased = new FieldBasedFlow(this.pointsTo);
    this.lostObjects = new LostObjects(this.pointsTo, this.properties);
    this.calls = new Calls(this.pointsTo, this.properties, this.fieldBased, (base, key) =>
      this.read(base, key),
    );

    const globals = graph.addNode();
    // As an instance, so that `window[name] = a` casts no doubt on every global.
    this.pointsTo.allocate(globals, 'instance');
    const exportsByPath = new Map(
      graph.scripts.map(({ path }, index) => [path, (graph.firstNodes[index] as NodeId) + EXPORTS]),
    );
    graph.scripts.forEach((script, index) => this.addScript(script, index, globals, exportsByPath));
    this.fieldBased.note(
      this.reads.filter(({ isNeverByName }) => !isNeverByName),
      this.writes,
    );
    this.pointsTo.settle();

    // What nothing in the project fills is filled from outside it: first parameters, then whatever else is read from.
    for (const { callable } of this.pointsTo.allocations)
      for (const parameter of slotsOf(callable))
        if (graph.lastEdges.at(parameter) === NONE) this.pointsTo.put(parameter, OUTSIDE);
    this.pointsTo.settle();
    for (const { base, key, node } of this.reads)
      if (BUILT_IN_GLOBALS.test(key) && graph.localOf(base) === GLOBALS) this.pointsTo.put(node, LIBRARY);
    this.pointsTo.settle();
    for (const { base } of [...this.reads, ...this.writes]) this.fillIfEmpty(base);
    for (const { callee } of this.invocations) this.fillIfEmpty(callee);

    this.leaving = linkLibraryArguments(this.invocations, this.pointsTo, this.properties);
    this.calls.giveUpLost(this.invocations);
    linkComputedFalse(this.writes, this.pointsTo, this.properties);
    this.lostObjects.link(this.reads, this.writes, this.invocations);
  }

  /** A read that the code does not spell out. */
  read(base: NodeId, key: string): NodeId {
    const node = this.graph.addNode();
    this.graph.addEdge(base, node, EdgeKind.Owner);
    const read: Access = { script: NONE, base, key, node, isNeverByName: true };
    this.reads.push(read);
    this.watchBase(read, this.linkRead);
    return node;
  }

  private fillIfEmpty(node: NodeId): void {
    if (!this.pointsTo.isEmpty(node)) return;
    this.pointsTo.put(node, OUTSIDE);
    this.pointsTo.settle();
  }

  private addScript(
    script: GraphScript,
    index: number,
    globals: NodeId,
    exportsByPath: ReadonlyMap<string, NodeId>,
  ): void {
    const { graph, pointsTo } = this;
    const { summary } = script;
    const first = graph.firstNodes[index] as NodeId;
    const shift = (node: NodeId): NodeId => first + node;
    pointsTo.connect(globals, first + GLOBALS);
    for (const { node, kind, callable } of summary.allocations) {
      const rest = callable?.rest && { from: callable.rest.from, node: shift(callable.rest.node) };
      const object = pointsTo.allocate(
        first + node,
        kind,
        callable && {
          ...callable,
          parameters: callable.parameters.map(shift),
          rest,
          result: shift(callable.result),
          handsBack: callable.handsBack && {
            ...callable.handsBack,
            otherResults: shift(callable.handsBack.otherResults),
          },
        },
      );
      if (kind === 'object' && !callable) this.calls.literals.set(first + node, object);
    }
    forEachEdge(summary.edges, (from, to, kind, passes) => {
      if (kind !== EdgeKind.Owner && passes & OTHER) pointsTo.connect(first + from, first + to);
    });
    for (const { node, specifier } of summary.imports) {
      const target = exportsByPath.get(script.resolve(specifier) ?? '');
      if (target === undefined) pointsTo.put(first + node, isPackageName(specifier) ? LIBRARY : OUTSIDE);
      else pointsTo.flow(target, first + node);
    }
    for (const { node, base, key, isNeverByName } of summary.loads) {
      const read: Access = { script: index, base: first + base, key, node: first + node, isNeverByName };
      this.reads.push(read);
      this.watchBase(read, this.linkRead);
    }
    for (const { value, base, key, nameAt, hasFixedKey } of summary.stores) {
      const write: Access = {
        script: index,
        base: first + base,
        key,
        node: first + value,
        nameAt,
        hasFixedKey,
      };
      this.writes.push(write);
      this.watchBase(write, this.linkWrite);
    }
    for (const { node, callee, values, spreadAt, isModelled } of summary.calls) {
      const call = {
        node: first + node,
        callee: first + callee,
        values: values.map(shift),
        spreadAt,
        isModelled,
      };
      this.invocations.push(call);
      if (summary.roles[callee] === Role.Callee) this.callsByCallee.set(call.callee, call);
      this.calls.link(call);
    }
    for (const { heir, parent } of summary.inheritances) this.linkInheritance(first + heir, first + parent);
  }

  private readonly linkRead = (object: ObjectId, read: Access): void => {
    const { pointsTo, fieldBased } = this;
    const { base, key, node, isNeverByName } = read;
    if (object === LIBRARY) return pointsTo.put(node, LIBRARY);
    // `this[name]` could be any field or method, and would bring them all together.
    const isTooWide = key === ANY_KEY && pointsTo.allocations[object]?.kind === 'instance';
    if (object !== LOST && object !== OUTSIDE && !isTooWide)
      return pointsTo.flow(
        this.properties.value(object, key),
        node,
        EdgeKind.Plain,
        isElementKey(key) ? base : NONE,
      );
    pointsTo.put(node, OUTSIDE);
    if (this.graph.roleOf(node) === Role.Part) fieldBased.readInPattern(read);
    const call = this.callsByCallee.get(node);
    if (object !== OUTSIDE) {
      if (isElementKey(key)) this.graph.enter(node, UNKNOWN_VALUE);
      else if (!isNeverByName) fieldBased.readLost(read);
      if (!call) pointsTo.put(node, LOST);
    } else if (!isNeverByName) {
      const isAmbiguous = call !== undefined && !call.isModelled && fieldBased.isAmbiguous(read);
      if (isAmbiguous) this.calls.linkByName(call, read);
      if (!isAmbiguous || isJavaScript(this.graph.scripts[read.script]?.path ?? ''))
        fieldBased.readByName(read);
    }
  };

  private readonly linkWrite = (object: ObjectId, write: Access): void => {
    const { base, key, node } = write;
    if (object === OUTSIDE || object === LIBRARY) this.fieldBased.writeByName(write);
    else if (object !== LOST)
      this.pointsTo.flow(
        node,
        this.properties.slot(object, key),
        EdgeKind.Plain,
        isElementKey(key) ? base : NONE,
      );
  };

  private watchBase(access: Access, watcher: Watcher<Access>): void {
    if (isElementKey(access.key)) this.pointsTo.watchUnlessWidened(access.base, watcher, access);
    else this.pointsTo.watch(access.base, watcher, access);
  }

  private linkInheritance(heirs: NodeId, parents: NodeId): void {
    const { pointsTo } = this;
    pointsTo.watchUnlessWidened(heirs, (heir) =>
      pointsTo.watchUnlessWidened(parents, (parent) => {
        if (isUnknownObject(heir) || (!isUnknownObject(parent) && this.properties.inherit(heir, parent)))
          return;
        // `{ ...unknown }` has its properties. `class A extends Library` is left to the types.
        if (pointsTo.allocations[heir]?.kind === 'instance') return;
        pointsTo.put(heirs, OUTSIDE);
        if (parent === OUTSIDE || parent === LIBRARY) return;
        pointsTo.put(heirs, LOST);
        this.lostObjects.loseParents(heirs, parents);
      }),
    );
  }
}
