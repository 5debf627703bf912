import { operandsIn } from '../semantics/model.js';
import { isRisk } from '../semantics/reasons.js';
import type { Finding } from '../semantics/reasons.js';
import type { Settings } from '../settings.js';
import { render } from '../syntax/edits.js';
import { Lines } from '../syntax/positions.js';
import type { Assessment } from './assess.js';
import type { OutlineView } from './outline.js';
import type { Reviewer } from './review.js';
import type { Script } from './script.js';

const DECLINED: Finding = { reason: 'declined', message: 'It was declined in review.' };

/** By script and site, so that nobody is asked twice, whatever pass or checker brings the site up again. */
const answers = new WeakMap<Script, Map<string, boolean>>();

async function ask(
  review: Reviewer,
  script: Script,
  { candidate, findings }: Assessment,
  needsConsent: boolean,
  view: OutlineView,
): Promise<boolean> {
  const known = answers.get(script) ?? new Map<string, boolean>();
  answers.set(script, known);
  const { start, end } = script.toOriginal(candidate.span);
  const key = `${start}:${end}:${findings.map(({ reason }) => reason).join()}`;
  const earlier = known.get(key);
  if (earlier !== undefined) return earlier;
  const operands = new Map(
    operandsIn(candidate)
      .filter(({ evident }) => evident === undefined)
      .toReversed()
      .map((operand) => [operand.name, operand]),
  );
  const guards = await Promise.all(
    [...operands.values()].reverse().map(async ({ name, question }) => ({
      name,
      type: script.isTyped ? await view.describe(script.path, question) : 'any',
    })),
  );
  const answer = await review({
    file: script.file.name,
    line: new Lines(script.file.text).positionAt(start).line,
    transform: candidate.transform,
    text: script.text,
    span: candidate.edit,
    replacement: render(script.text, candidate.edit.pieces),
    guards,
    risks: findings,
    needsConsent,
  });
  known.set(key, answer);
  return answer;
}

/**
 * Picks the rewrites of one pass, and records the sites that are kept. A site inside a chosen one
 * waits for the next pass, so that each is judged on the code that will really surround it.
 */
export async function choose(
  script: Script,
  assessments: readonly Assessment[],
  settings: Settings,
  view: OutlineView,
): Promise<Assessment[]> {
  const chosen: Assessment[] = [];
  const reportedGuards = new Set<string>();
  let covered = 0;
  script.kept = [];
  for (const assessment of assessments) {
    const { candidate, findings } = assessment;
    if (candidate.edit.start < covered) continue;
    let obstacles = findings.filter(({ reason }) => !isRisk(reason) || !settings.accepted.has(reason));
    if (settings.review && obstacles.every(({ reason }) => isRisk(reason))) {
      obstacles = (await ask(settings.review, script, assessment, obstacles.length > 0, view))
        ? []
        : [DECLINED, ...obstacles];
    }
    if (obstacles.length === 0) {
      chosen.push(assessment);
      covered = candidate.edit.end;
      continue;
    }
    // The parts of a chain, and two transforms on one guard, are one site to a reader.
    const guards = candidate.reads.flatMap((read) =>
      read.guards.map(({ operand: { question } }) => `${question.start}:${question.end}`),
    );
    if (!guards.some((guard) => reportedGuards.has(guard)))
      script.kept.push(script.outcomeOf(candidate, 'kept', obstacles));
    for (const guard of guards) reportedGuards.add(guard);
  }
  return chosen;
}
