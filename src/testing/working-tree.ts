import type { SourceFile } from '../files/read.js';
import { writeAll } from '../files/write.js';
import type { Failure } from '../support/failure.js';

/** The files that a run may write, and what it has put in each. */
export class WorkingTree {
  /** The files that could not be written, or that someone else has changed. They are left alone from then on. */
  readonly failures = new Map<SourceFile, Failure>();
  private readonly texts = new Map<SourceFile, string>();

  /** Files that are not among these get their old texts back. One that keeps its edits is only checked. */
  async put(wanted: ReadonlyMap<SourceFile, string>): Promise<void> {
    const writes = [...new Set([...this.texts.keys(), ...wanted.keys()])]
      .map((file) => ({ file, from: this.texts.get(file) ?? file.text, to: wanted.get(file) ?? file.text }))
      .filter(({ file, from, to }) => (from !== to || to !== file.text) && !this.failures.has(file));
    for (const [file, failure] of await writeAll(writes)) this.failures.set(file, failure);
    for (const { file, to } of writes) if (!this.failures.has(file)) this.texts.set(file, to);
  }

  restore(): Promise<void> {
    return this.put(new Map());
  }
}
