// For a fault whose place says nothing about its cause, such as an error in another file.
import type { Finding } from '../verdict/reasons.js';

/**
 * Finds, again and again, the shortest run of edits from the start that fails, and withdraws its last.
 * So of two edits that fail only together, the later goes.
 * @param fault What all the edits together cause.
 * @returns The edits at fault. The others have passed together, unless there are none.
 */
export async function withdrawByHalving<Edit>(
  edits: readonly Edit[],
  fault: Finding,
  faultOf: (edits: readonly Edit[]) => Promise<Finding | undefined>,
): Promise<Map<Edit, Finding>> {
  const withdrawn = new Map<Edit, Finding>();
  const firstOf = (count: number): Promise<Finding | undefined> =>
    faultOf(edits.slice(0, count).filter((edit) => !withdrawn.has(edit)));
  let passing = 0;
  for (
    let finding: Finding | undefined = fault;
    finding;
    finding = passing < edits.length ? await firstOf(edits.length) : undefined
  ) {
    for (let failing = edits.length; failing - passing > 1;) {
      const middle = (passing + failing) >> 1;
      const found = await firstOf(middle);
      if (found) [failing, finding] = [middle, found];
      else passing = middle;
    }
    withdrawn.set(edits[passing++] as Edit, finding);
  }
  return withdrawn;
}
