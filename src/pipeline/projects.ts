// files → projects: which scripts are compiled together, under which configs, and who else must read them.
import { dirname } from 'node:path';
import { compilationOf } from '../checker/port.js';
import type { View } from '../checker/port.js';
import { checkSize } from '../files/read.js';
import type { SourceFile } from '../files/read.js';
import { readNeighbour, scriptOf } from '../files/script.js';
import type { Script } from '../files/script.js';
import type { Disk, GraphProject } from '../flow/coverage.js';
import { createResolvers } from '../projects/imports.js';
import type { Resolver } from '../projects/resolution.js';
import { Ownership } from '../projects/ownership.js';
import type { Project } from '../projects/ownership.js';
import { limitOfTarget, readersIn } from '../projects/readers/readers.js';
import type { Readers } from '../projects/readers/readers.js';
import { SyntaxLevels } from '../projects/readers/syntax-level.js';
import { setUp } from '../projects/set-up.js';
import type { Surroundings } from '../projects/set-up.js';
import { mayHaveOldReact } from '../projects/toolchain.js';
import { Workspace } from '../projects/workspaces.js';
import { failureOf } from '../report/assemble.js';
import { perPath } from '../support/lookup.js';
import { unreadableFor } from '../syntax/parsers/parse.js';
import type { Tool } from '../tools/tool.js';
import { typeScriptOf } from '../tools/typescript.js';
import type { Run } from './run.js';

/** A project that is set up. Its compiler is loaded by the first call of `withCompilers`. */
export interface ReadyProject extends GraphProject {
  /** Its scripts' texts and those of their neighbours, as a measure of the work ahead. */
  texts: readonly string[];
  readersOf: (script: Script) => Promise<Readers>;
  /** For each config that is loaded, the project's own TypeScript, if that is to check it too. */
  ownCompilers: readonly (Tool | undefined)[];
  notices: Set<string>;
}

export interface Projects {
  all: ReadyProject[];
  /** Absent where all the scripts are in memory. */
  disk?: Disk;
}

/** What puts scripts into projects. */
export type Grouping = (scripts: readonly Script[], run: Run) => Promise<Projects>;

export async function scriptsOf(files: readonly SourceFile[], { failures }: Run): Promise<Script[]> {
  const scripts: Script[] = [];
  for (const file of files) {
    try {
      checkSize(file);
      const script = await scriptOf(file);
      if (script) scripts.push(script);
    } catch (error) {
      failures.push(failureOf(file, unreadableFor(error)));
    }
  }
  return scripts;
}

async function prepare(
  project: Project,
  surroundings: Surroundings,
  levels: SyntaxLevels,
  resolverFor: ReturnType<typeof createResolvers>,
  run: Run,
): Promise<ReadyProject> {
  const { settings, resources, packages } = run;
  const { loads, texts, options, neighbours, paths, builtPaths, ...rest } = await setUp(
    project,
    surroundings,
  );
  const notices = new Set(rest.notices);
  const ownCompilers = loads.map(({ isCompared, forTsMorph: { configPath, overrides } }) =>
    settings.verify && isCompared && configPath && !project.isLoose
      ? typeScriptOf(configPath, overrides.paths, packages, resources.hosts)
      : undefined,
  );
  const hasOldReactIn = perPath((folder) => mayHaveOldReact(folder, packages));
  const readersOf = readersIn(project, options, levels, settings.target);
  const readers = new Map<Script, Promise<Readers>>();
  return {
    scripts: project.scripts,
    isLoose: project.isLoose,
    neighbours,
    resolve: resolverFor(paths, builtPaths),
    hasOldReact: ({ file }) => hasOldReactIn(dirname(file.path)),
    texts: rest.scripts.map(({ text }) => text),
    ownCompilers,
    notices,
    readersOf: (script) => {
      const own =
        readers.get(script) ??
        readersOf(script).then((found) => ({ ...found, hasOwnCompiler: ownCompilers[0] !== undefined }));
      readers.set(script, own);
      return own;
    },
    // The project may be loaded again later, when the disk has other texts.
    onScript: ({ path, text }) => resources.outlastsWrites && texts.set(path, text),
    withCompilers: (work) => resources.compilers.run(loads, work, notices),
  };
}

/** Each script goes to the config that owns its file. */
export const byConfig: Grouping = async (scripts, run) => {
  const { settings, resources, packages, failures } = run;
  const { cwd } = settings;
  const ownership = new Ownership(cwd, settings.project);
  const given = new Map(scripts.map((script) => [script.file.path, script]));
  const disk: Disk = perPath(async (path) => given.get(path) ?? readNeighbour(path, cwd));
  const resolverFor = createResolvers();
  const surroundings: Surroundings = {
    cwd,
    ownership,
    workspace: new Workspace(ownership.load),
    read: disk,
    pinsTexts: resources.outlastsWrites,
  };
  const levels = new SyntaxLevels(packages, cwd, resources.hosts, run.formatters);
  const all: ReadyProject[] = [];
  for (const project of ownership.group(scripts)) {
    const message = `was left alone, because ${project.config?.problem}.`;
    if (project.config?.problem)
      failures.push(...project.scripts.map(({ file }) => ({ file: file.name, message })));
    else all.push(await prepare(project, surroundings, levels, resolverFor, run));
  }
  return { all, disk };
};

/** All the scripts are one project, which a caller's compiler holds. */
export function inOneView(view: View, resolve: Resolver): Grouping {
  return async (scripts, { settings }) => {
    const compilations = [await compilationOf(view, { name: '', isCompared: true })];
    const readers: Readers = {
      isCompiled: true,
      reportsUnused: false,
      limit: limitOfTarget(settings.target),
    };
    const project: ReadyProject = {
      scripts,
      isLoose: false,
      neighbours: [],
      resolve,
      texts: scripts.map(({ text }) => text),
      ownCompilers: [],
      notices: new Set(),
      readersOf: async () => readers,
      withCompilers: (work) => work(compilations),
    };
    return { all: [project] };
  };
}
