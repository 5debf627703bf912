// One project, from its scripts to their new texts: parse, judge, verify, and again until nothing is left.
import type { Checker } from '../checker/port.js';
import type { TypeScriptVersion } from '../projects/toolchain.js';
import type { Finding } from '../semantics/reasons.js';
import type { Settings } from '../settings.js';
import { ParseError } from '../syntax/parse.js';
import { assess } from './assess.js';
import type { Assessment } from './assess.js';
import { choose } from './choose.js';
import { Draft } from './draft.js';
import { OutlineView } from './outline.js';
import { breathe, started } from './pace.js';
import type { Candidate } from './scan.js';
import type { Script } from './script.js';
import { admitTypeChanges } from './type-changes.js';
import { Verification } from './verify.js';
import { wavesOf } from './waves.js';

export interface ProjectRun {
  scripts: readonly Script[];
  checker: Checker;
  settings: Settings;
  /** The TypeScript that will have to read the script, if any. */
  compilerOf: (script: Script) => TypeScriptVersion | undefined;
}

/** The risks that each chosen edit was accepted with. */
type Risks = Map<Candidate, Finding[]>;

/** With rule 2 in force for every edit, no file can tell that another was edited. */
const holdsTypes = ({ verify, accepted, review }: Settings): boolean =>
  verify && !accepted.has('result') && !review;

async function plan(
  script: Script,
  pending: Promise<OutlineView>,
  risks: Risks,
  run: ProjectRun,
): Promise<Draft[]> {
  const { settings, checker } = run;
  script.kept = [];
  if (script.scanned.candidates.length === 0) return [];
  const view = await pending;
  const pick = async (): Promise<Assessment[]> =>
    choose(script, await assess(script, view, settings, run.compilerOf(script)), settings, view);
  let chosen = await pick();
  // What was withdrawn may work beside later edits. It gets that chance once nothing else is left.
  if (chosen.length === 0 && script.hasStaleRefusals) {
    script.forgetRefusals();
    chosen = await pick();
  }
  if (chosen.length === 0) return [];
  for (const { candidate, findings } of chosen) risks.set(candidate, findings);
  const draft = new Draft(
    script,
    chosen.map(({ candidate }) => candidate),
    view,
    holdsTypes(settings),
  );
  // The compiler would stand idle while we parse, so it gets on with the state before the edits.
  if (checker.isParallel && settings.verify && script.isTyped && script.history.length === 0)
    void draft.typesBefore();
  return [draft];
}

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

/** The plans of one pass, which the compiler may still be working on. */
interface Pass {
  view: Promise<OutlineView>;
  plans: Promise<Draft[]>[];
  risks: Risks;
}

async function startPass(
  scripts: readonly Script[],
  view: Promise<OutlineView>,
  run: ProjectRun,
  prepare?: (script: Script) => void,
): Promise<Pass> {
  const pass: Pass = { view, plans: [], risks: new Map() };
  for (const script of scripts) {
    prepare?.(script);
    pass.plans.push(started(plan(script, view, pass.risks, run)));
    // A person is asked about one file at a time.
    await (run.settings.review ? pass.plans.at(-1) : breathe());
  }
  return pass;
}

/** Verifies the first pass, and goes on with the files that it changed until a pass finds nothing. */
async function finishPasses(first: Pass, run: ProjectRun): Promise<number> {
  const { settings } = run;
  let { view, plans, risks } = first;
  let typeChanges = 0;
  for (let pass = 1; ; pass++) {
    const drafts = (await Promise.all(plans)).flat();
    if (drafts.length === 0) break;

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
  void view.then(
    (last) => last.release(),
    () => undefined,
  );
  return typeChanges;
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
