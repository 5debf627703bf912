// The second half of solving: the values that reach some nodes. Only what leads to them is looked at.
import type { Compilation } from '../../checker/port.js';
import { addTo } from '../../support/group-by.js';
import type { Cargo } from '../cargo.js';
import { NONE } from '../graph.js';
import type { EdgeId, FlowGraph } from '../graph.js';
import type { Linker } from '../objects/linker.js';
import type { PointsTo } from '../objects/points-to.js';
import { EdgeKind, Role } from '../summary.js';
import type { NodeId } from '../summary.js';
import { DeclaredProperties } from './declared-properties.js';
import { NodeTypes } from './node-types.js';
import { alongEdge, atNode, takesEdge } from './transfer.js';
import type { Setting } from './transfer.js';

/** A node that is being solved, or has been. */
interface Cell {
  node: NodeId;
  setting: Setting;
  /** The edges that count. */
  edges: EdgeId[];
  /** What has come in, and what goes out. */
  given: Cargo;
  cargo: Cargo;
}

export class ValueSolver {
  /** By node. */
  private readonly cells: (Cell | undefined)[];
  readonly graph: FlowGraph;
  private readonly pointsTo: PointsTo;
  private readonly types: NodeTypes;
  private readonly declared: DeclaredProperties;

  constructor({ graph, pointsTo, namesakes }: Linker, sources: readonly Compilation[]) {
    [this.graph, this.pointsTo] = [graph, pointsTo];
    this.cells = Array.from({ length: graph.entering.length }, () => undefined);
    this.types = new NodeTypes(pointsTo, sources);
    this.declared = new DeclaredProperties(graph, namesakes, this.types);
  }

  /** One call at a time. */
  async solve(roots: readonly NodeId[]): Promise<void> {
    const cells = await this.slice(roots);
    const onward = new Map<NodeId, [Cell, EdgeId][]>();
    for (const cell of cells)
      for (const edge of cell.edges) addTo(onward, this.graph.sourceOf(edge), [cell, edge]);
    const pending = new Set<Cell>();
    const give = (cell: Cell, cargo: Cargo): void => {
      cell.given |= cargo;
      const next = cell.cargo | atNode(cell.given, cell.setting);
      if (next !== cell.cargo) pending.add(cell);
      cell.cargo = next;
    };
    for (const cell of cells)
      give(
        cell,
        cell.edges.reduce((all, edge) => all | this.along(edge), this.graph.entering.at(cell.node)),
      );
    for (const cell of pending) {
      pending.delete(cell);
      for (const [next, edge] of onward.get(cell.node) ?? []) give(next, this.along(edge));
    }
  }

  cargoAt(node: NodeId): Cargo {
    return this.cells[node]?.cargo ?? 0;
  }

  /** Of a node that has been solved. */
  inputsOf(node: NodeId): Pick<Cell, 'edges' | 'setting'> & { own: Cargo } {
    const cell = this.cells[node] as Cell;
    return { edges: cell.edges, setting: cell.setting, own: this.graph.entering.at(node) };
  }

  along(edge: EdgeId): Cargo {
    const { graph } = this;
    return alongEdge(this.cargoAt(graph.sourceOf(edge)), graph.kindOf(edge), graph.passes.at(edge));
  }

  /** The nodes that lead to the roots and are not yet solved. Each round asks the compiler about all that it has met. */
  private async slice(roots: readonly NodeId[]): Promise<Cell[]> {
    const { graph, types } = this;
    const cells: Cell[] = [];
    let asked: Cell[] = [];
    const reached = [...roots];
    const follow = (cell: Cell, wanted: (kind: EdgeKind) => boolean): void => {
      cell.edges = graph.edgesInto(cell.node).filter((edge) => {
        const cause = graph.causes.at(edge);
        // What is read through a crowded node is unknown already, and the few objects that it holds are noise.
        return wanted(graph.kindOf(edge)) && (cause === NONE || !this.pointsTo.isCrowded(cause));
      });
      // A filtered array has room for many more.
      cell.edges = cell.edges.slice();
      for (const edge of cell.edges) reached.push(graph.sourceOf(edge));
    };
    while (reached.length > 0) {
      for (let node = reached.pop(); node !== undefined; node = reached.pop()) {
        if (this.cells[node]) continue;
        const cell: Cell = { node, setting: types.settingOf(node), edges: [], given: 0, cargo: 0 };
        while (this.cells.length < node) this.cells.push(undefined);
        this.cells[node] = cell;
        cells.push(cell);
        const isAsked = types.isAsked(node);
        if (isAsked) asked.push(cell);
        follow(cell, (kind) => (isAsked ? kind < EdgeKind.Owner : takesEdge(cell.setting, kind)));
      }
      await types.fetch(asked.map(({ node }) => node));
      for (const cell of asked) cell.setting = types.settingOf(cell.node);
      await this.declared.link(asked.filter(isTypedProperty).map(({ node }) => node));
      for (const cell of asked) follow(cell, (kind) => takesEdge(cell.setting, kind));
      asked = [];
    }
    await types.fetchErrors(cells.map(({ node }) => node));
    for (const { node, setting } of cells) setting.isSuppressed = types.isSuppressed(node);
    return cells;
  }
}

const isTypedProperty = ({ setting: { role, sketch, isChecked } }: Cell): boolean =>
  isChecked && role === Role.Member && sketch?.form !== 'untyped';
