// What the verdicts ask of the flow graph. All spans are in the scripts as they were before the run.
import { groupBy } from '../support/group-by.js';
import { NO_INFLOW } from '../verdict/facts.js';
import type { Inflow, Origin, Question } from '../verdict/facts.js';
import { FALSY, NULL } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import { FOREIGN, MISTYPED, shownIn, uncheckedIn, unknownIn } from './abstract-value.js';
import type { AbstractValue } from './abstract-value.js';
import { importedConstant } from './constants.js';
import { FlowGraph, NONE } from './graph.js';
import type { GraphScript } from './graph.js';
import { Linker } from './objects/linker.js';
import { isUnknownObject } from './objects/points-to.js';
import { OutsideData, PARSED_VALUES } from './outside-data.js';
import { ANY_KEY, EdgeKind, isDirectEdge, Outside } from './summary.js';
import type { NodeId } from './summary.js';
import { originAlong, originOf } from './values/origins.js';
import { ValueSolver } from './values/solver.js';

/** An expression, or what is read from it along some keys. */
export interface FlowQuestion extends Pick<Question, 'start' | 'end' | 'path'> {
  script: string;
}

const NOTHING_KNOWN: Inflow = { ...NO_INFLOW, unknown: FALSY };

export class Flows {
  private readonly graph: FlowGraph;
  private readonly linker: Linker;
  private readonly solver: ValueSolver;
  private readonly outside: OutsideData;
  private readonly indexes: ReadonlyMap<string, number>;
  private lookingAtNull?: Uint8Array;
  /** By key, the scripts that read it. */
  private readers?: Map<string, number[]>;

  /** The solver takes one call at a time, and small projects are migrated side by side. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(scripts: readonly GraphScript[]) {
    this.graph = new FlowGraph(scripts);
    this.linker = new Linker(this.graph);
    this.outside = new OutsideData(this.graph, this.linker.reads);
    this.solver = new ValueSolver(this.linker);
    this.indexes = new Map(scripts.map(({ path }, index) => [path, index]));
  }

  /** Forwards: what can reach each expression. */
  inflows(questions: readonly FlowQuestion[]): Promise<Inflow[]> {
    const inflows = this.queue.then(() => this.solve(questions));
    this.queue = inflows;
    return inflows;
  }

  private async solve(questions: readonly FlowQuestion[]): Promise<Inflow[]> {
    const starts = this.nodesAt(questions);
    const nodes = starts.map((start, index) =>
      start === undefined
        ? undefined
        : (questions[index]?.path ?? []).reduce((base, key) => this.linker.read(base, key ?? ANY_KEY), start),
    );
    this.linker.pointsTo.settle();
    await this.solver.solve(nodes.filter((node) => node !== undefined));
    return nodes.map((node, index) =>
      node === undefined
        ? NOTHING_KNOWN
        : this.withOutsideData(this.inflowAt(node), starts[index] as NodeId, node),
    );
  }

  /** Backwards: whether each result can get to code that tells null from undefined. */
  areInspected(questions: readonly FlowQuestion[]): boolean[] {
    if (questions.length === 0) return [];
    const marks = (this.lookingAtNull ??= this.markInspected());
    return this.nodesAt(questions).map((node) => node !== undefined && marks[node] === 1);
  }

  /** What an import holds, if it is a constant that is bound to a literal. */
  constantOf(script: string, imported: { specifier: string; name: string }): ValueSet | undefined {
    const scriptAt = (path: string): GraphScript | undefined =>
      this.graph.scripts[this.indexes.get(path) ?? -1];
    return importedConstant(scriptAt(script), imported, scriptAt);
  }

  /** Whether another script reads a property by this name, from whatever object. */
  isReadOutside(script: string, key: string): boolean {
    const own = this.indexes.get(script);
    this.readers ??= groupBy(
      this.graph.scripts.flatMap(({ summary }, index) =>
        Array.from(new Set(summary.loads.map((load) => load.key)), (name) => [name, index] as const),
      ),
    );
    return this.readers.get(key)?.some((index) => index !== own) ?? false;
  }

  private objectsAt(node: NodeId, value: AbstractValue): Inflow['objects'] {
    const { pointsTo } = this.linker;
    const objects = pointsTo.objectsAt(node);
    const kinds = objects
      .filter((object) => !isUnknownObject(object))
      .map((object) => {
        const { kind, callable } = pointsTo.allocations[object] ?? {};
        return callable ? 'function' : kind === 'collection' ? kind : 'object';
      });
    return value & FOREIGN ? [...kinds, 'unknown'] : kinds;
  }

  private inflowAt(node: NodeId): Inflow {
    const { solver } = this;
    const value = solver.cellAt(node).value;
    return {
      shown: shownIn(value),
      unchecked: uncheckedIn(value),
      unknown: unknownIn(value),
      isMistyped: (value & MISTYPED) !== 0,
      objects: this.objectsAt(node, value),
      originOf: (single) => originOf(solver, node, single),
    };
  }

  /** @param start Where the question's path starts. In `_.get(parsed, 'a.b')`, that is not the node itself. */
  private withOutsideData(inflow: Inflow, start: NodeId, node: NodeId): Inflow {
    const arrivals = this.outside
      .at(start)
      .flatMap((arrival) =>
        start === node
          ? arrival
          : arrival.kind === Outside.Parsed
            ? { ...arrival, values: PARSED_VALUES }
            : [],
      );
    const values = arrivals.reduce((set, arrival) => set | arrival.values, 0) & FALSY;
    const originOfArrival = (single: ValueSet): Origin | undefined => {
      const arrival = arrivals.find((other) => other.values & single);
      const way: NodeId[] = [];
      for (let step = arrival; step; step = step.from) way.unshift(step.node);
      const outsideSource = arrival?.kind === Outside.Parsed ? 'parsed text' : 'an environment variable';
      return originAlong(way, this.graph, { isByName: false, isGuess: false, outsideSource });
    };
    return {
      ...inflow,
      shown: inflow.shown | values,
      unchecked: inflow.unchecked | values,
      originOf: (single) => (single & values ? originOfArrival(single) : inflow.originOf?.(single)),
    };
  }

  private markInspected(): Uint8Array {
    const { graph, linker } = this;
    const marks = new Uint8Array(graph.entering.length);
    const pending = graph.scripts
      .flatMap(({ summary, hasOldReact }, index) =>
        summary.tellsNull
          .concat(hasOldReact ? summary.rendered : [])
          .map((node) => node + (graph.firstNodes[index] as NodeId)),
      )
      .concat(linker.leaving);
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (marks[node]) continue;
      marks[node] = 1;
      for (const edge of graph.edgesInto(node)) {
        const kind = graph.kindOf(edge);
        const cause = graph.causes.at(edge);
        const carriesNull =
          (isDirectEdge(kind) || kind === EdgeKind.ByName || kind === EdgeKind.Widened) &&
          graph.passes.at(edge) & NULL;
        if (carriesNull && (cause === NONE || !linker.pointsTo.isWidened(cause)))
          pending.push(graph.sourceOf(edge));
      }
    }
    return marks;
  }

  /** The expression with each span. What an edit has made of `a && a.b`, in a longer run, goes by `a.b`. */
  private nodesAt(questions: readonly FlowQuestion[]): (NodeId | undefined)[] {
    const nodes: (NodeId | undefined)[] = questions.map(() => undefined);
    for (const [script, own] of groupBy(
      questions.map((question, index) => [this.indexes.get(question.script), index]),
    )) {
      const byEnd = groupBy(own.map((index) => [questions[index]?.end, index]));
      const { expressions } = (this.graph.scripts[script] as GraphScript).summary;
      // An outer expression is listed after those inside it.
      for (let at = 0; at < expressions.length; at += 3) {
        for (const index of byEnd.get(expressions[at + 1] as number) ?? [])
          if ((expressions[at] as number) >= (questions[index] as FlowQuestion).start)
            nodes[index] = (this.graph.firstNodes[script] as NodeId) + (expressions[at + 2] as NodeId);
      }
    }
    return nodes;
  }
}
