// What a script is once a pass has ended, and which parts of it the next pass has to look at again.
import { outcomeOf, siteKey, toCurrent, WHOLE_FILE } from '../sites/revision.js';
import type { Revision } from '../sites/revision.js';
import { EMPTY_SCAN } from '../sites/scan.js';
import type { Candidate } from '../sites/scan.js';
import type { Span } from '../syntax/ast.js';
import { isInAny } from '../syntax/positions.js';
import type { Finding } from '../verdict/reasons.js';
import type { Trial } from './trial.js';

/** In order, and without those that lie inside another. */
function outermost(spans: readonly Span[]): Span[] {
  const found: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start || b.end - a.end))
    if (span.end > (found.at(-1)?.end ?? 0)) found.push(span);
  return found;
}

/**
 * The functions in which an edit was made or has ever been withdrawn. An edit changes no type outside its function,
 * so the sites elsewhere keep their verdicts. A withdrawn edit is tried again once the others are made.
 */
function touchedBy({ draft, edited }: Trial, refused: Revision['refused']): Span[] {
  const { revision, chosen, holdsTypes } = draft;
  const isRefused = (candidate: Candidate): boolean =>
    refused.size > 0 && refused.has(siteKey(revision, candidate));
  const owners = revision.scan.candidates
    .filter((candidate) => chosen.has(candidate) || isRefused(candidate))
    .map(({ owner }) => owner);
  if (!holdsTypes || owners.includes(undefined)) return [WHOLE_FILE];
  return outermost(owners.map((owner) => edited.toNew(owner as Span)));
}

/** The script with the edits of a trial that has passed. It is not scanned yet. */
export function revisionAfter(trial: Trial, withdrawn: ReadonlyMap<Candidate, Finding>): Revision {
  const { revision, chosen } = trial.draft;
  const refused = new Map(revision.refused);
  const rewritten = [...revision.rewritten];
  for (const [candidate, risks] of chosen) {
    const finding = withdrawn.get(candidate);
    if (finding) refused.set(siteKey(revision, candidate), finding);
    else rewritten.push(outcomeOf(revision, candidate, 'rewritten', risks));
  }
  const isEdited = trial.applied.length > 0;
  const next: Revision = {
    ...revision,
    text: trial.edited.text,
    scan: { ...EMPTY_SCAN, isFlow: revision.scan.isFlow },
    touched: touchedBy(trial, refused),
    history: isEdited ? [...revision.history, trial.edited] : revision.history,
    rewritten,
    refused,
    hasStaleRefusals: revision.hasStaleRefusals || (isEdited && revision.refused.size > 0),
  };
  const keptEarlier = revision.kept.filter(({ span }) => !isInAny(next.touched, toCurrent(next, span).start));
  return { ...next, keptEarlier };
}
