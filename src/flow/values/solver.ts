// The second half of solving: the values that reach some nodes, by a work list over their slice.
import { addTo } from '../../support/group-by.js';
import { MISTYPED } from '../abstract-value.js';
import type { AbstractValue } from '../abstract-value.js';
import { NONE } from '../graph.js';
import type { EdgeId, FlowGraph } from '../graph.js';
import type { Linker } from '../objects/linker.js';
import { isUnknownObject } from '../objects/points-to.js';
import { isDirectEdge } from '../summary.js';
import type { NodeId } from '../summary.js';
import { Slicer } from './slicer.js';
import type { Cell } from './slicer.js';
import { alongEdge, atNode } from './transfer.js';

export class ValueSolver {
  readonly graph: FlowGraph;
  private readonly slicer: Slicer;

  constructor(private readonly linker: Linker) {
    this.graph = linker.graph;
    this.slicer = new Slicer(linker);
  }

  /** One call at a time. */
  async solve(roots: readonly NodeId[]): Promise<void> {
    const cells = await this.slicer.extend(roots);
    const onward = new Map<NodeId, [Cell, EdgeId][]>();
    for (const cell of cells)
      for (const edge of cell.edges) addTo(onward, this.graph.sourceOf(edge), [cell, edge]);
    const pending = new Set<Cell>();
    const give = (cell: Cell, value: AbstractValue): void => {
      cell.given |= value;
      const next = cell.value | atNode(cell.given, cell.context);
      if (next !== cell.value) pending.add(cell);
      cell.value = next;
    };
    for (const cell of cells)
      give(
        cell,
        cell.edges.reduce((all, edge) => all | this.along(edge), this.startingAt(cell)),
      );
    for (const cell of pending) {
      pending.delete(cell);
      for (const [next, edge] of onward.get(cell.node) ?? []) give(next, this.along(edge));
    }
  }

  /** Of a node that has been solved. */
  cellAt(node: NodeId): Cell {
    return this.slicer.cells[node] as Cell;
  }

  /** Without `strictNullChecks`, `read(null)` fits the first overload, whichever the function follows. */
  private startingAt({ node, context: { sketch, hasNullChecks } }: Cell): AbstractValue {
    const { graph } = this;
    const mayMisfit =
      !hasNullChecks &&
      sketch?.isOverloaded &&
      graph.scriptOf(node)?.summary.givenNull.includes(graph.localOf(node));
    return graph.entering.at(node) | (mayMisfit ? MISTYPED : 0);
  }

  /** Not for a guess, nor for the edge by which `table[key]` finds every property of a table. */
  isSure(edge: EdgeId): boolean {
    const { graph, pointsTo } = this.linker;
    const owner = graph.causes.at(edge);
    const isUnderAnyKey =
      owner !== NONE &&
      !graph.scriptOf(graph.sourceOf(edge)) &&
      pointsTo
        .objectsAt(owner)
        .some((object) => !isUnknownObject(object) && pointsTo.allocations[object]?.kind !== 'collection');
    return isDirectEdge(graph.kindOf(edge)) && !isUnderAnyKey;
  }

  along(edge: EdgeId): AbstractValue {
    const { graph } = this;
    return alongEdge(this.cellAt(graph.sourceOf(edge)).value, graph.kindOf(edge), graph.passes.at(edge));
  }
}
