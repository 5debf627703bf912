import { overlap } from '../syntax/ast.js';
import { firstIndex } from '../syntax/positions.js';
import type { Finding } from '../verdict/reasons.js';
import type { PlacedEdit } from './regions.js';
import type { Fault } from './verifier.js';

/**
 * For each fault, the edits most likely to have caused it: those in it or just before it, since
 * narrowing flows forwards, and only then those after it.
 * @param trial In the order of the file.
 */
export function suspectsFor<Edit extends PlacedEdit>(
  faults: readonly Fault[],
  trial: readonly Edit[],
  perFault: number,
): Map<Edit, Finding> {
  const suspects = new Map<Edit, Finding>();
  for (const fault of faults) {
    const inReach = trial.filter(({ reach }) => !reach || overlap(reach, fault));
    const edits = inReach.length > 0 ? inReach : trial;
    const next = firstIndex(edits, ({ span }) => span.start >= fault.end);
    const first = Math.max(0, next - perFault);
    for (const edit of edits.slice(first, first + perFault)) {
      if (!suspects.has(edit)) suspects.set(edit, fault.finding);
    }
  }
  return suspects;
}
