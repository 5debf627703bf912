// summaries → flow graphs. Projects that share a script share a graph.
import { setImmediate } from 'node:timers/promises';
import type { Script } from '../files/script.js';
import { coverageOf } from '../flow/coverage.js';
import type { Disk } from '../flow/coverage.js';
import { Flows } from '../flow/flows.js';
import type { GraphScript } from '../flow/graph.js';
import { flowQuestionsIn } from '../sites/assess.js';
import { groupBy } from '../support/group-by.js';
import { started } from '../support/promises.js';
import { addedOperators } from '../syntax/operators.js';
import { hasCandidates, PROJECTS_AT_ONCE, summariseNeighbour } from './read.js';
import type { Scanned, ScannedProject } from './read.js';
import type { Run } from './run.js';

/** A project has none if it has no site, or under `--exact-only`. */
export type Graphs = ReadonlyMap<ScannedProject, Flows>;

const hasSites = ({ revisions }: ScannedProject): boolean => revisions.some(hasCandidates);

/** jscodeshift hands us a project in batches. A graph serves the next batch too, if the only changes since are migrations. */
async function earlierGraphOf(
  { scripts, neighbours }: ScannedProject,
  { resources }: Run,
  disk?: Disk,
): Promise<Flows | undefined> {
  const graph = resources.graphs.get(scripts[0]?.file.path ?? '');
  const isSame = ({ file }: Script): boolean => graph?.texts.get(file.path) === file.text;
  const isMigrated = ({ file }: Script): boolean =>
    addedOperators(graph?.texts.get(file.path) ?? file.text, file.text).length > 0;
  if (!scripts.every(isSame)) return undefined;
  const others = await Promise.all(neighbours.map(async (path) => disk?.(path)));
  return others.every((script) => !script || isSame(script) || isMigrated(script)) ? graph?.flows : undefined;
}

/** The graph will ask which lines have compile errors. The compiler, which remembers them, can find out while we link. */
async function findErrorsMeanwhile(projects: readonly ScannedProject[]): Promise<void> {
  for (const { revisions, withCompilers } of projects) {
    const paths = revisions.filter(hasCandidates).map(({ script }) => script.path);
    void started(
      withCompilers(async ([own]) => own?.view.errors(paths.filter((path) => own.files.has(path)))),
    );
  }
  // The request is put together in one turn, and sent in the next.
  await setImmediate();
  await setImmediate();
}

function unresolvedNotices(scripts: readonly GraphScript[]): string[] {
  const imports = scripts.flatMap(({ file, unresolved }) =>
    unresolved.map((specifier) => `'${specifier}' in ${file.name}`),
  );
  if (imports.length === 0) return [];
  const which =
    imports.length > 1 ? `${imports.length} imports, such as ${imports[0]}` : `the import of ${imports[0]}`;
  return [
    `No file was found for ${which}, so the values that pass there were not seen. Generate what is missing, or give an alias in the "paths" of a tsconfig.json or jsconfig.json.`,
  ];
}

export async function link({ projects, summaries }: Scanned, run: Run, disk?: Disk): Promise<Graphs> {
  const { settings, resources } = run;
  const graphs = new Map<ScannedProject, Flows>();
  const wanting = settings.exactOnly ? [] : projects.filter(hasSites);
  for (const project of wanting) {
    const earlier = await earlierGraphOf(project, run, disk);
    if (earlier) graphs.set(project, earlier);
  }
  if (graphs.size === wanting.length) return graphs;

  settings.onProgress?.('Linking the files');
  const summaryOf = async (script: Script): ReturnType<typeof summariseNeighbour> =>
    summaries.has(script) ? summaries.get(script) : summariseNeighbour(script, run);
  const coverage = await coverageOf(projects, summaryOf, disk);
  const covered = new Set(wanting.map((project) => coverage.get(project) ?? []));
  for (const notice of unresolvedNotices([...covered].flat())) run.notices.add(notice);
  await findErrorsMeanwhile(wanting.slice(0, PROJECTS_AT_ONCE));
  for (const [scripts, sharing] of groupBy(wanting.map((project) => [coverage.get(project), project]))) {
    const flows = new Flows(scripts);
    for (const project of sharing) graphs.set(project, flows);
    const texts = new Map(scripts.map(({ file }) => [file.path, file.text]));
    for (const path of texts.keys()) resources.graphs.set(path, { flows, texts });
  }
  return graphs;
}

/** Solves each graph for the sites of all its projects at once, so that each compiler is loaded for it as seldom as can be. */
export async function followValues(graphs: Graphs, { settings }: Run): Promise<void> {
  settings.onProgress?.('Following values');
  for (const [flows, projects] of groupBy([...graphs].map(([project, own]) => [own, project])))
    await flows.inflows(projects.flatMap(({ revisions }) => revisions.flatMap(flowQuestionsIn)));
}
