// The summaries of a project, joined. Nodes and edges are numbers, since there are millions of them.
import { ANYTHING } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import type { Cargo } from './cargo.js';
import { Role } from './summary.js';
import type { EdgeKind, FlowSummary, NodeId } from './summary.js';

/** A script's part of the graph. */
export interface GraphScript {
  /** The name under which the checker knows it. */
  path: string;
  summary: FlowSummary;
  /** An offset as a person finds it: `src/list.tsx:12`. */
  locate(offset: number): string;
  /** The path of the script that a specifier names. */
  resolve(specifier: string): string | undefined;
}

export type EdgeId = number;
export const NONE = -1;

export class FlowGraph {
  /** For each script, the number that its node 0 has here. */
  readonly firstNodes: NodeId[] = [];
  /** By node. One that the solver adds belongs to no script. */
  readonly scriptIndexes: number[] = [];
  readonly entering: Cargo[] = [];
  readonly holders: NodeId[] = [];
  /** The edges into a node are a linked list. */
  readonly lastEdges: EdgeId[] = [];
  /** By edge. */
  readonly earlierEdges: EdgeId[] = [];
  readonly sources: NodeId[] = [];
  readonly kinds: EdgeKind[] = [];
  readonly passes: ValueSet[] = [];
  /** The node whose objects gave rise to the edge. */
  readonly causes: NodeId[] = [];
  /** How many edges the summaries gave. The solver's come after them. */
  readonly summarisedEdges: number;

  constructor(readonly scripts: readonly GraphScript[]) {
    scripts.forEach(({ summary: { entering, holders, edges } }, index) => {
      const first = this.entering.length;
      this.firstNodes.push(first);
      for (let node = 0; node < entering.length; node++)
        this.addNode(entering[node], first + (holders[node] as NodeId), index);
      for (const { from, to, kind, passes } of edges) this.addEdge(first + from, first + to, kind, passes);
    });
    this.summarisedEdges = this.sources.length;
  }

  addNode(entering: Cargo = 0, holder: NodeId = this.holders.length, script: number = NONE): NodeId {
    this.scriptIndexes.push(script);
    this.entering.push(entering);
    this.lastEdges.push(NONE);
    return this.holders.push(holder) - 1;
  }

  addEdge(from: NodeId, to: NodeId, kind: EdgeKind, passes: ValueSet = ANYTHING, cause: NodeId = NONE): void {
    this.earlierEdges.push(this.lastEdges[to] as EdgeId);
    this.kinds.push(kind);
    this.passes.push(passes);
    this.causes.push(cause);
    this.lastEdges[to] = this.sources.push(from) - 1;
  }

  enter(node: NodeId, cargo: Cargo): void {
    this.entering[node] = (this.entering[node] as Cargo) | cargo;
  }

  edgesInto(node: NodeId): EdgeId[] {
    const edges: EdgeId[] = [];
    for (let edge = this.lastEdges[node] as EdgeId; edge !== NONE; edge = this.earlierEdges[edge] as EdgeId)
      edges.push(edge);
    return edges;
  }

  sourceOf(edge: EdgeId): NodeId {
    return this.sources[edge] as NodeId;
  }

  holderOf(node: NodeId): NodeId {
    return this.holders[node] as NodeId;
  }

  scriptOf(node: NodeId): GraphScript | undefined {
    const index = this.scriptIndexes[node] as number;
    return index === NONE ? undefined : this.scripts[index];
  }

  /** The node's number in its own summary. */
  localOf(node: NodeId): NodeId {
    return node - (this.firstNodes[this.scriptIndexes[node] as number] as NodeId);
  }

  roleOf(node: NodeId): Role {
    return this.scriptOf(node)?.summary.roles[this.localOf(node)] ?? Role.Inner;
  }

  offsetOf(node: NodeId): number {
    return this.scriptOf(node)?.summary.offsets[this.localOf(node)] ?? 0;
  }
}
