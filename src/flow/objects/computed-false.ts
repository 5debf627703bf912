// Guess: `args[name] = isNegated ? false : text` is how a parser of options stores `--no-color`, so `args.color` can be false.
// A false that is read from another object does not count: a helper that copies any key would hand it to every object.
import { FALSE } from '../../verdict/values.js';
import { checkedIn } from '../abstract-value.js';
import type { FlowGraph } from '../graph.js';
import { ANY_KEY, EdgeKind, isDirectEdge, OWN_KEY } from '../summary.js';
import type { NodeId } from '../summary.js';
import type { Access } from './field-based.js';
import type { PointsTo } from './points-to.js';
import type { Properties } from './properties.js';

function getsFalse(value: NodeId, graph: FlowGraph): boolean {
  const nodes = new Set([value]);
  for (const node of nodes) {
    if (checkedIn(graph.entering.at(node)) & FALSE) return true;
    for (const edge of graph.edgesInto(node)) {
      const source = graph.sourceOf(edge);
      const passesFalse = isDirectEdge(graph.kindOf(edge)) && graph.passes.at(edge) & FALSE;
      if (passesFalse && graph.scriptOf(source)) nodes.add(source);
    }
  }
  return false;
}

/** Once all has settled. */
export function linkComputedFalse(
  writes: readonly Access[],
  pointsTo: PointsTo,
  properties: Properties,
): void {
  const { graph } = pointsTo;
  for (const { base, key, node, hasFixedKey } of writes) {
    if ((key !== ANY_KEY && key !== OWN_KEY) || hasFixedKey) continue;
    const objects = pointsTo.objectsAt(base);
    // Where the object may be an array, the key is likely an index.
    if (
      objects.some((object) => pointsTo.allocations[object]?.kind === 'collection') ||
      !getsFalse(node, graph)
    )
      continue;
    for (const object of objects)
      for (const read of properties.namedReadsFinding(object, key))
        graph.addEdge(node, read, EdgeKind.ComputedFalse, FALSE);
  }
}
