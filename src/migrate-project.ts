// One project: scan → verdicts → edits → verify, and again on what changed until nothing is left.
import { OutlineView } from './checker/outline.js';
import type { View } from './checker/port.js';
import { propertiesSetToFalse } from './patterns/cleared.js';
import type { TypeScriptVersion } from './projects/toolchain.js';
import { assess } from './sites/assess.js';
import type { Assessment } from './sites/assess.js';
import { planEdits } from './sites/plan.js';
import type { Plan } from './sites/plan.js';
import { firstRevision, unread } from './sites/revision.js';
import type { Revision } from './sites/revision.js';
import { parseScript } from './sites/script.js';
import type { Script } from './sites/script.js';
import type { Settings } from './sites/settings.js';
import { breathe } from './support/pace.js';
import { addsNoErrors } from './verify/compile-errors.js';
import { keepsDeclaredTypes } from './verify/declared-types.js';
import { parses } from './verify/parses.js';
import { TrialViews } from './verify/trial-views.js';
import { draftOf, revisionAfter } from './verify/trial.js';
import { admitTypeChanges } from './verify/type-changes.js';
import { inTurn, together } from './verify/verifier.js';
import { withdrawFaults } from './verify/withdraw.js';

export interface ProjectRun {
  scripts: readonly Script[];
  firstView: Promise<View>;
  compilerOf: (script: Script) => TypeScriptVersion | undefined;
  settings: Settings;
}

export interface ProjectResult {
  revisions: Revision[];
  /** Whether a rewrite changed a declared type, with the user's leave. */
  changesTypes: boolean;
}

export async function migrateScripts({
  scripts,
  firstView,
  compilerOf,
  settings,
}: ProjectRun): Promise<ProjectResult> {
  const revisions = new Map<Script, Revision>();
  for (const script of scripts) {
    settings.onProgress?.(`Reading ${revisions.size + 1} of ${scripts.length} files`);
    await breathe();
    try {
      revisions.set(script, firstRevision(script, parseScript(script), settings.transforms));
    } catch (failure) {
      revisions.set(script, { ...unread(script), failure });
    }
  }
  const cleared = propertiesSetToFalse(scripts.map(({ text }) => text));
  let active = [...revisions.values()].filter(({ scan }) => scan.candidates.length > 0);
  let changesTypes = false;
  if (active.length === 0) return { revisions: [...revisions.values()], changesTypes };
  let views = new TrialViews(OutlineView.of(await firstView));
  for (let pass = 1; ; pass++) {
    const { base } = views;
    const assessSites = (revision: Revision): Promise<Assessment[]> =>
      assess(revision, base, settings, compilerOf(revision.script), cleared);
    const plans: Plan[] = [];
    const plan = (revision: Revision): Promise<Plan> => planEdits(revision, assessSites, base, settings);
    if (settings.review) for (const revision of active) plans.push(await plan(revision));
    else plans.push(...(await Promise.all(active.map(plan))));
    for (const { revision } of plans) revisions.set(revision.script, revision);
    const drafts = plans.filter(({ chosen }) => chosen.size > 0).map((own) => draftOf(own, settings));
    if (drafts.length === 0) break;
    settings.onProgress?.(`Checking the rewrites in ${drafts.length} files (pass ${pass})`);
    const verifier = settings.verify
      ? together(parses, inTurn(keepsDeclaredTypes(views), addsNoErrors(views)))
      : parses;
    const strict = await withdrawFaults(drafts, verifier);
    const { trials, withdrawn } = await admitTypeChanges(strict, [views], parses, settings);
    changesTypes ||= withdrawn.size < strict.withdrawn.size;
    active = trials.map((trial) => revisionAfter(trial, withdrawn));
    views = await views.advance(trials);
  }
  views.base.release();
  return { revisions: [...revisions.values()], changesTypes };
}
