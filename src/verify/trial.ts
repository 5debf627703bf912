import { asTextChange, EditedText } from '../edit/edited-text.js';
import { removeUnusedDeclarations } from '../edit/unused-declarations.js';
import type { Script } from '../files/script.js';
import type { TextChange } from '../second-check/changes.js';
import type { Plan } from '../sites/plan.js';
import type { Candidate } from '../sites/scan.js';
import type { Settings } from '../sites/settings.js';
import { Regions } from './regions.js';

/** What stays the same for a script while the edits of one pass are tried. */
export interface Draft extends Plan {
  readonly edits: readonly Candidate[];
  /** With rule 2 in force for every edit, no function can tell that another was edited. */
  readonly holdsTypes: boolean;
  readonly regions: Regions;
}

/** A script with some of its draft's edits. */
export interface Trial {
  readonly draft: Draft;
  readonly script: Script;
  readonly applied: readonly Candidate[];
  /** Those edits, and the removal of what they leave unused. */
  readonly changes: readonly TextChange[];
  readonly edited: EditedText;
}

export function draftOf(plan: Plan, { verify, accepted, review }: Settings): Draft {
  const edits = [...plan.chosen.keys()];
  const holdsTypes = verify && !accepted.has('result') && !review;
  return { ...plan, edits, holdsTypes, regions: holdsTypes ? Regions.around(edits) : Regions.WHOLE_FILE };
}

export function trialOf(draft: Draft, edits: readonly Candidate[]): Trial {
  const { text, script } = draft.revision;
  const applied = edits.toSorted((a, b) => a.edit.start - b.edit.start);
  const rewrites = applied.map(({ edit }) => edit);
  const released = applied.flatMap(({ releases }) => releases ?? []);
  const all = [...rewrites, ...removeUnusedDeclarations(released, rewrites, text)].sort(
    (a, b) => a.start - b.start,
  );
  const changes = all.map((edit) => asTextChange(edit, text));
  return { draft, script, applied, changes, edited: new EditedText(text, all) };
}
