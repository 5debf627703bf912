// The first half of a pass: judge a script's sites, and choose the edits to try.
import type { Readers } from '../projects/readers/readers.js';
import type { Finding } from '../verdict/reasons.js';
import type { Assessment } from './assess.js';
import { choose } from './choose.js';
import type { OpenQuestion, Planning } from './choose.js';
import { outcomeOf, siteKey } from './revision.js';
import type { Revision } from './revision.js';
import type { Candidate } from './scan.js';
import { limitsOn } from './tool-findings.js';

export interface Plan {
  /** With the sites that this pass keeps. */
  revision: Revision;
  /** In the order of the file, each with the risks that it is accepted with. */
  chosen: ReadonlyMap<Candidate, Finding[]>;
  /** While there are any, the plan is not final. */
  questions: OpenQuestion[];
}

export async function planEdits(
  revision: Revision,
  assessments: readonly Assessment[],
  readers: Readers,
  planning: Planning,
): Promise<Plan> {
  /** Whether it is `a = a ?? d`, and a check of the finished text has turned down `a ??= d` but not this. */
  const standsIn = (candidate: Candidate): boolean => {
    if (!candidate.assignment?.isLonghand || !planning.objection) return false;
    const { file } = revision.script;
    const site = outcomeOf(revision, candidate, 'kept', []);
    return (
      !planning.objection(file, site) &&
      planning.objection(file, { ...site, operators: ['??='] }) !== undefined
    );
  };
  const limited = assessments.flatMap(({ candidate, findings }) => {
    const { file, block } = revision.script;
    const limits = limitsOn(
      candidate,
      { path: file.path, language: block.language },
      readers,
      standsIn(candidate),
    );
    const refused =
      revision.refused.size > 0 ? revision.refused.get(siteKey(revision, candidate)) : undefined;
    return limits ? { candidate, findings: [...findings, ...limits, ...(refused ? [refused] : [])] } : [];
  });
  const { chosen, kept, questions } = await choose(revision, limited, planning);
  // What was withdrawn may work beside later edits. It gets that chance once nothing else is left.
  if (chosen.length === 0 && revision.hasStaleRefusals)
    return planEdits(
      { ...revision, refused: new Map(), hasStaleRefusals: false },
      assessments,
      readers,
      planning,
    );
  return {
    revision: { ...revision, kept: [...revision.keptEarlier, ...kept] },
    chosen: new Map(chosen.map(({ candidate, findings }) => [candidate, findings])),
    questions,
  };
}
