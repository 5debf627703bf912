// The summaries of some projects, joined. Nodes and edges are numbers, since there are millions of them.
import type { Compilation } from '../checker/port.js';
import type { SourceFile } from '../files/read.js';
import { IntList } from '../support/int-list.js';
import type { Span } from '../syntax/ast.js';
import type { CallbackParameter } from '../verdict/facts.js';
import { ANYTHING } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import type { AbstractValue } from './abstract-value.js';
import { EdgeKind, forEachEdge, Role } from './summary.js';
import type { FlowSummary, NodeId } from './summary.js';

/** A project's compilers. They come and go, so they are lent for one piece of work, which may be run again if one dies. */
export interface TypeSource {
  withCompilers: <Result>(work: (compilations: readonly Compilation[]) => Promise<Result>) => Promise<Result>;
}

/** A script's part of the graph. */
export interface GraphScript {
  /** The name under which the checker knows it. */
  path: string;
  file: SourceFile;
  summary: FlowSummary;
  /** The project that is asked for its types. */
  owner: TypeSource;
  /** The line of an offset, with its place as a person finds it: `src/list.tsx:12`. */
  lineAt(offset: number): Span & { place: string; code: string };
  /** The path of the script that a specifier names. */
  resolve(specifier: string): string | undefined;
  /** The specifiers that should name a file of the project, and do not. */
  unresolved: readonly string[];
  hasOldReact: boolean;
}

/** The calls that a search has gone into and not yet come back from, the latest first. Each goes by its callee's node. */
export interface CallStack {
  callee: NodeId;
  outer?: CallStack;
}

export type EdgeId = number;
export const NONE = -1;

export class FlowGraph {
  /** For each script, the number that its node 0 has here. */
  readonly firstNodes: NodeId[] = [];
  /** By node. One that the solver adds belongs to no script. */
  readonly scriptIndexes = new IntList();
  readonly entering = new IntList();
  private readonly representatives = new IntList();
  /** The edges into a node are a linked list. */
  readonly lastEdges = new IntList();
  /** By edge. */
  private readonly earlierEdges = new IntList();
  private readonly sources = new IntList();
  private readonly kinds = new IntList();
  readonly passes = new IntList();
  /** The node whose objects gave rise to the edge. */
  readonly causes = new IntList();
  /** For the nodes of the role `Given`, which stand where their callees do. */
  readonly givens = new Map<NodeId, { callee: NodeId; step: CallbackParameter }>();

  constructor(readonly scripts: readonly GraphScript[]) {
    scripts.forEach(({ summary: { entering, representatives, edges } }, index) => {
      const first = this.entering.length;
      this.firstNodes.push(first);
      for (let node = 0; node < entering.length; node++)
        this.addNode(entering[node], first + (representatives[node] as NodeId), index);
      forEachEdge(edges, (from, to, kind, passes) => this.addEdge(first + from, first + to, kind, passes));
    });
  }

  addNode(
    entering: AbstractValue = 0,
    representative: NodeId = this.representatives.length,
    script: number = NONE,
  ): NodeId {
    this.scriptIndexes.add(script);
    this.entering.add(entering);
    this.lastEdges.add(NONE);
    return this.representatives.add(representative);
  }

  addGiven(callee: NodeId, step: CallbackParameter): NodeId {
    const node = this.addNode(0, undefined, this.scriptIndexes.at(callee));
    this.givens.set(node, { callee, step });
    this.addEdge(callee, node, EdgeKind.Owner);
    return node;
  }

  addEdge(from: NodeId, to: NodeId, kind: EdgeKind, passes: ValueSet = ANYTHING, cause: NodeId = NONE): void {
    this.earlierEdges.add(this.lastEdges.at(to));
    this.kinds.add(kind);
    this.passes.add(passes);
    this.causes.add(cause);
    this.lastEdges.set(to, this.sources.add(from));
  }

  enter(node: NodeId, entering: AbstractValue): void {
    this.entering.set(node, this.entering.at(node) | entering);
  }

  edgesInto(node: NodeId): EdgeId[] {
    const edges: EdgeId[] = [];
    for (let edge = this.lastEdges.at(node); edge !== NONE; edge = this.earlierEdges.at(edge))
      edges.push(edge);
    return edges;
  }

  kindOf(edge: EdgeId): EdgeKind {
    return this.kinds.at(edge);
  }

  sourceOf(edge: EdgeId): NodeId {
    return this.sources.at(edge);
  }

  representativeOf(node: NodeId): NodeId {
    return this.representatives.at(node);
  }

  scriptOf(node: NodeId): GraphScript | undefined {
    const index = this.scriptIndexes.at(node);
    return index === NONE ? undefined : this.scripts[index];
  }

  /** The node's number in its own summary. */
  localOf(node: NodeId): NodeId {
    return node - (this.firstNodes[this.scriptIndexes.at(node)] as NodeId);
  }

  roleOf(node: NodeId): Role {
    return (
      this.scriptOf(node)?.summary.roles[this.localOf(node)] ??
      (this.givens.has(node) ? Role.Given : Role.Inner)
    );
  }

  offsetOf(node: NodeId): number {
    return this.scriptOf(node)?.summary.offsets[this.localOf(this.givens.get(node)?.callee ?? node)] ?? 0;
  }
}
