// One project: scan → flow → verdicts → edits → verify, and again on what changed until nothing is left.
import { setImmediate } from 'node:timers/promises';
import type { Opener } from './checker/compilers.js';
import { parseScript } from './files/script.js';
import type { Script } from './files/script.js';
import type { Flows } from './flow/flows.js';
import type { Project } from './projects/ownership.js';
import { noticesOf } from './projects/readers/readers.js';
import type { Readers } from './projects/readers/readers.js';
import type { Run } from './run.js';
import { Assessor } from './sites/assess.js';
import { planEdits } from './sites/plan.js';
import type { Plan } from './sites/plan.js';
import { firstRevision, isTyped, unread } from './sites/revision.js';
import type { Revision } from './sites/revision.js';
import { lazily } from './support/lookup.js';
import { breathe, started } from './support/pace.js';
import type { Tool } from './tools/tool.js';
import { addsNoErrors } from './verify/compile-errors.js';
import { componentsCompile } from './verify/components.js';
import { keepsDeclarationFiles } from './verify/declaration-files.js';
import { keepsDeclaredTypes } from './verify/declared-types.js';
import { keepsDirectives } from './verify/directives.js';
import { compilesWith, declaresAlikeWith, passesLinters } from './verify/own-tools.js';
import type { OwnCompiler } from './verify/own-tools.js';
import { parses } from './verify/parses.js';
import { staysMemoised } from './verify/react-compiler.js';
import { TrialViews } from './verify/trial-views.js';
import { draftOf, revisionAfter } from './verify/trial.js';
import type { Draft } from './verify/trial.js';
import { admitTypeChanges } from './verify/type-changes.js';
import { inTurn, remembering, together } from './verify/verifier.js';
import type { Verifier } from './verify/verifier.js';
import { withdrawFaults } from './verify/withdraw.js';

export interface OpenProject extends Pick<Project, 'isLoose'> {
  scripts: readonly Script[];
  /** Set if they have been scanned already. */
  scanned?: readonly Revision[];
  flows: () => Promise<Flows>;
  open: Opener;
  readersOf: (script: Script) => Promise<Readers>;
  /** For each config that is loaded, the project's own TypeScript, if that is to check it too. */
  ownCompilers?: readonly (Tool | undefined)[];
}

export interface ProjectResult {
  revisions: Revision[];
  /** Whether a rewrite changed a declared type, with the user's leave. */
  changesTypes: boolean;
}

export async function migrateProjectScripts(project: OpenProject, run: Run): Promise<ProjectResult> {
  const { settings } = run;
  const flows = lazily(async () => {
    if (project.scanned) return project.flows();
    // The graph will ask for the errors of these files. The compiler finds them while it is being linked.
    const [{ base, files }] = (await firstConfigs()) as [TrialViews];
    const paths = active.filter(isTyped).flatMap(({ script: { path } }) => (files.has(path) ? path : []));
    if (paths.length > 0) void started(base.errors(paths));
    await setImmediate();
    return project.flows();
  });
  const assessor = new Assessor(flows, settings);
  const firstConfigs = lazily(async () =>
    (await project.open())
      .filter(({ isCompared }) => isCompared)
      .map((own, index) => TrialViews.of(own, index > 0)),
  );
  // The compiler loads the project and answers meanwhile, once there is a reason to.
  const scanned =
    project.scanned ??
    (await scanScripts(project.scripts, run, (revision) => assessor.prepare(revision, firstConfigs())));
  const revisions = new Map(scanned.map((revision) => [revision.script, revision]));
  let active = [...revisions.values()].filter(({ scan }) => scan.candidates.length > 0);
  let changesTypes = false;
  if (active.length === 0) return { revisions: [...revisions.values()], changesTypes };

  const readers = new Map<Script, Readers>();
  for (const { script } of active) readers.set(script, await project.readersOf(script));
  let configs = await firstConfigs();
  const compilations = await project.open();
  const compilers = compilations.flatMap(({ files, isCompared }, index) => {
    const tool = project.ownCompilers?.[index];
    return tool && isCompared ? { tool, files } : [];
  });
  for (let pass = 1; ; pass++) {
    const assessments = await assessor.assess(active, configs);
    const plans: Plan[] = [];
    for (const revision of active) {
      const [own = [], { base }] = [assessments.get(revision), configs[0] as TrialViews];
      plans.push(await planEdits(revision, own, readers.get(revision.script) as Readers, base, settings));
    }
    for (const { revision } of plans) revisions.set(revision.script, revision);
    const drafts = plans.filter(({ chosen }) => chosen.size > 0).map((plan) => draftOf(plan, settings));
    if (drafts.length === 0) break;

    settings.onProgress?.(`Checking the rewrites in ${drafts.length} files (pass ${pass})`);
    const { all, withoutCompiler } = verifiersFor(configs, compilers, project, run, drafts);
    const strict = await withdrawFaults(drafts, all);
    const { trials, withdrawn } = await admitTypeChanges(strict, configs, withoutCompiler, settings);
    changesTypes ||= withdrawn.size < strict.withdrawn.size;
    active = trials.map((trial) => revisionAfter(trial, withdrawn));
    configs = await Promise.all(configs.map((views) => views.advance(trials)));
  }
  for (const { base } of configs) base.release();
  const isCompiled = [...revisions.values()].some(
    (revision) => revision.rewritten.length > 0 && isTyped(revision),
  );
  if (isCompiled && !compilers.some(({ tool }) => run.tools.hasRun(tool)))
    run.compilers.add(`TypeScript ${compilations[0]?.view.version}`);

  for (const [script, own] of readers) {
    const isKeptByLimit = revisions
      .get(script)
      ?.kept.some(({ findings }) => findings.some(({ reason }) => reason === 'target'));
    for (const notice of noticesOf(own, isKeptByLimit === true)) run.notices.add(notice);
  }
  return { revisions: [...revisions.values()], changesTypes };
}

/** Past this, parsing a text again for each round of withdrawals takes longer than waiting for the types. */
const LARGE_TEXT = 500_000;

function verifiersFor(
  configs: readonly TrialViews[],
  compilers: readonly OwnCompiler[],
  { isLoose }: OpenProject,
  run: Run,
  drafts: readonly Draft[],
): { all: Verifier; withoutCompiler: Verifier } {
  const { settings, formatters, packages } = run;
  const each = (...verifiers: Verifier[]): Verifier => inTurn(...verifiers.map(remembering));
  const always = each(parses, keepsDirectives(formatters));
  if (!settings.verify) return { all: always, withoutCompiler: always };
  const sameTypes = each(
    ...configs.map(keepsDeclaredTypes),
    ...configs.map((views) => keepsDeclarationFiles(views, !isLoose)),
  );
  const compiles = each(...configs.map(addsNoErrors));
  const builds = inTurn(always, each(componentsCompile, staysMemoised(packages)));
  const isLarge = drafts.some(({ revision }) => revision.text.length > LARGE_TEXT);
  const ours = isLarge
    ? inTurn(sameTypes, together(builds, compiles))
    : together(builds, inTurn(sameTypes, compiles));
  const lints = settings.lint ? each(passesLinters(run, settings.target !== undefined)) : each();
  const ownErrors = each(...compilers.map((compiler) => compilesWith(compiler, run)));
  const ownTypes = each(...compilers.map((compiler) => declaresAlikeWith(compiler, run)));
  return {
    all: inTurn(ours, together(inTurn(ownErrors, ownTypes), lints)),
    withoutCompiler: inTurn(builds, together(ownErrors, lints)),
  };
}

/** Each script is parsed once, for its sites and for its part of the flow graph. */
export async function scanScripts(
  scripts: readonly Script[],
  { settings, resources }: Run,
  onSites?: (revision: Revision) => void,
): Promise<Revision[]> {
  const revisions: Revision[] = [];
  for (const script of scripts) {
    settings.onProgress?.(`Reading ${revisions.length + 1} of ${scripts.length} files`);
    await breathe();
    try {
      const module = parseScript(script);
      const revision = firstRevision(script, module, settings.transforms);
      revisions.push(revision);
      if (revision.scan.candidates.length > 0) onSites?.(revision);
      await breathe();
      if (!settings.exactOnly) resources.summaries.of(script, module);
    } catch (failure) {
      revisions.push({ ...unread(script), failure });
    }
  }
  return revisions;
}
