// Follows a value, or a doubt, back to where it starts.
import { Limit } from '../../support/measures.js';
import type { Origin } from '../../verdict/facts.js';
import type { ValueSet } from '../../verdict/values.js';
import { checkedIn, FOREIGN, shownIn, uncheckedIn, unknown } from '../abstract-value.js';
import type { AbstractValue } from '../abstract-value.js';
import type { EdgeId, FlowGraph } from '../graph.js';
import { EdgeKind, Role } from '../summary.js';
import type { NodeId } from '../summary.js';
import type { ValueSolver } from './solver.js';
import type { NodeContext } from './node-context.js';

/** An origin that lies further off would tell a reader little. */
const MAX_SEARCHED = new Limit(1000, 'places that are searched for the origin of a value');

/** The edges from the nearest node at which the value starts out. */
function search(
  solver: ValueSolver,
  start: NodeId,
  carries: (value: AbstractValue) => unknown,
  takes: (edge: EdgeId) => boolean,
): EdgeId[] | undefined {
  const ways = new Map<NodeId, EdgeId[]>([[start, []]]);
  for (const [node, way] of ways) {
    const { edges, context } = solver.cellAt(node);
    const carrying = edges.filter((edge) => carries(solver.along(edge)));
    const isOpenToAll = context.role === Role.Parameter && !context.isChecked && carries(FOREIGN);
    if (carries(solver.graph.entering.at(node)) || carrying.length === 0 || isOpenToAll) return way;
    for (const edge of MAX_SEARCHED.isExceededBy(ways.size) ? [] : carrying.filter(takes)) {
      const source = solver.graph.sourceOf(edge);
      if (!ways.has(source)) ways.set(source, [edge, ...way]);
    }
  }
  return undefined;
}

/** For one that the syntax does not show. */
function kindOfHole({ role, sketch, isChecked, isSuppressed }: NodeContext, leaving?: EdgeKind): string {
  if (leaving === EdgeKind.Computed) return 'a computed key, a merge or a spread';
  if (leaving === EdgeKind.Cast) return 'a cast';
  if (role === Role.Given) return 'a library that calls back with `any`';
  if (isSuppressed) return 'a line with a compile error';
  if (!isChecked) return role === Role.Parameter ? 'an unchecked parameter' : 'unchecked code';
  if (sketch?.form === 'untyped') return '`any`';
  return sketch?.holdsAny ? 'a type with `any` in it' : 'code with too many objects to follow';
}

export function originOf(solver: ValueSolver, start: NodeId, single: ValueSet): Origin | undefined {
  const graph: FlowGraph = solver.graph;
  const isShown = (shownIn(solver.cellAt(start).value) & single) !== 0;
  const carries = (value: AbstractValue): number =>
    isShown ? shownIn(value) & single : value & (unknown(single) | FOREIGN);
  const carriesKnown = (value: AbstractValue): number => (checkedIn(value) | uncheckedIn(value)) & single;
  if (!carries(solver.cellAt(start).value)) return undefined;
  const direct = search(solver, start, carries, (edge) => graph.kindOf(edge) !== EdgeKind.ByName);
  const sure = carriesKnown(solver.cellAt(start).value)
    ? search(solver, start, carriesKnown, (edge) => solver.isSure(edge))
    : undefined;
  const edges = sure ?? direct ?? search(solver, start, carries, () => true);
  if (!edges) return undefined;
  const nodes = [...edges.map((edge) => graph.sourceOf(edge)), start];
  const [first = start] = nodes;
  const leaving = edges[0] === undefined ? undefined : graph.kindOf(edges[0]);
  const named = graph.scriptOf(first)?.summary.holes.get(graph.localOf(first));
  const hole = isShown ? undefined : (named ?? kindOfHole(solver.cellAt(first).context, leaving));
  return originAlong(nodes, graph, { hole, isByName: !direct, isGuess: !sure });
}

/** @param nodes From where the value starts out to the operand. */
export function originAlong(
  nodes: readonly NodeId[],
  graph: FlowGraph,
  traits: Pick<Origin, 'hole' | 'isByName' | 'isGuess' | 'outsideSource'>,
): Origin | undefined {
  const lines = nodes.flatMap((node) => graph.scriptOf(node)?.lineAt(graph.offsetOf(node)) ?? []);
  return (
    lines[0] && {
      ...traits,
      place: lines[0].place,
      isOnSameLine: lines[0].place === lines.at(-1)?.place,
      way: () => [...new Set(lines.map(({ place, code }) => `${place}  ${code}`).reverse())].reverse(),
    }
  );
}
