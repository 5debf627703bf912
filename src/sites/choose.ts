import type { View } from '../checker/port.js';
import { render } from '../edit/edited-text.js';
import type { Script } from '../files/script.js';
import { overlap } from '../syntax/ast.js';
import { Lines } from '../syntax/positions.js';
import { operandsIn } from '../verdict/model.js';
import { isRisk } from '../verdict/reasons.js';
import type { Finding } from '../verdict/reasons.js';
import type { Assessment } from './assess.js';
import type { Objection } from './objections.js';
import type { Offer, Reviewer } from './review.js';
import { isTyped, outcomeOf, toOriginal } from './revision.js';
import type { Outcome, Revision } from './revision.js';
import type { Settings } from './settings.js';

export interface Planning {
  settings: Settings;
  /** The project as it stands, for the types that a reviewer is shown. */
  view: View;
  objection?: Objection;
}

const DECLINED: Finding = { reason: 'declined', message: 'It was declined in review.' };

/** By script and site, so that nobody is asked twice, whatever pass or checker brings the site up again. */
const answers = new WeakMap<Script, Map<string, boolean>>();

async function offerOf(
  revision: Revision,
  { candidate, findings }: Assessment,
  needsConsent: boolean,
  view: View,
): Promise<Offer> {
  const { script } = revision;
  const original = toOriginal(revision, candidate.span);
  const operands = new Map(
    operandsIn(candidate)
      .filter(({ evident }) => evident === undefined)
      .toReversed()
      .map((operand) => [operand.name, operand]),
  );
  const guards = await Promise.all(
    [...operands.values()].reverse().map(async ({ name, question }) => ({
      name,
      type: isTyped(revision) ? await view.describe(script.path, question) : 'any',
    })),
  );
  return {
    file: script.file.name,
    line: new Lines(script.file.text).positionAt(original.start).line,
    original,
    transform: candidate.transform,
    text: revision.text,
    span: candidate.edit,
    replacement: render(revision.text, candidate.edit.pieces),
    guards,
    isExact: candidate.isExact,
    risks: findings,
    needsConsent,
  };
}

/** Without a reviewer, it gives the earlier answer if there is one. */
async function ask(review: Reviewer | undefined, script: Script, offer: Offer): Promise<boolean | undefined> {
  const known = answers.get(script) ?? new Map<string, boolean>();
  answers.set(script, known);
  const key = `${offer.original.start}:${offer.original.end}:${offer.risks.map(({ reason }) => reason).join()}`;
  const answer = known.get(key) ?? (await review?.(offer));
  if (answer !== undefined) known.set(key, answer);
  return answer;
}

function touchesLine(revision: Revision, { candidate }: Assessment, line: number): boolean {
  const lines = new Lines(revision.script.file.text);
  return overlap(toOriginal(revision, candidate.span), {
    start: lines.startOf(line),
    end: lines.startOf(line + 1),
  });
}

/**
 * Picks the rewrites of one pass, and records the sites that are kept. A site inside a chosen one
 * waits for the next pass, so that each is judged on the code that will really surround it.
 */
export async function choose(
  revision: Revision,
  assessments: readonly Assessment[],
  { settings, view, objection }: Planning,
): Promise<{ chosen: Assessment[]; kept: Outcome[] }> {
  const chosen: Assessment[] = [];
  const reportedGuards = new Set<string>();
  let covered = 0;
  const kept: Outcome[] = [];
  for (const assessment of assessments) {
    const { candidate, findings } = assessment;
    if (candidate.edit.start < covered) continue;
    if (settings.watch && touchesLine(revision, assessment, settings.watch.line))
      settings.watch.onSite(await offerOf(revision, assessment, false, view));
    let obstacles = findings.filter(({ reason }) => !isRisk(reason) || !settings.accepted.has(reason));
    const site = outcomeOf(revision, candidate, 'kept', []);
    const objected = objection?.(revision.script.file, site);
    if (settings.review && obstacles.every(({ reason }) => isRisk(reason))) {
      const offer = await offerOf(revision, assessment, obstacles.length > 0, view);
      // Nobody is asked about a site that could not be rewritten anyway.
      const isWanted = await ask(objected ? undefined : settings.review, revision.script, offer);
      if (isWanted !== undefined) obstacles = isWanted ? [] : [DECLINED, ...obstacles];
    }
    if (objected && obstacles.length === 0) obstacles = [objected];
    if (obstacles.length === 0) {
      chosen.push(assessment);
      covered = candidate.edit.end;
      continue;
    }
    // The parts of a chain, and two transforms on one guard, are one site to a reader.
    const guards = candidate.reads.flatMap((read) =>
      read.guards.map(({ operand: { question } }) => `${question.start}:${question.end}`),
    );
    if (!guards.some((guard) => reportedGuards.has(guard))) kept.push({ ...site, findings: obstacles });
    for (const guard of guards) reportedGuards.add(guard);
  }
  return { chosen, kept };
}
