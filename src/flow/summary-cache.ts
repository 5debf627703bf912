// Keeps the summaries of scripts for the next project that needs them.
import { parseScript } from '../files/script.js';
import type { Script } from '../files/script.js';
import { attempt } from '../support/errors.js';
import type { Module } from '../syntax/module.js';
import { summarise } from './summarise/summarise.js';
import type { FlowSummary } from './summary.js';

/** Of source text. A summary takes several times as much. */
const MAX_KEPT_CHARACTERS = 10_000_000;

export class SummaryCache {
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
