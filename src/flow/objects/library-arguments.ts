// What the project hands to code that it does not hold: functions for it to call, and data for it to look at.
import { Limit } from '../../support/measures.js';
import { ANYTHING } from '../../verdict/values.js';
import { EdgeKind } from '../summary.js';
import type { Invocation, NodeId } from '../summary.js';
import { slotsOf } from './calls.js';
import { isUnknownObject, OUTSIDE } from './points-to.js';
import type { ObjectId, PointsTo } from './points-to.js';
import type { Properties } from './properties.js';

const MAX_DEPTH = new Limit(3, 'levels of an object that is given to a library');

/**
 * Once all has settled. In `ajax({ success(user: User) {} })`, `user` gets what the library says that it gives.
 * @returns The properties of the objects that leave, as in `res.send({ id })`.
 */
export function linkLibraryArguments(
  calls: readonly Invocation[],
  pointsTo: PointsTo,
  properties: Properties,
): NodeId[] {
  const { graph } = pointsTo;
  const leaving: NodeId[] = [];
  for (const { callee, values, isModelled } of calls) {
    const callees = pointsTo.objectsAt(callee);
    if (!callees.some(isUnknownObject)) continue;
    const leaves = !isModelled && callees.every(isUnknownObject);
    const seen = new Set<ObjectId>();
    const visit = (node: NodeId, argument: number, keys: string[]): void => {
      const objects = pointsTo.isWidened(node) ? [] : pointsTo.objectsAt(node);
      for (const object of objects) {
        if (seen.has(object)) continue;
        seen.add(object);
        const { kind, callable } = pointsTo.allocations[object] ?? {};
        // Guess: `log(config.label)` on an unknown `config` does not hand over another file's function `label`.
        const isByName =
          objects.includes(OUTSIDE) && callable && graph.scriptOf(callable.result) !== graph.scriptOf(callee);
        slotsOf(callable?.isAnnotated && !isByName ? callable : undefined).forEach((slot, parameter) =>
          graph.addEdge(
            graph.addGiven(callee, { argument, keys, parameter }),
            slot,
            EdgeKind.Plain,
            ANYTHING,
          ),
        );
        if (callable || kind === 'instance' || kind === 'exports' || MAX_DEPTH.isExceededBy(keys.length + 1))
          continue;
        for (const [key, slot] of properties.slotsOf(object)) {
          if (leaves) leaving.push(slot);
          visit(slot, argument, [...keys, key]);
        }
      }
    };
    values.forEach((value, argument) => visit(value, argument, []));
  }
  return leaving;
}
