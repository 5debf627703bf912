// All the projects of a run: set each up → scan → solve the flow graph that they share → migrate one after another.
import { statSync } from 'node:fs';
import { compilationOf } from './checker/port.js';
import type { View } from './checker/port.js';
import { readNeighbour } from './files/script.js';
import type { Script } from './files/script.js';
import type { Disk, Member } from './flow/coverage.js';
import type { Flows } from './flow/flows.js';
import { migrateProjectScripts, scanScripts } from './migrate-project.js';
import type { OpenProject, ProjectResult } from './migrate-project.js';
import { Ownership } from './projects/ownership.js';
import type { Project } from './projects/ownership.js';
import { limitOfTarget, readersIn } from './projects/readers/readers.js';
import type { Readers } from './projects/readers/readers.js';
import { SyntaxLevels } from './projects/readers/syntax-level.js';
import { setUp } from './projects/set-up.js';
import type { Surroundings } from './projects/set-up.js';
import { Workspace } from './projects/workspaces.js';
import type { Paths } from './projects/workspaces.js';
import type { SharedGraph } from './resources.js';
import type { Run } from './run.js';
import { flowQuestionsIn } from './sites/assess.js';
import type { Revision } from './sites/revision.js';
import { attempt } from './support/errors.js';
import { groupBy } from './support/group-by.js';
import { lazily, perPath } from './support/lookup.js';
import { inBatches } from './support/pace.js';
import { compareText } from './support/paths.js';
import { typeScriptOf } from './tools/typescript.js';

/** What gives the scripts their rewrites. */
export type Rewriter = (scripts: readonly Script[], run: Run) => Promise<Revision[]>;

/** A project that is set up, and whose compiler need not be loaded yet. */
interface Prepared extends Member, Pick<OpenProject, 'scanned'> {
  notices: Set<string>;
  migrate: (flows: OpenProject['flows']) => Promise<ProjectResult>;
}

const SMALL_PROJECT = 40;
const SMALL_AT_ONCE = 4;

async function prepare(
  project: Project,
  surroundings: Surroundings,
  levels: SyntaxLevels,
  run: Run,
): Promise<Prepared> {
  const { settings, resources, packages } = run;
  const { loads, texts, options, ...rest } = await setUp(project, surroundings);
  const notices = new Set(rest.notices);
  const readersOf = readersIn(project, options, levels, settings.target);
  const ownCompilers = loads.map(({ forTsMorph: { configPath, overrides } }) =>
    configPath && !project.isLoose
      ? typeScriptOf(configPath, overrides.paths, packages, resources.hosts)
      : undefined,
  );
  const prepared: Prepared = {
    ...project,
    ...rest,
    notices,
    // A later run may load the project again for this graph, when the disk has other texts.
    onScript: ({ path, text }) => resources.isLasting && texts.set(path, text),
    withCompilers: (work) => resources.compilers.run(loads, async (open) => work(await open()), notices),
    migrate: (flows) =>
      resources.compilers.run(
        loads,
        (open) =>
          migrateProjectScripts({ ...prepared, flows, open, readersOf, ownCompilers }, { ...run, notices }),
        notices,
      ),
  };
  return prepared;
}

/** Solves for the sites of all its projects at once, so that each compiler is loaded for the graph as seldom as can be. */
async function solved(
  { flows }: SharedGraph,
  projects: readonly Prepared[],
  { settings }: Run,
): Promise<Flows> {
  settings.onProgress?.('Following values');
  if (projects.length > 1)
    await flows().inflows(projects.flatMap(({ scanned = [] }) => scanned.flatMap(flowQuestionsIn)));
  return flows();
}

async function migrateAll(projects: readonly Prepared[], disk: Disk, run: Run): Promise<ProjectResult[]> {
  const { settings, resources } = run;
  // A project alone is scanned while its compiler loads.
  for (const project of projects.length > 1 ? projects : [])
    project.scanned = await scanScripts(project.scripts, run);
  const flowsOfEach = lazily(async () => {
    const graphs = groupBy(
      [...(await resources.graphsOf(projects, disk))].map(([project, graph]) => [graph, project as Prepared]),
    );
    return new Map(
      [...graphs].flatMap(([graph, own]) => {
        const flows = lazily(() => solved(graph, own, run));
        return own.map((project) => [project, flows]);
      }),
    );
  });
  const results: ProjectResult[] = [];
  const migrateOne = async (project: Prepared): Promise<void> =>
    void results.push(
      await project.migrate(async () => ((await flowsOfEach()).get(project) as OpenProject['flows'])()),
    );
  // A small project mostly waits for the compiler. Others go one at a time, so that memory follows the largest.
  const isSmall = ({ scripts, neighbours }: Prepared): boolean =>
    !settings.review &&
    new Set([...scripts.map(({ file }) => file.path), ...neighbours]).size <= SMALL_PROJECT;
  await inBatches(projects.filter(isSmall), SMALL_AT_ONCE, migrateOne);
  await inBatches(
    projects.filter((project) => !isSmall(project)),
    1,
    migrateOne,
  );
  return results;
}

export const inOwnProjects: Rewriter = async (scripts, run) => {
  const { settings, resources, packages, failures } = run;
  const { cwd } = settings;
  const ownership = new Ownership(cwd, settings.project);
  const given = new Map(scripts.map((script) => [script.file.path, script]));
  const disk: Disk = {
    read: perPath(async (path) => given.get(path) ?? readNeighbour(path, cwd)),
    isFile: (path) => attempt(() => statSync(path, { throwIfNoEntry: false })?.isFile()) === true,
  };
  const surroundings = {
    cwd,
    ownership,
    workspace: new Workspace(ownership.load),
    read: disk.read,
    pinsTexts: resources.isLasting,
  };
  const levels = new SyntaxLevels(packages, cwd, resources.hosts, run.formatters);
  const projects: Prepared[] = [];
  for (const project of ownership.group(scripts)) {
    const message = `was left alone, because ${project.config?.problem}.`;
    if (project.config?.problem)
      failures.push(...project.scripts.map(({ file }) => ({ file: file.name, message })));
    else projects.push(await prepare(project, surroundings, levels, run));
  }
  const results = await migrateAll(projects, disk, run);
  for (const { notices } of projects) for (const notice of notices) run.notices.add(notice);
  if (results.length > 1 && results.some(({ changesTypes }) => changesTypes))
    run.notices.add(
      'Accepting `result` changed declared types. Each project was checked alone, so build those that depend on one another.',
    );
  return results
    .flatMap(({ revisions }) => revisions)
    .sort((a, b) => compareText(a.script.path, b.script.path));
};

/** For scripts that a caller's compiler holds. */
export function inOneView(view: View, paths: Paths): Rewriter {
  return async (scripts, run) => {
    const compilations = [await compilationOf(view, { name: '', isCompared: true })];
    const readers: Readers = {
      isCompiled: true,
      reportsUnused: false,
      limit: limitOfTarget(run.settings.target),
    };
    const member: Member = {
      scripts,
      neighbours: [],
      isLoose: false,
      paths,
      withCompilers: (work) => work(compilations),
    };
    const flows = lazily(async () =>
      ((await run.resources.graphsOf([member])).get(member) as SharedGraph).flows(),
    );
    const project = { ...member, flows, open: async () => compilations, readersOf: async () => readers };
    return (await migrateProjectScripts(project, run)).revisions;
  };
}
