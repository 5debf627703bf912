// The files that a run may write. At every moment each is as it was, or the undo patch leads back from what it holds.
// Only bytes that we have read or written are replaced. What anyone else has written is saved first.
import { readFileSync } from 'node:fs';
import { decode, encode } from '../files/encoding.js';
import type { SourceFile } from '../files/read.js';
import { languageOf } from '../files/script.js';
import { writeAll } from '../files/write.js';
import type { Write } from '../files/write.js';
import { attempt, causeOf, UsageError } from '../support/errors.js';
import type { Failure } from '../support/failure.js';
import { isSameCode } from '../syntax/same-code.js';
import { SavedCopies } from './saved-copies.js';
import type { StateFolder } from './state-folder.js';
import { UndoPatch } from './undo-patch.js';

export type FileTexts = ReadonlyMap<SourceFile, string>;

const textOnDisk = ({ path, encoding }: SourceFile): string | undefined =>
  attempt(() => decode(readFileSync(path), encoding));

export class WorkingTree {
  /** The files that could not be written, or that someone else has changed. They are left alone from then on. */
  readonly failures = new Map<SourceFile, Failure>();
  /** Of the files that do not have their own text. */
  private readonly held = new Map<SourceFile, string>();
  /** Those whose held text the command has made of ours. It is saved before it is replaced. */
  private readonly adopted = new Set<SourceFile>();
  private readonly undo: UndoPatch;
  private readonly copies: SavedCopies;

  constructor(state: StateFolder) {
    this.undo = new UndoPatch(state);
    this.copies = new SavedCopies(state);
  }

  textOf(file: SourceFile): string {
    return this.held.get(file) ?? file.text;
  }

  /** Those that hold edits, and cannot be given their own text back. */
  get stuck(): SourceFile[] {
    return [...this.held.keys()].filter((file) => this.failures.has(file));
  }

  /** Files that are not among these get their old texts back. */
  async put(wanted: FileTexts): Promise<void> {
    const stale = [...this.held].filter(([file, text]) => wanted.get(file) !== text);
    await this.write(new Map(stale.map(([file]) => [file, file.text])));
    const fresh = new Map(
      [...wanted].filter(([file, text]) => text !== this.textOf(file) && !this.failures.has(file)),
    );
    if (fresh.size > 0) this.undo.save(new Map([...this.held, ...fresh]));
    await this.write(fresh);
    // With edits that cannot be taken back, no later run would show anything.
    const unwritable = this.stuck.find((file) => textOnDisk(file) === this.textOf(file));
    if (unwritable) throw new UsageError(`${unwritable.name} ${this.failures.get(unwritable)?.message}.`);
  }

  /**
   * A command such as `eslint --fix && jest` changes the files itself. A change is taken for the command's if it is
   * one of layout, or if the command makes it again from the same text. Any other is a person's, and stays.
   */
  async settleChanges<Result>(runAgain: () => Promise<Result>): Promise<Result | undefined> {
    const first = this.adoptLayout();
    if (first.size === 0) return undefined;
    for (const [file, text] of first) this.saveCopy(file, text);
    await this.apply([...first].map(([file, from]) => ({ file, from, to: this.textOf(file) })));
    try {
      return await runAgain();
    } finally {
      const second = this.adoptLayout();
      this.adopt(new Map([...second].filter(([file, text]) => first.get(file) === text)));
      // Where nothing came again, the person gets back what they saved. Where they have saved again, that stands.
      const unrepeated = [...first].filter(([file]) => !second.has(file) && !this.failures.has(file));
      for (const [file] of unrepeated) if (this.adopted.has(file)) this.saveCopy(file, this.textOf(file));
      await this.apply(unrepeated.map(([file, to]) => ({ file, from: this.textOf(file), to })));
      for (const [file] of [...unrepeated, ...second])
        if (!second.has(file) || first.get(file) !== second.get(file)) this.giveUp(file);
    }
  }

  async restore(): Promise<void> {
    attempt(() => this.adoptLayout());
    await this.write(new Map([...this.held.keys()].map((file) => [file, file.text])));
  }

  /** @returns What to say about the copies that were saved, and about the files that are stuck. */
  finish(): string[] {
    const saved = this.copies.notice ? [this.copies.notice] : [];
    if (this.stuck.length > 0) return [...saved, this.undo.handOver(this.stuck)];
    this.undo.save(new Map());
    return saved;
  }

  /** @returns The edited files that have changed in more than layout, each with what it now holds. */
  private adoptLayout(): Map<SourceFile, string> {
    const layout = new Map<SourceFile, string>();
    const others = new Map<SourceFile, string>();
    for (const [file, given] of this.held) {
      const text = this.failures.has(file) ? given : textOnDisk(file);
      if (text === undefined) this.giveUp(file);
      else if (text !== given)
        (isSameCode(text, given, languageOf(file.path)) ? layout : others).set(file, text);
    }
    this.adopt(layout);
    return others;
  }

  private adopt(texts: FileTexts): void {
    for (const [file, text] of texts) {
      this.hold(file, text);
      this.adopted.add(file);
    }
    if (texts.size > 0) this.undo.save(this.held);
  }

  private giveUp(file: SourceFile): void {
    this.failures.set(file, {
      file: file.name,
      message: 'was not written: it changed on disk since it was read',
    });
  }

  private saveCopy(file: SourceFile, text: string): void {
    this.copies.save(file.path, encode(text, file.encoding));
  }

  /** Gives these files these texts, and leaves the others. */
  private async write(texts: FileTexts): Promise<void> {
    const writes = [...texts]
      .filter(([file]) => !this.failures.has(file))
      .map(([file, to]) => ({ file, from: this.textOf(file), to }));
    for (const { file, from } of writes) {
      try {
        if (this.adopted.delete(file)) this.saveCopy(file, from);
      } catch (error) {
        this.failures.set(file, { file: file.name, message: `was not written: ${causeOf(error)}` });
      }
    }
    await this.apply(writes.filter(({ file }) => !this.failures.has(file)));
    for (const { file, to } of writes) if (!this.failures.has(file)) this.hold(file, to);
  }

  private async apply(writes: readonly Write[]): Promise<void> {
    for (const [file, failure] of await writeAll(writes)) this.failures.set(file, failure);
  }

  private hold(file: SourceFile, text: string): void {
    if (text === file.text) this.held.delete(file);
    else this.held.set(file, text);
  }
}
