// Tries all edits at once, and withdraws those at fault while their neighbours stay.
import { contains } from '../syntax/ast.js';
import type { Finding } from '../verdict/reasons.js';
import type { PlacedEdit, Regions } from './regions.js';
import { suspectsFor } from './suspects.js';
import type { Fault } from './verifier.js';

/** A file with some of its edits. The edits are a pass's candidates, or the rewrites of a finished text. */
interface AnyTrial<Edit> {
  /** What stays the same from trial to trial. The edits are in the order of the file. */
  draft: { edits: readonly Edit[]; regions: Regions };
  applied: readonly Edit[];
}

export interface Verified<Edit, Trial> {
  /** One for each draft, with the edits that hold together. */
  trials: readonly Trial[];
  /** The other edits, each with what it caused. */
  withdrawn: ReadonlyMap<Edit, Finding>;
}

/** Suspects are tried again in this many rounds, so those that share a round lie far apart. */
const RETRIAL_ROUNDS = 6;

export async function withdrawFaults<Edit extends PlacedEdit, Trial extends AnyTrial<Edit>>(
  drafts: readonly Trial['draft'][],
  trialOf: (draft: Trial['draft'], edits: readonly Edit[]) => Trial,
  verify: (trials: readonly Trial[], all: readonly Trial[]) => Promise<ReadonlyMap<Trial, Fault[]>>,
): Promise<Verified<Edit, Trial>> {
  type Draft = Trial['draft'];
  const trials = new Map<Draft, Trial>();
  const withdrawn = new Map<Edit, Finding>();
  /** Withdrawn edits that were seen to fail by themselves. The others are only suspects. */
  const convicted = new Set<Edit>();
  const retry = (draft: Draft): Trial => {
    const trial = trialOf(
      draft,
      draft.edits.filter((edit) => !withdrawn.has(edit)),
    );
    trials.set(draft, trial);
    return trial;
  };

  /** Adds edits to drafts that are sound without them, and takes out suspects until they are sound again. */
  async function admit(added: ReadonlyMap<Draft, readonly Edit[]>): Promise<void> {
    for (const edit of [...added.values()].flat()) withdrawn.delete(edit);
    const open = new Set([...added].flatMap(([draft, edits]) => (edits.length > 0 ? retry(draft) : [])));
    const strikes = new Map<Draft, number>();
    while (open.size > 0) {
      const faults = await verify([...open], [...trials.values()]);
      if (faults.size === 0) break;
      for (const [trial, own] of faults) {
        const { draft } = trial;
        const fresh = (added.get(draft) ?? []).filter((edit) => !withdrawn.has(edit));
        // A fault that outlives its nearest suspects gets twice as many each round.
        const suspects = suspectsFor(own, fresh, 2 ** Math.max(0, (strikes.get(draft) ?? 0) - 1));
        strikes.set(draft, (strikes.get(draft) ?? 0) + 1);
        for (const [edit, finding] of suspects) withdrawn.set(edit, finding);
        for (const fault of own.filter(({ finding }) => finding.reason === 'return-type')) {
          // The one edit in a declaration whose type has changed needs no trial of its own.
          const [only, ...others] = trial.applied.filter(({ span }) => contains(fault, span));
          if (only && others.length === 0 && suspects.has(only)) convicted.add(only);
        }
        open.delete(trial);
        const next = retry(draft);
        if (suspects.size < fresh.length) open.add(next);
      }
    }
    for (const [draft, edits] of added)
      for (const [only, ...others] of draft.regions.group(edits.filter((edit) => withdrawn.has(edit))))
        if (only && others.length === 0) convicted.add(only);
  }

  await admit(new Map(drafts.map((draft) => [draft, draft.edits])));
  for (let count = Infinity; withdrawn.size - convicted.size < count;) {
    count = withdrawn.size - convicted.size;
    const isSuspect = (edit: Edit): boolean => withdrawn.has(edit) && !convicted.has(edit);
    const suspects = drafts.map((draft) => ({
      draft,
      groups: draft.regions.group(draft.edits.filter(isSuspect)),
    }));
    for (let round = 0; round < RETRIAL_ROUNDS; round++) {
      const share = (edits: Edit[]): Edit[] => edits.filter((_, index) => index % RETRIAL_ROUNDS === round);
      await admit(new Map(suspects.map(({ draft, groups }) => [draft, groups.flatMap(share)])));
    }
  }
  return { trials: [...trials.values()], withdrawn };
}
