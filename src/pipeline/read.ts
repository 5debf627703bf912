// projects → sites and summaries. The syntax trees stay on the workers, and none outlives its task.
import { sourceOf } from '../files/script.js';
import type { Script } from '../files/script.js';
import type { FlowSummary } from '../flow/summary.js';
import { isTyped, unread } from '../sites/revision.js';
import type { Revision } from '../sites/revision.js';
import type { ReadyProject } from './projects.js';
import type { Run } from './run.js';

export interface ScannedProject extends ReadyProject {
  /** One for each script, before any edit. */
  revisions: Revision[];
}

export interface Scanned {
  projects: ScannedProject[];
  /** Undefined for a script that cannot be read. */
  summaries: Map<Script, FlowSummary | undefined>;
}

export const hasCandidates = ({ scan }: Revision): boolean => scan.candidates.length > 0;

/** So many projects have their compilers loaded at a time. */
export const PROJECTS_AT_ONCE = 4;

/** Other processes load the project while this one reads and links. If that fails, it will again when they are asked. */
function warmUp(project: ReadyProject, { script }: Revision, { tools }: Run): void {
  project.withCompilers(async () => undefined).catch(() => undefined);
  for (const tool of [...project.ownCompilers, ...tools.lintersOf(script.file)])
    if (tool) tools.warmUp(tool, script.file);
}

export async function readProjects(projects: readonly ReadyProject[], run: Run): Promise<Scanned> {
  const { settings, resources } = run;
  const total = projects.reduce((sum, { scripts }) => sum + scripts.length, 0);
  const summaries: Scanned['summaries'] = new Map();
  const warmed = new Set<ReadyProject>();
  resources.workers.expect(projects.flatMap(({ texts }) => texts));

  const readScript = async (script: Script, project: ReadyProject): Promise<Revision> => {
    const result = await resources.workers.run('read', {
      source: sourceOf(script),
      transforms: settings.transforms.map(({ name }) => name),
      wantsSummary: !settings.exactOnly,
    });
    summaries.set(script, 'summary' in result ? result.summary : undefined);
    settings.onProgress?.(`Reading ${summaries.size} of ${total} files`);
    if ('failure' in result) return { ...unread(script), failure: result.failure };
    const revision = { ...unread(script), scan: result.scan };
    if (
      hasCandidates(revision) &&
      isTyped(revision) &&
      !warmed.has(project) &&
      warmed.size < PROJECTS_AT_ONCE
    ) {
      warmed.add(project);
      warmUp(project, revision, run);
    }
    return revision;
  };
  const readProject = async (project: ReadyProject): Promise<ScannedProject> =>
    Object.assign(project, {
      revisions: await Promise.all(project.scripts.map((script) => readScript(script, project))),
    });
  return { projects: await Promise.all(projects.map(readProject)), summaries };
}

/** Looks for sites again in what the last pass has touched. */
export async function rescan(revision: Revision, { settings, resources }: Run): Promise<Revision> {
  const result = await resources.workers.run('read', {
    source: sourceOf(revision.script, revision.text),
    transforms: settings.transforms.map(({ name }) => name),
    focus: revision.touched,
    wantsSummary: false,
  });
  return { ...revision, ...('failure' in result ? result : { scan: result.scan }) };
}

/** Of a script that is not being migrated. */
export async function summariseNeighbour(
  script: Script,
  { resources }: Run,
): Promise<FlowSummary | undefined> {
  const result = await resources.workers.run('read', {
    source: sourceOf(script),
    transforms: [],
    wantsSummary: true,
  });
  return 'summary' in result ? result.summary : undefined;
}
