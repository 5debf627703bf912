// Finds the scripts that a project's graph covers.
import { statSync } from 'node:fs';
import type { Compilation } from '../checker/port.js';
import type { Script } from '../files/script.js';
import { createResolver } from '../projects/imports.js';
import type { Paths } from '../projects/workspaces.js';
import { attempt } from '../support/errors.js';
import { lazily } from '../support/lookup.js';
import { breathe } from '../support/pace.js';
import { compareText, isSourcePath } from '../support/paths.js';
import { Lines } from '../syntax/positions.js';
import type { GraphScript } from './graph.js';
import type { SummaryCache } from './summary-cache.js';

/** Where the scripts of a graph come from. */
export interface Scope {
  scripts: readonly Script[];
  paths: Paths;
  /** Absent where all the scripts are in memory. */
  read?: (path: string) => Promise<Script | undefined>;
}

/** The scope's scripts, those that the compilers have loaded, and all that these import, in one order whatever was given. */
export async function graphScriptsOf(
  { scripts, paths, read }: Scope,
  compilations: readonly Compilation[],
  summaries: SummaryCache,
): Promise<GraphScript[]> {
  const byFile = new Map<string, Script | undefined>(scripts.map((script) => [script.file.path, script]));
  const exists = (path: string): boolean =>
    byFile.has(path) ||
    (read !== undefined && attempt(() => statSync(path, { throwIfNoEntry: false })?.isFile()) === true);
  const resolve = createResolver(paths, exists);
  const loaded = compilations
    .flatMap(({ files }) => [...files])
    .filter((path) => isSourcePath(path) && !path.includes('/node_modules/'));
  const pending = new Set([...byFile.keys(), ...loaded]);
  const found: GraphScript[] = [];
  for (const path of pending) {
    const script = byFile.get(path) ?? (await read?.(path));
    const summary = script && summaries.of(script);
    if (!script || !summary) continue;
    byFile.set(path, script);
    for (const { specifier } of summary.imports) pending.add(resolve(specifier, path) ?? path);
    const lines = lazily(() => new Lines(script.file.text));
    found.push({
      path: script.path,
      summary,
      lineAt(offset) {
        const { line } = lines().positionAt(script.block.start + offset);
        const [start, end] = [lines().startOf(line), lines().startOf(line + 1)];
        const code = script.file.text.slice(start, Math.min(end, start + 200)).trim();
        return {
          start: start - script.block.start,
          end: end - script.block.start,
          place: `${script.file.name}:${line}`,
          code,
        };
      },
      resolve: (specifier) => byFile.get(resolve(specifier, path) ?? '')?.path,
    });
    await breathe();
  }
  return found.sort((a, b) => compareText(a.path, b.path));
}
