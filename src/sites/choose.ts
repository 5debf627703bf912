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
import type { Answer, Offer } from './review.js';
import { isTyped, outcomeOf, toOriginal } from './revision.js';
import type { Outcome, Revision } from './revision.js';
import type { Settings } from './settings.js';

export interface Planning {
  settings: Settings;
  /** The project as it stands, for the types that a reviewer is shown. */
  view: View;
  objection?: Objection;
}

const REFUSALS: Record<Exclude<Answer, 'rewrite'>, Finding> = {
  declined: { reason: 'declined', message: 'It was declined in review.' },
  unreviewed: { reason: 'unreviewed', message: 'The review ended before it came to this site.' },
};

/** By script and site, so that nobody is asked twice, whatever pass or checker brings the site up again. */
const answers = new WeakMap<Script, Map<string, Answer>>();

function answerKey(revision: Revision, { candidate, findings }: Assessment): string {
  const { start, end } = toOriginal(revision, candidate.span);
  return `${start}:${end}:${findings.map(({ reason }) => reason).join()}`;
}

/** A site that has no answer yet. */
export interface OpenQuestion {
  offer: Offer;
  settle: (answer: Answer) => void;
}

/** The transform, the reasons, and the kind of default: `?? 1` is another decision than `?? []`. */
function shapeOf({ candidate, findings }: Assessment): string {
  const [, fallback = ''] = /\?\?=? (['"`[{]|-?\d|true\b|false\b|null\b)/.exec(candidate.code) ?? [];
  const kind = fallback.replace(/-?\d/, '0').replace(/["`]/, "'");
  return [candidate.transform, kind, ...new Set(findings.map(({ reason }) => reason))].join();
}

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
    shape: shapeOf({ candidate, findings }),
  };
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
 * A site that a reviewer has yet to answer for counts as chosen, and is among the `questions`.
 */
export async function choose(
  revision: Revision,
  assessments: readonly Assessment[],
  { settings, view, objection }: Planning,
): Promise<{ chosen: Assessment[]; kept: Outcome[]; questions: OpenQuestion[] }> {
  const questions: OpenQuestion[] = [];
  const known = answers.get(revision.script) ?? new Map<string, Answer>();
  answers.set(revision.script, known);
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
      const key = answerKey(revision, assessment);
      const answer = known.get(key);
      // Nobody is asked about a site that could not be rewritten anyway.
      const isAsked = !answer && !objected;
      if (isAsked) {
        const offer = await offerOf(revision, assessment, obstacles.length > 0, view);
        questions.push({ offer, settle: (given) => known.set(key, given) });
      }
      if (isAsked || answer === 'rewrite') obstacles = [];
      // A site that the flags would keep anyway has its reasons already.
      else if (answer === 'declined' || (answer && obstacles.length === 0))
        obstacles = [REFUSALS[answer], ...obstacles];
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
  return { chosen, kept, questions };
}
