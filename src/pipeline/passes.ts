// sites → verdicts → edits → checks, and again on what changed until nothing is left.
import type { Compilation } from '../checker/port.js';
import type { SourceFile } from '../files/read.js';
import type { Flows } from '../flow/flows.js';
import { noticesOf } from '../projects/readers/readers.js';
import type { Readers } from '../projects/readers/readers.js';
import { assess } from '../sites/assess.js';
import type { Objection } from '../sites/objections.js';
import { planEdits } from '../sites/plan.js';
import type { Plan } from '../sites/plan.js';
import { isTyped } from '../sites/revision.js';
import type { Revision } from '../sites/revision.js';
import type { Candidate } from '../sites/scan.js';
import { compareText } from '../support/paths.js';
import { inBatches } from '../support/promises.js';
import { revisionAfter } from '../verify/next-revision.js';
import { TrialViews } from '../verify/trial-views.js';
import { draftOf, trialOf } from '../verify/trial.js';
import type { Trial } from '../verify/trial.js';
import { admitTypeChanges } from '../verify/type-changes.js';
import { withdrawFaults } from '../verify/withdraw.js';
import type { Graphs } from './link.js';
import { hasCandidates, PROJECTS_AT_ONCE, rescan } from './read.js';
import type { ScannedProject } from './read.js';
import type { Run } from './run.js';
import { verifiersFor } from './verifiers.js';

/** Which files to migrate again, and without which sites. */
export interface Selection {
  files: ReadonlySet<SourceFile>;
  objection: Objection;
}

/** The work on one project. */
interface Job {
  project: ScannedProject;
  /** The scripts that have sites, before any edit. */
  first: readonly Revision[];
  flows?: Flows;
  objection?: Objection;
}

interface JobResult {
  revisions: Revision[];
  /** Whether a rewrite changed a declared type, with the user's leave. */
  changesTypes: boolean;
}

const configsOf = (compilations: readonly Compilation[]): TrialViews[] =>
  compilations.filter(({ isCompared }) => isCompared).map((own, index) => TrialViews.of(own, index > 0));

async function plan(
  { project, flows, objection }: Job,
  active: readonly Revision[],
  configs: readonly TrialViews[],
  { settings }: Run,
): Promise<Plan[]> {
  const assessments = await assess(active, configs, flows, settings);
  const planning = { settings, objection, view: (configs[0] as TrialViews).base };
  const plans: Plan[] = [];
  for (const revision of active)
    plans.push(
      await planEdits(
        revision,
        assessments.get(revision) ?? [],
        await project.readersOf(revision.script),
        planning,
      ),
    );
  return plans;
}

/** @returns Whether there was anything to ask. */
async function askReviewer(plans: readonly Plan[], { settings }: Run): Promise<boolean> {
  const questions = plans.flatMap((own) => own.questions);
  if (questions.length === 0) return false;
  const answers = (await settings.review?.(questions.map(({ offer }) => offer))) ?? [];
  questions.forEach(({ settle }, index) => settle(answers[index] ?? 'unreviewed'));
  return true;
}

/** The first sites of all projects are put to a reviewer together, who can then see how many there are, and go back. */
async function reviewFirstPass(jobs: readonly Job[], run: Run): Promise<void> {
  const plans: Plan[] = [];
  for (const job of jobs)
    plans.push(
      ...(await job.project.withCompilers((compilations) =>
        plan(job, job.first, configsOf(compilations), run),
      )),
    );
  await askReviewer(plans, run);
}

async function runJob(job: Job, compilations: readonly Compilation[], run: Run): Promise<JobResult> {
  const { project, first } = job;
  const { settings } = run;
  const latest = new Map(first.map((revision) => [revision.script, revision]));
  let configs = configsOf(compilations);
  let active = first;
  let changesTypes = false;

  for (let pass = 1; ; pass++) {
    let plans = await plan(job, active, configs, run);
    while (await askReviewer(plans, run)) plans = await plan(job, active, configs, run);
    for (const { revision } of plans) latest.set(revision.script, revision);
    const drafts = plans.filter(({ chosen }) => chosen.size > 0).map((own) => draftOf(own, settings));
    if (drafts.length === 0) break;

    settings.onProgress?.(`Checking the rewrites (pass ${pass})`);
    const { all, withoutCompiler } = verifiersFor(configs, project, run);
    const strict = await withdrawFaults<Candidate, Trial>(drafts, trialOf, all);
    const { trials, withdrawn } = await admitTypeChanges(strict, configs, withoutCompiler, settings);
    changesTypes ||= withdrawn.size < strict.withdrawn.size;
    configs = await Promise.all(configs.map((views) => views.advance(trials)));
    active = await Promise.all(trials.map((trial) => rescan(revisionAfter(trial, withdrawn), run)));
  }
  for (const views of configs) views.release();

  for (const { script } of first) {
    const own = await project.readersOf(script);
    const isKeptByLimit = latest
      .get(script)
      ?.kept.some(({ findings }) => findings.some(({ reason }) => reason === 'target'));
    for (const notice of noticesOf(own, isKeptByLimit === true)) project.notices.add(notice);
    if (settings.verify) noteCompilers(latest.get(script) as Revision, own, project, compilations, run);
  }
  return { revisions: [...latest.values()], changesTypes };
}

/** Records which of our compilers has checked a script's types, and which of the project's are still to. */
function noteCompilers(
  revision: Revision,
  { compiler }: Readers,
  project: ScannedProject,
  compilations: readonly Compilation[],
  run: Run,
): void {
  const { file, path, block, text } = revision.script;
  compilations.forEach(({ view, files, isCompared }, index) => {
    if (!isCompared || !isTyped(revision) || !files.has(path)) return;
    const own = project.ownCompilers[index];
    if (own && files.has(file.path)) run.tools.addCompiler(file, own);
    const isCheckedByDefault = block.language !== 'js' || view.checksJs;
    const isChecked = isCheckedByDefault
      ? !/^[ \t]*\/\/\s*@ts-nocheck\b/m.test(text)
      : /^[ \t]*\/\/\s*@ts-check\b/m.test(text);
    if (isChecked)
      run.compiled.set(file, { version: view.version, isAlsoProjects: compiler?.range === view.version });
  });
}

/** The last revision of each script, or of those in the selection. */
export async function runPasses(
  projects: readonly ScannedProject[],
  graphs: Graphs,
  run: Run,
  selection?: Selection,
): Promise<Revision[]> {
  const revisions: Revision[] = [];
  let changesTypes = false;
  const jobs = projects.flatMap((project): Job[] => {
    const selected = project.revisions.filter(({ script }) => selection?.files.has(script.file) ?? true);
    const first = selected.filter(hasCandidates);
    revisions.push(...selected.filter((revision) => !hasCandidates(revision)));
    return first.length > 0
      ? [{ project, first, flows: graphs.get(project), objection: selection?.objection }]
      : [];
  });
  if (run.settings.review && !selection) await reviewFirstPass(jobs, run);
  // Later questions come from one project after another.
  await inBatches(jobs, run.settings.review ? 1 : PROJECTS_AT_ONCE, async (job) => {
    const result = await job.project.withCompilers((compilations) => runJob(job, compilations, run));
    revisions.push(...result.revisions);
    changesTypes ||= result.changesTypes;
  });
  for (const { notices } of projects) for (const notice of notices) run.notices.add(notice);
  if (changesTypes && projects.length > 1)
    run.notices.add(
      'Accepting `result` changed declared types. Each project was checked alone, so build those that depend on one another.',
    );
  return revisions.sort((a, b) => compareText(a.script.path, b.script.path));
}
