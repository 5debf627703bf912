// One project, from its scripts to their new texts: parse, judge, verify, and again until nothing is left.
import type { Finding } from '../semantics/reasons.js';
import { ParseError } from '../syntax/parse.js';
import type { Draft } from './draft.js';
import { OutlineView } from './outline.js';
import { started } from './pace.js';
import { holdsTypes, startPass } from './plan.js';
import type { Pass, ProjectRun, Risks } from './plan.js';
import type { Candidate } from './scan.js';
import type { Script } from './script.js';
import { admitTypeChanges } from './type-changes.js';
import { Verification } from './verify.js';
import { wavesOf } from './waves.js';

function commit(draft: Draft, withdrawn: ReadonlyMap<Candidate, Finding>, risks: Risks): void {
  const { script } = draft;
  script.hasStaleRefusals ||= draft.applied.size > 0 && script.refused.size > 0;
  for (const candidate of draft.chosen) {
    const finding = withdrawn.get(candidate);
    if (finding) script.refused.set(script.keyOf(candidate), finding);
    else script.rewritten.push(script.outcomeOf(candidate, 'rewritten', risks.get(candidate) ?? []));
  }
  script.intact = draft.outline(true).gaps;
  if (draft.applied.size === 0) return;
  const parsed = draft.parse();
  if (parsed instanceof ParseError) throw parsed;
  script.history.push(draft.edited);
  script.text = draft.edited.text;
  script.scanned = parsed;
}

/** Verifies the first pass, and goes on with the files that it changed until a pass finds nothing. */
async function finishPasses(first: Pass, run: ProjectRun): Promise<number> {
  const { settings } = run;
  let { view, plans, risks } = first;
  let typeChanges = 0;
  for (let pass = 1; ; pass++) {
    const drafts = (await Promise.all(plans)).flat();
    if (drafts.length === 0) {
      // The first view is shared, and a project with no sites does not wait for it to load.
      if (pass > 1) (await view).release();
      return typeChanges;
    }

    settings.onProgress?.(`Checking ${risks.size} rewrites in ${drafts.length} files (pass ${pass})`);
    const base = await view;
    const verification = new Verification(drafts, base, settings.verify);
    await verification.run();
    const acceptsResult = (edit: Candidate): boolean =>
      settings.accepted.has('result') || risks.get(edit)?.some(({ reason }) => reason === 'result') === true;
    typeChanges += await admitTypeChanges(verification, acceptsResult, settings.cwd);
    const next = await verification.currentView();
    for (const draft of drafts) commit(draft, verification.withdrawn, risks);
    if (next !== base) base.release();
    const active = drafts.map(({ script }) => script);
    ({ view, plans, risks } = await startPass(active, Promise.resolve(next), run));
  }
}

/** @returns How many rewrites changed a declared type, with the user's leave. */
export async function runPasses(run: ProjectRun): Promise<number> {
  const { scripts, checker, settings } = run;
  const view = started(checker.firstView.then((first) => OutlineView.of(first)));
  let read = 0;
  const prepare = (script: Script): void => {
    settings.onProgress?.(`Reading ${++read} of ${scripts.length} files`);
    script.scanFirst();
  };
  const running: Promise<number>[] = [];
  for (const wave of checker.isParallel && holdsTypes(settings) ? wavesOf(scripts) : [scripts])
    running.push(started(finishPasses(await startPass(wave, view, run, prepare), run)));
  // None may still be at work on the scripts when a failure hands them to another checker.
  await Promise.allSettled(running);
  return (await Promise.all(running)).reduce((sum, count) => sum + count, 0);
}
