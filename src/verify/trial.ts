import type { Gap, Outline } from '../checker/outline.js';
import { EditedText } from '../edit/edited-text.js';
import { removeUnusedDeclarations } from '../edit/unused-declarations.js';
import { parseScript } from '../files/script.js';
import type { Script } from '../files/script.js';
import type { Transform } from '../patterns/proposal.js';
import type { Plan } from '../sites/plan.js';
import { outcomeOf, siteKey, WHOLE_FILE } from '../sites/revision.js';
import type { Revision } from '../sites/revision.js';
import { scan } from '../sites/scan.js';
import type { Candidate, Scan } from '../sites/scan.js';
import type { Settings } from '../sites/settings.js';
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
  rescan(): Scan | ParseError;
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
  const imports = removeUnusedDeclarations(
    applied.flatMap(({ releases }) => releases ?? []),
    text,
  );
  const edited = new EditedText(text, [...applied.map(({ edit }) => edit), ...imports]);
  let scanned: Scan | ParseError | undefined = applied.length === 0 ? draft.revision.scan : undefined;
  const rescan = (): Scan | ParseError => {
    try {
      return (scanned ??= scan(parseScript(script, edited.text), draft.transforms));
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      return (scanned = error);
    }
  };
  return { draft, script, applied, edited, rescan };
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
  const [scanned, isEdited] = [trial.rescan(), trial.applied.length > 0];
  if (scanned instanceof ParseError) throw scanned;
  return {
    ...revision,
    text: trial.edited.text,
    scan: scanned,
    intact: outlineOf(trial).gaps,
    touched: touchedBy(trial),
    history: isEdited ? [...revision.history, trial.edited] : revision.history,
    rewritten,
    refused,
    hasStaleRefusals: revision.hasStaleRefusals || (isEdited && revision.refused.size > 0),
  };
}
