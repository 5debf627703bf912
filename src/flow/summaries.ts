// Finds the scripts that a project's graph covers, and keeps their summaries for the next project that needs them.
import { statSync } from 'node:fs';
import type { Compilation } from '../checker/port.js';
import { parseScript } from '../files/script.js';
import type { Script } from '../files/script.js';
import { createResolver } from '../projects/imports.js';
import type { Paths } from '../projects/workspaces.js';
import { attempt } from '../support/errors.js';
import { lazily } from '../support/lookup.js';
import { breathe } from '../support/pace.js';
import { compareText, isSourcePath } from '../support/paths.js';
import type { Module } from '../syntax/module.js';
import { Lines } from '../syntax/positions.js';
import type { GraphScript } from './graph.js';
import { summarise } from './summarise/summarise.js';
import type { FlowSummary } from './summary.js';

/** Of source text. A summary takes several times as much. */
const MAX_KEPT_CHARACTERS = 10_000_000;

export class Summaries {
  private readonly known = new Map<string, { text: string; summary?: FlowSummary }>();

  /** @param parsed The script's tree, if it is at hand. A script that cannot be read has no summary. */
  of(script: Script, parsed?: Module): FlowSummary | undefined {
    const { path, text } = script;
    let entry = this.known.get(path);
    if (entry?.text !== text)
      entry = { text, summary: attempt(() => summarise(parsed ?? parseScript(script))) };
    this.known.delete(path);
    this.known.set(path, entry);
    return entry.summary;
  }

  /** Forgets those that were used longest ago. */
  trim(): void {
    let size = 0;
    for (const [path, { text }] of [...this.known].reverse())
      if ((size += text.length) > MAX_KEPT_CHARACTERS) this.known.delete(path);
  }
}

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
  summaries: Summaries,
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
      locate: (offset) => `${script.file.name}:${lines().positionAt(script.block.start + offset).line}`,
      resolve: (specifier) => byFile.get(resolve(specifier, path) ?? '')?.path,
    });
    await breathe();
  }
  return found.sort((a, b) => compareText(a.path, b.path));
}
