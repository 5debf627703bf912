// The first half of a pass: judge each script's sites, and draft the edits that are chosen.
import type { Checker } from '../checker/port.js';
import type { TypeScriptVersion } from '../projects/toolchain.js';
import type { Finding } from '../semantics/reasons.js';
import type { Settings } from '../settings.js';
import { assess } from './assess.js';
import type { Assessment } from './assess.js';
import { choose } from './choose.js';
import { Draft } from './draft.js';
import type { OutlineView } from './outline.js';
import { breathe, started } from './pace.js';
import type { Candidate } from './scan.js';
import type { Script } from './script.js';

export interface ProjectRun {
  scripts: readonly Script[];
  checker: Checker;
  settings: Settings;
  /** The TypeScript that will have to read the script, if any. */
  compilerOf: (script: Script) => TypeScriptVersion | undefined;
  /** The properties that any of the scripts sets to false. */
  cleared: ReadonlySet<string>;
}

/** The risks that each chosen edit was accepted with. */
export type Risks = Map<Candidate, Finding[]>;

/** With rule 2 in force for every edit, no file can tell that another was edited. */
export const holdsTypes = ({ verify, accepted, review }: Settings): boolean =>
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
    choose(script, await assess(script, view, settings, run.compilerOf(script), run.cleared), settings, view);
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

/** The plans of one pass, which the compiler may still be working on. */
export interface Pass {
  view: Promise<OutlineView>;
  plans: Promise<Draft[]>[];
  risks: Risks;
}

/** @param prepare Runs on each script before it is judged. */
export async function startPass(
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
