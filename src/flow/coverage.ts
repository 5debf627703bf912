// Which scripts a graph covers. Projects that share none get graphs of their own.
import type { Script } from '../files/script.js';
import type { Resolver } from '../projects/resolution.js';
import { DisjointSets } from '../support/disjoint-sets.js';
import { groupBy } from '../support/group-by.js';
import { lazily, perPath } from '../support/lookup.js';
import { compareText } from '../support/paths.js';
import { started } from '../support/promises.js';
import { Lines } from '../syntax/positions.js';
import type { GraphScript, TypeSource } from './graph.js';
import type { FlowSummary } from './summary.js';

/** A project, as the graph needs it. */
export interface GraphProject extends TypeSource {
  /** Those that are being migrated, and the files of others that values can come from. */
  scripts: readonly Script[];
  neighbours: readonly string[];
  isLoose: boolean;
  resolve: Resolver;
  /** Before React 18, a component that returns undefined throws. */
  hasOldReact?: (script: Script) => boolean;
  /** Is told of each script that its compiler will be asked about. */
  onScript?: (script: Script) => void;
}

/** Gives the script in a file. Absent where all the scripts are in memory. */
export type Disk = (path: string) => Promise<Script | undefined>;

function lineIn({ file, block }: Script): GraphScript['lineAt'] {
  const lines = lazily(() => new Lines(file.text));
  return (offset) => {
    const { line } = lines().positionAt(block.start + offset);
    const start = lines().startOf(line);
    const end = lines().startOf(line + 1);
    const code = file.text.slice(start, Math.min(end, start + 200)).trim();
    return { start: start - block.start, end: end - block.start, place: `${file.name}:${line}`, code };
  };
}

/** For each project, the scripts of its graph: its own, all that they import, and those of the projects that share any. */
export async function coverageOf(
  projects: readonly GraphProject[],
  summaryOf: (script: Script) => Promise<FlowSummary | undefined>,
  disk?: Disk,
): Promise<Map<GraphProject, GraphScript[]>> {
  const byFile = new Map<string, Script | undefined>(
    projects.flatMap(({ scripts }) => scripts.map((script) => [script.file.path, script])),
  );
  const owners = new Map<string, GraphProject>();
  const groups = new DisjointSets<GraphProject>();
  const claim = (path: string, project: GraphProject): unknown =>
    groups.join(project, owners.get(path) ?? (owners.set(path, project), project));
  for (const project of projects) for (const { file } of project.scripts) claim(file.path, project);
  for (const project of projects.toSorted((a, b) => Number(a.isLoose) - Number(b.isLoose)))
    for (const path of project.neighbours) claim(path, project);

  const inRun = new Set(owners.keys());
  const found: GraphScript[] = [];
  const read = perPath(async (path) => {
    const script = byFile.get(path) ?? (await disk?.(path));
    return { script, summary: script && (await summaryOf(script)) };
  });
  // All the files that are known so far are read side by side, and taken in order.
  for (const path of owners.keys()) void started(read(path));
  for (const [path, owner] of owners) {
    const { script, summary } = await read(path);
    if (!script || !summary) continue;
    byFile.set(path, script);
    owner.onScript?.(script);
    const targets = new Map<string, string>();
    const unresolved: string[] = [];
    for (const specifier of new Set(summary.imports.map((imported) => imported.specifier))) {
      const resolution = owner.resolve(specifier, path);
      if (resolution.kind === 'unresolved') unresolved.push(specifier);
      // The compiler reads the output of a built package, so its sources count only if they are in the run.
      if (resolution.kind === 'source' || (resolution.kind === 'built' && inRun.has(resolution.path)))
        targets.set(specifier, resolution.path);
    }
    for (const target of targets.values()) {
      claim(target, owner);
      void started(read(target));
    }
    const resolve = (specifier: string): string | undefined => byFile.get(targets.get(specifier) ?? '')?.path;
    found.push({
      path: script.path,
      file: script.file,
      summary,
      owner,
      lineAt: lineIn(script),
      resolve,
      unresolved,
      hasOldReact: owner.hasOldReact?.(script) === true,
    });
  }
  // In one order, whatever was given.
  found.sort((a, b) => compareText(a.path, b.path));
  const byGroup = groupBy(
    found.map((script) => [groups.representativeOf(script.owner as GraphProject), script]),
  );
  return new Map(projects.map((project) => [project, byGroup.get(groups.representativeOf(project)) ?? []]));
}
