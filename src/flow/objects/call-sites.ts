// A helper such as `clone` hands each caller that caller's own argument. Joined in its parameter, all would get them all.
import { ANYTHING } from '../../verdict/values.js';
import type { ValueSet } from '../../verdict/values.js';
import type { EdgeId, FlowGraph } from '../graph.js';
import { EdgeKind } from '../summary.js';
import type { Callable, Invocation, NodeId } from '../summary.js';
import { alongEdge } from '../values/transfer.js';

export interface Caller {
  call: Invocation;
  /** From the function's result to the call. */
  resultEdge: EdgeId;
}

const MAX_NODES = 300;

/** The function's own nodes that lead to its result, each with the values that get that far. */
function leadingTo(graph: FlowGraph, { result }: Callable): Map<NodeId, ValueSet> | undefined {
  const passing = new Map([[result, ANYTHING]]);
  const pending = [result];
  for (let node = pending.pop(); node !== undefined && passing.size < MAX_NODES; node = pending.pop()) {
    for (const edge of graph.edgesInto(node)) {
      if (edge >= graph.summarisedEdges || graph.kindOf(edge) === EdgeKind.Owner) continue;
      const source = graph.sourceOf(edge);
      const values = (passing.get(source) ?? 0) | ((passing.get(node) as ValueSet) & graph.passes.at(edge));
      if (values !== passing.get(source)) pending.push(source);
      passing.set(source, values);
    }
  }
  return pending.length === 0 ? passing : undefined;
}

/** Leads each argument that the function hands back straight to its own call. */
export function separateCallSites(graph: FlowGraph, callable: Callable, callers: readonly Caller[]): void {
  const passing = leadingTo(graph, callable);
  const onTheWay = new Set(callable.parameters.filter((parameter) => passing?.has(parameter)));
  if (!passing || onTheWay.size === 0) return;
  for (let count = 0; count < onTheWay.size;) {
    count = onTheWay.size;
    for (const node of passing.keys())
      if (
        graph
          .edgesInto(node)
          .some((edge) => graph.kindOf(edge) !== EdgeKind.Owner && onTheWay.has(graph.sourceOf(edge)))
      )
        onTheWay.add(node);
  }
  // The types on the way are passed by, so none of them vouches for anything.
  const rest = graph.addNode();
  for (const node of onTheWay) {
    const values = passing.get(node) as ValueSet;
    graph.enter(rest, alongEdge(graph.entering.at(node), EdgeKind.Hole, values));
    for (const edge of callable.parameters.includes(node) ? [] : graph.edgesInto(node)) {
      const kind = graph.kindOf(edge);
      if (!onTheWay.has(graph.sourceOf(edge)) && kind <= EdgeKind.Owner)
        graph.addEdge(
          graph.sourceOf(edge),
          rest,
          kind === EdgeKind.Plain ? EdgeKind.Hole : kind,
          values & graph.passes.at(edge),
        );
    }
  }
  for (const { call, resultEdge } of callers) {
    if (call.spreadAt < call.values.length) continue;
    graph.sources.set(resultEdge, rest);
    callable.parameters.forEach((parameter, index) => {
      const [value, values] = [call.values[index], passing.get(parameter)];
      if (value !== undefined && values) graph.addEdge(value, call.node, EdgeKind.Hole, values, call.callee);
    });
  }
}
