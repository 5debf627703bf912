// For a fault with no place, such as a failed test.
import type { Finding } from '../verdict/reasons.js';

/**
 * Finds, again and again, the shortest run of edits from the start that fails, and withdraws its last.
 * So of two edits that fail only together, the later goes.
 * @param fault What all the edits together cause.
 * @param likelyFrom The edits from this index on are the likelier to be at fault.
 * @returns The edits at fault. The others have passed together, unless there are none.
 */
export async function withdrawByHalving<Edit>(
  edits: readonly Edit[],
  fault: Finding,
  faultOf: (edits: readonly Edit[], withdrawn: ReadonlyMap<Edit, Finding>) => Promise<Finding | undefined>,
  likelyFrom = 0,
): Promise<Map<Edit, Finding>> {
  const withdrawn = new Map<Edit, Finding>();
  const firstOf = (count: number): Promise<Finding | undefined> =>
    faultOf(
      edits.slice(0, count).filter((edit) => !withdrawn.has(edit)),
      withdrawn,
    );
  let passing = 0;
  for (
    let finding: Finding | undefined = fault;
    finding;
    finding = passing < edits.length ? await firstOf(edits.length) : undefined
  ) {
    for (let failing = edits.length; failing - passing > 1;) {
      const middle = passing < likelyFrom && likelyFrom < failing ? likelyFrom : (passing + failing) >> 1;
      const found = await firstOf(middle);
      if (found) [failing, finding] = [middle, found];
      else passing = middle;
    }
    withdrawn.set(edits[passing++] as Edit, finding);
  }
  return withdrawn;
}
