// The backward slice of some nodes: all that leads to them. Which edges count turns on types, so it asks as it goes.
import { addTo, groupBy } from '../../support/group-by.js';
import type { AbstractValue } from '../abstract-value.js';
import { NONE } from '../graph.js';
import type { EdgeId, FlowGraph, TypeSource } from '../graph.js';
import type { Linker } from '../objects/linker.js';
import type { Access } from '../objects/field-based.js';
import type { PointsTo } from '../objects/points-to.js';
import { isDirectEdge, Role } from '../summary.js';
import type { EdgeKind, NodeId } from '../summary.js';
import { DeclaredProperties } from './declared-properties.js';
import { NodeTypes } from './node-types.js';
import { takesEdge } from './transfer.js';
import type { NodeContext } from './node-context.js';

/** A node that is in some slice. */
export interface Cell {
  node: NodeId;
  context: NodeContext;
  /** The edges that count. */
  edges: EdgeId[];
  /** What has come in, and what goes out. */
  given: AbstractValue;
  value: AbstractValue;
}

const isTypedProperty = ({ context: { role, sketch, isChecked } }: Cell): boolean =>
  isChecked && role === Role.Member && sketch?.form !== 'untyped';

export class Slicer {
  /** By node. */
  readonly cells: (Cell | undefined)[];
  private readonly graph: FlowGraph;
  private readonly pointsTo: PointsTo;
  private readonly types: NodeTypes;
  private readonly declared: DeclaredProperties;
  /** By project: the assignments that another project may read. They are linked when it is first visited. */
  private readonly sharedWrites: Map<TypeSource, Access[]>;
  /** The nodes that have been met, and those of them that wait for their project's turn. */
  private reached: NodeId[] = [];
  private readonly waiting = new Map<TypeSource, NodeId[]>();
  private added: Cell[] = [];

  constructor({ graph, pointsTo, fieldBased }: Linker) {
    this.graph = graph;
    this.pointsTo = pointsTo;
    this.cells = Array.from({ length: graph.entering.length }, () => undefined);
    this.types = new NodeTypes(pointsTo);
    this.declared = new DeclaredProperties(graph, fieldBased, this.types);
    this.sharedWrites = groupBy(
      fieldBased.sharedWrites().map((write) => [graph.scripts[write.script]?.owner, write]),
    );
    for (const owner of this.sharedWrites.keys()) this.waiting.set(owner, []);
  }

  /** @returns The cells that were in no earlier slice. */
  async extend(roots: readonly NodeId[]): Promise<Cell[]> {
    this.reached = [...roots];
    this.advance();
    // Opening a project's compiler is slow, so the one with the most to answer goes first.
    while (this.waiting.size > 0)
      await this.visit(
        [...this.waiting].reduce((most, next) => (next[1].length > most[1].length ? next : most))[0],
      );
    return this.added.splice(0);
  }

  /** Goes as far as one project's types allow. Each round asks the compiler about all that it has met. */
  private async visit(owner: TypeSource): Promise<void> {
    const { types } = this;
    const first = this.added.length;
    let asked: Cell[] = [];
    await owner.withCompilers(async (compilations) => {
      types.use(compilations);
      for (const node of await this.declared.linkWrites(this.sharedWrites.get(owner) ?? [], owner))
        if (this.cells[node]) this.follow(this.cells[node]);
      this.sharedWrites.delete(owner);
      this.reached = this.reached.concat(this.waiting.get(owner) ?? []);
      this.waiting.delete(owner);
      for (asked = asked.concat(this.advance(owner)); asked.length > 0; asked = this.advance(owner)) {
        await types.fetch(asked.map(({ node }) => node));
        for (const cell of asked) cell.context = types.contextOf(cell.node);
        await this.declared.linkReads(
          asked.filter(isTypedProperty).map(({ node }) => node),
          owner,
        );
        for (const cell of asked) this.follow(cell);
      }
      const cells = this.added.slice(first);
      await types.fetchErrors(cells.map(({ node }) => node));
      for (const { node, context } of cells) context.isSuppressed = types.isSuppressed(node);
    });
  }

  /** Follows edges until only questions are left. @returns The cells whose types are needed. */
  private advance(visited?: TypeSource): Cell[] {
    const { cells, types } = this;
    const asked: Cell[] = [];
    for (let node = this.reached.pop(); node !== undefined; node = this.reached.pop()) {
      const owner = this.graph.scriptOf(node)?.owner;
      if (cells[node]) continue;
      if (owner && owner !== visited) {
        addTo(this.waiting, owner, node);
        continue;
      }
      const cell: Cell = { node, context: types.contextOf(node), edges: [], given: 0, value: 0 };
      while (cells.length < node) cells.push(undefined);
      this.added.push((cells[node] = cell));
      const isAsked = types.isAsked(node);
      if (isAsked) asked.push(cell);
      // These edges count whatever its type turns out to be.
      this.follow(cell, isAsked ? isDirectEdge : undefined);
    }
    return asked;
  }

  private follow(cell: Cell, counts = (kind: EdgeKind): boolean => takesEdge(cell.context, kind)): void {
    const { graph } = this;
    const edges = graph.edgesInto(cell.node).filter((edge) => {
      const cause = graph.causes.at(edge);
      // What is read through a widened node is unknown already, and the few objects that it holds are noise.
      return counts(graph.kindOf(edge)) && (cause === NONE || !this.pointsTo.isWidened(cause));
    });
    // `filter` leaves its result room to grow, which a million cells cannot afford. A copy has none.
    cell.edges = edges.slice();
    for (const edge of edges) this.reached.push(graph.sourceOf(edge));
  }
}
