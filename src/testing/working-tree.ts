// The files that a run may write. At every moment each is as it was, or the undo patch leads back from what it holds.
import { readFileSync } from 'node:fs';
import { decode } from '../files/encoding.js';
import type { SourceFile } from '../files/read.js';
import { writeAll } from '../files/write.js';
import { attempt, UsageError } from '../support/errors.js';
import type { Failure } from '../support/failure.js';
import type { UndoPatch } from './undo-patch.js';

type Texts = ReadonlyMap<SourceFile, string>;

const textOnDisk = ({ path, encoding }: SourceFile): string | undefined =>
  attempt(() => decode(readFileSync(path), encoding));

export class WorkingTree {
  /** The files that could not be written, or that someone else has changed. They are left alone from then on. */
  readonly failures = new Map<SourceFile, Failure>();
  /** Of the files that do not have their own text. */
  private readonly held = new Map<SourceFile, string>();

  constructor(private readonly undo: UndoPatch) {}

  textOf(file: SourceFile): string {
    return this.held.get(file) ?? file.text;
  }

  /** Those that hold edits, and cannot be given their own text back. */
  get stuck(): SourceFile[] {
    return [...this.held.keys()].filter((file) => this.failures.has(file));
  }

  /** Files that are not among these get their old texts back. */
  async put(wanted: Texts): Promise<void> {
    const stale = [...this.held].filter(([file, text]) => wanted.get(file) !== text);
    await this.write(new Map(stale.map(([file]) => [file, file.text])));
    const fresh = new Map(
      [...wanted].filter(([file, text]) => text !== this.textOf(file) && !this.failures.has(file)),
    );
    if (fresh.size > 0) await this.undo.save(new Map([...this.held, ...fresh]));
    await this.write(fresh);
    // With edits that cannot be taken back, no later run would show anything.
    const unwritable = this.stuck.find((file) => textOnDisk(file) === this.textOf(file));
    if (unwritable) throw new UsageError(`${unwritable.name} ${this.failures.get(unwritable)?.message}.`);
  }

  /** The edited files that no longer hold what they were given, each with what it holds. */
  changes(): Map<SourceFile, string | undefined> {
    const now = [...this.held.keys()]
      .filter((file) => !this.failures.has(file))
      .map((file) => [file, textOnDisk(file)] as const);
    return new Map(now.filter(([file, text]) => text !== this.textOf(file)));
  }

  /** Takes the texts for ours, as the command's are. */
  async adopt(texts: Texts): Promise<void> {
    for (const [file, text] of texts) this.hold(file, text);
    if (texts.size > 0) await this.undo.save(this.held);
  }

  /** Leaves a file to whoever has changed it. */
  giveUp(file: SourceFile): void {
    this.failures.set(file, {
      file: file.name,
      message: 'was not written: it changed on disk since it was read',
    });
  }

  /** Gives these files these texts, and leaves the others. */
  async write(texts: Texts): Promise<void> {
    const writes = [...texts]
      .filter(([file]) => !this.failures.has(file))
      .map(([file, to]) => ({ file, from: this.textOf(file), to }));
    for (const [file, failure] of await writeAll(writes)) this.failures.set(file, failure);
    for (const { file, to } of writes) if (!this.failures.has(file)) this.hold(file, to);
  }

  /** @returns What to say about the files that are stuck, if any are. */
  async finish(): Promise<string | undefined> {
    if (this.stuck.length > 0) return this.undo.handOver(this.stuck);
    await this.undo.save(new Map());
    return undefined;
  }

  async restore(): Promise<void> {
    await this.write(new Map([...this.held.keys()].map((file) => [file, file.text])));
  }

  private hold(file: SourceFile, text: string): void {
    if (text === file.text) this.held.delete(file);
    else this.held.set(file, text);
  }
}
