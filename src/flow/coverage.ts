// Which scripts a graph covers. Projects that share none get graphs of their own.
import type { Script } from '../files/script.js';
import { createResolvers } from '../projects/imports.js';
import type { Paths } from '../projects/workspaces.js';
import { DisjointSets } from '../support/disjoint-sets.js';
import { groupBy } from '../support/group-by.js';
import { lazily } from '../support/lookup.js';
import { breathe } from '../support/pace.js';
import { compareText } from '../support/paths.js';
import { Lines } from '../syntax/positions.js';
import type { GraphScript, TypeSource } from './graph.js';
import type { SummaryCache } from './summary-cache.js';

/** A project, as the graph needs it. */
export interface Member extends TypeSource {
  /** Those that are being migrated, and the files of others that values can come from. */
  scripts: readonly Script[];
  neighbours: readonly string[];
  isLoose: boolean;
  paths: Paths;
  /** To the sources of packages that are built. The compiler reads their output, so only those in the run count. */
  builtPaths?: Paths;
  /** Is told of each script that its compiler will be asked about. */
  onScript?: (script: Script) => void;
}

/** Absent where all the scripts are in memory. */
export interface Disk {
  read: (path: string) => Promise<Script | undefined>;
  isFile: (path: string) => boolean;
}

function lineIn({ file, block }: Script): GraphScript['lineAt'] {
  const lines = lazily(() => new Lines(file.text));
  return (offset) => {
    const { line } = lines().positionAt(block.start + offset);
    const [start, end] = [lines().startOf(line), lines().startOf(line + 1)];
    const code = file.text.slice(start, Math.min(end, start + 200)).trim();
    return { start: start - block.start, end: end - block.start, place: `${file.name}:${line}`, code };
  };
}

/** For each member, the scripts of its graph: its own, all that they import, and those of the members that share any. */
export async function coverageOf(
  members: readonly Member[],
  summaries: SummaryCache,
  disk?: Disk,
): Promise<Map<Member, GraphScript[]>> {
  const byFile = new Map<string, Script | undefined>(
    members.flatMap(({ scripts }) => scripts.map((script) => [script.file.path, script])),
  );
  const [owners, groups] = [new Map<string, Member>(), new DisjointSets<Member>()];
  const claim = (path: string, member: Member): unknown =>
    groups.join(member, owners.get(path) ?? (owners.set(path, member), member));
  for (const member of members) for (const { file } of member.scripts) claim(file.path, member);
  for (const member of members.toSorted((a, b) => Number(a.isLoose) - Number(b.isLoose)))
    for (const path of member.neighbours) claim(path, member);

  const inRun = new Set(owners.keys());
  const anywhere = createResolvers((path) => byFile.has(path) || disk?.isFile(path) === true);
  const amongMembers = createResolvers((path) => inRun.has(path));
  const resolvers = new Map(
    members.map((member) => [member, [anywhere(member.paths), amongMembers(member.builtPaths ?? {})]]),
  );
  const found: GraphScript[] = [];
  for (const [path, owner] of owners) {
    const script = byFile.get(path) ?? (await disk?.read(path));
    const summary = script && summaries.of(script);
    if (!script || !summary) continue;
    byFile.set(path, script);
    owner.onScript?.(script);
    const [own, built] = resolvers.get(owner) ?? [];
    const targets = new Map(
      summary.imports.map(({ specifier }) => [specifier, own?.(specifier, path) ?? built?.(specifier, path)]),
    );
    for (const target of targets.values()) if (target) claim(target, owner);
    const resolve = (specifier: string): string | undefined => byFile.get(targets.get(specifier) ?? '')?.path;
    found.push({ path: script.path, file: script.file, summary, owner, lineAt: lineIn(script), resolve });
    await breathe();
  }
  // In one order, whatever was given.
  found.sort((a, b) => compareText(a.path, b.path));
  const byGroup = groupBy(found.map((script) => [groups.representativeOf(script.owner as Member), script]));
  return new Map(members.map((member) => [member, byGroup.get(groups.representativeOf(member)) ?? []]));
}
