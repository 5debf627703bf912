// What the verdicts ask of the flow graph. All spans are in the scripts as they were before the run.
import { groupBy } from '../support/group-by.js';
import { NO_INFLOW } from '../verdict/facts.js';
import type { Inflow, Question } from '../verdict/facts.js';
import { FALSY, NULL } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import { FOREIGN, MISTYPED, shownIn, uncheckedIn, unknownIn } from './abstract-value.js';
import type { AbstractValue } from './abstract-value.js';
import { importedConstant } from './constants.js';
import { FlowGraph, NONE } from './graph.js';
import type { GraphScript } from './graph.js';
import { Linker } from './objects/linker.js';
import { isUnknownObject } from './objects/points-to.js';
import { ANY_KEY, EdgeKind, isDirectEdge } from './summary.js';
import type { NodeId } from './summary.js';
import { originOf } from './values/origins.js';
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
  private readonly indexes: ReadonlyMap<string, number>;
  private lookingAtNull?: Uint8Array;
  /** By key, the scripts that read it. */
  private readers?: Map<string, number[]>;

  /** The solver takes one call at a time, and small projects are migrated side by side. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(scripts: readonly GraphScript[]) {
    this.graph = new FlowGraph(scripts);
    this.linker = new Linker(this.graph);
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
    const nodes = this.nodesAt(questions).map((start, index) =>
      start === undefined
        ? undefined
        : (questions[index]?.path ?? []).reduce((base, key) => this.linker.read(base, key ?? ANY_KEY), start),
    );
    this.linker.pointsTo.settle();
    await this.solver.solve(nodes.filter((node) => node !== undefined));
    return nodes.map((node) => (node === undefined ? NOTHING_KNOWN : this.inflowAt(node)));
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

  private markInspected(): Uint8Array {
    const { graph, linker } = this;
    const marks = new Uint8Array(graph.entering.length);
    const pending = graph.scripts
      .flatMap(({ summary }, index) =>
        summary.tellsNull.map((node) => node + (graph.firstNodes[index] as NodeId)),
      )
      .concat(linker.leaving);
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (marks[node]) continue;
      marks[node] = 1;
      for (const edge of graph.edgesInto(node)) {
        const kind = graph.kindOf(edge);
        const cause = graph.causes.at(edge);
        const carriesNull = (isDirectEdge(kind) || kind === EdgeKind.ByName) && graph.passes.at(edge) & NULL;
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
