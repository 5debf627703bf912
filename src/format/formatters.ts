// A file that was clean under the project's formatters stays clean.
import { dirname, extname } from 'node:path';
import type { SourceFile } from '../files/read.js';
import { causeOf } from '../support/errors.js';
import { groupBy } from '../support/group-by.js';
import type { Packages } from '../support/packages.js';
import type { Formatter } from './formatter.js';
import { prettierFor, usesPrettier } from './prettier.js';
import { programsFor } from './programs.js';

export class Formatters {
  private readonly broken = new Set<string>();
  private readonly cleanUnder = new Map<SourceFile, Promise<Formatter[]>>();
  /** Verifiers and the run itself ask for the same text. */
  private readonly latest = new Map<SourceFile, { edited: string; text: Promise<string> }>();
  private readonly probed = new Map<string, Promise<string | undefined>>();
  /** The files that no formatter of theirs could be applied to, each with the formatter and the cause. */
  private readonly unformatted = new Map<SourceFile, string>();

  constructor(
    private readonly packages: Packages,
    private readonly notices: Set<string>,
  ) {}

  /** The file's new text, as those formatters leave it that would not have changed the old. */
  format(file: SourceFile, edited: string): Promise<string> {
    let latest = this.latest.get(file);
    if (latest?.edited !== edited)
      this.latest.set(file, (latest = { edited, text: this.apply(file, edited) }));
    return latest.text;
  }

  /** The name of a formatter that reads a plain line under the file's name, and not this one. */
  unableToRead({ path }: SourceFile, line: string): Promise<string | undefined> {
    const probe = async (): Promise<string | undefined> => {
      for (const { name, format } of await this.formattersOf(path).catch(() => [])) {
        const reads = (text: string): Promise<boolean> => format(text).then(Boolean, () => false);
        if (!(await reads(line)) && (await reads('a = b;\n'))) return name;
      }
      return undefined;
    };
    const key = [this.packages.find(dirname(path), /^package\.json$/), extname(path), line].join();
    if (!this.probed.has(key)) this.probed.set(key, probe());
    return this.probed.get(key) as Promise<string | undefined>;
  }

  /** Says which of the edited files were left unformatted. */
  noteUnformatted(edited: readonly SourceFile[]): void {
    for (const [cause, [first, ...others]] of groupBy(
      edited.map((file) => [this.unformatted.get(file), file]),
    )) {
      const more = others.length > 0 ? ` and ${others.length} more` : '';
      this.notices.add(`${first?.name}${more} got the edits alone, because ${cause}.`);
    }
  }

  private async apply(file: SourceFile, edited: string): Promise<string> {
    if (!this.cleanUnder.has(file)) this.cleanUnder.set(file, this.findFor(file));
    let text = edited;
    for (const { name, format } of (await this.cleanUnder.get(file)) ?? []) {
      const formatted = await this.guarded(name, () => format(text));
      if (formatted === undefined && !this.broken.has(name))
        this.unformatted.set(file, `${name} cannot read the result`);
      else this.unformatted.delete(file);
      text = formatted ?? text;
    }
    return text;
  }

  private async formattersOf(path: string): Promise<Formatter[]> {
    const formatters = programsFor(path, this.packages);
    if (!usesPrettier(dirname(path), this.packages)) return formatters;
    const format = await prettierFor(path, this.packages).catch(
      (error: unknown) => () => Promise.reject(error),
    );
    return format ? [...formatters, { name: 'Prettier', format }] : formatters;
  }

  private async findFor(file: SourceFile): Promise<Formatter[]> {
    if (file.encoding.charset === 'latin1') return [];
    const clean: Formatter[] = [];
    for (const formatter of await this.formattersOf(file.path)) {
      const { name, format } = formatter;
      const formatted = await this.guarded(name, () => format(file.text));
      if (formatted === file.text) clean.push(formatter);
      else if (!this.broken.has(name))
        this.unformatted.set(
          file,
          `${name} ${formatted === undefined ? 'cannot read' : 'would also have changed'} the old text`,
        );
    }
    return clean;
  }

  private async guarded<Result>(name: string, work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!this.broken.has(name))
        this.notices.add(`${name} failed, so some files got the edits alone: ${causeOf(error)}`);
      this.broken.add(name);
      return undefined;
    }
  }
}
