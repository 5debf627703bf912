import type { Gap, Outline } from '../checker/outline.js';
import { asTextChange, EditedText } from '../edit/edited-text.js';
import { removeUnusedDeclarations } from '../edit/unused-declarations.js';
import { parseScript } from '../files/script.js';
import type { Script } from '../files/script.js';
import type { Transform } from '../patterns/proposal.js';
import { frameFaults } from '../second-check/frame.js';
import type { FrameFault } from '../second-check/frame.js';
import type { Plan } from '../sites/plan.js';
import { outcomeOf, siteKey, WHOLE_FILE } from '../sites/revision.js';
import type { Revision } from '../sites/revision.js';
import { scan } from '../sites/scan.js';
import type { Candidate, Scan } from '../sites/scan.js';
import type { Settings } from '../sites/settings.js';
import { lazily } from '../support/lookup.js';
import type { Span } from '../syntax/ast.js';
import { ParseError } from '../syntax/parsers/parse.js';
import type { Finding } from '../verdict/reasons.js';
import { Regions } from './regions.js';

/** What stays the same for a script while the edits of one pass are tried. */
export interface Draft extends Plan {
  readonly holdsTypes: boolean;
  readonly regions: Regions;
  /** The bodies that none of the edits can reach. */
  readonly gaps: readonly Gap[];
  readonly transforms: readonly Transform[];
}

/** A script with some of its draft's edits. */
export interface Trial {
  readonly draft: Draft;
  readonly script: Script;
  readonly applied: readonly Candidate[];
  readonly edited: EditedText;
  /** Parsing the result is both a check and the first step of the next pass. */
  reread(): Reading | ParseError;
}

/** What the new text of a trial shows. */
export interface Reading {
  scan: Scan;
  frameFaults: FrameFault[];
}

/** With rule 2 in force for every edit, no function can tell that another was edited. */
const holdsTypes = ({ verify, accepted, review }: Settings): boolean =>
  verify && !accepted.has('result') && !review;

export function draftOf(plan: Plan, settings: Settings): Draft {
  const regions = new Regions([...plan.chosen.keys()], holdsTypes(settings));
  return {
    ...plan,
    holdsTypes: holdsTypes(settings),
    regions,
    gaps: regions.gapsAround(plan.revision.intact),
    transforms: settings.transforms,
  };
}

export function trialOf(draft: Draft, edits: readonly Candidate[]): Trial {
  const { text, script } = draft.revision;
  const applied = edits.toSorted((a, b) => a.edit.start - b.edit.start);
  const rewrites = applied.map(({ edit }) => edit);
  const released = applied.flatMap(({ releases }) => releases ?? []);
  const all = [...rewrites, ...removeUnusedDeclarations(released, rewrites, text)].sort(
    (a, b) => a.start - b.start,
  );
  const edited = new EditedText(text, all);
  const reread = lazily((): Reading | ParseError => {
    if (applied.length === 0) return { scan: draft.revision.scan, frameFaults: [] };
    try {
      const module = parseScript(script, edited.text);
      const changes = all.map((edit) => asTextChange(edit, text));
      return {
        scan: scan(module, draft.transforms),
        frameFaults: frameFaults(parseScript(script, text), module, changes),
      };
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      return error;
    }
  });
  return { draft, script, applied, edited, reread };
}

/** What the compiler has to see of the trial. */
export function outlineOf({ draft, edited }: Trial): Outline {
  const gaps = draft.gaps.map((gap): Gap => ({ ...gap, ...edited.toNew(gap) }));
  return { text: edited.text, gaps };
}

function touchedBy({ draft, applied, edited }: Trial): Span[] {
  if (applied.length > 0 && !(draft.holdsTypes && applied.every(({ owner }) => owner))) return [WHOLE_FILE];
  const spans = applied
    .map((edit) => edited.toNew(edit.owner as Span))
    .sort((a, b) => a.start - b.start || b.end - a.end);
  let covered = 0;
  return spans.filter(({ end }) => end > covered && (covered = end) > 0);
}

/** The script once the trial has passed. */
export function revisionAfter(trial: Trial, withdrawn: ReadonlyMap<Candidate, Finding>): Revision {
  const { revision, chosen } = trial.draft;
  const [refused, rewritten] = [new Map(revision.refused), [...revision.rewritten]];
  for (const [candidate, risks] of chosen) {
    const finding = withdrawn.get(candidate);
    if (finding) refused.set(siteKey(revision, candidate), finding);
    else rewritten.push(outcomeOf(revision, candidate, 'rewritten', risks));
  }
  const isEdited = trial.applied.length > 0;
  const reading = trial.reread();
  if (reading instanceof ParseError) throw reading;
  return {
    ...revision,
    text: trial.edited.text,
    scan: reading.scan,
    intact: outlineOf(trial).gaps,
    touched: touchedBy(trial),
    history: isEdited ? [...revision.history, trial.edited] : revision.history,
    rewritten,
    refused,
    hasStaleRefusals: revision.hasStaleRefusals || (isEdited && revision.refused.size > 0),
  };
}
