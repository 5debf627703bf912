// A file that was clean under the project's formatters stays clean.
import { dirname, extname } from 'node:path';
import type { SourceFile } from '../files/read.js';
import { causeOf } from '../support/errors.js';
import { groupBy } from '../support/group-by.js';
import type { Hosts } from '../support/hosts.js';
import type { Packages } from '../support/packages.js';
import type { Formatter } from './formatter.js';
import { Prettiers } from './prettier.js';
import { programsFor } from './programs.js';

export const FORMATS_AT_ONCE = 4;

export class Formatters {
  private readonly prettiers: Prettiers;
  /** By formatter and package. */
  private readonly failures = new Map<string, string>();
  /** By formatter and file: what it makes of the old text. */
  private readonly oldResults = new Map<string, Promise<string | undefined>>();
  /** Verifiers and the run itself ask for the same text. */
  private readonly latest = new Map<SourceFile, { edited: string; text: Promise<string> }>();
  private readonly probed = new Map<string, Promise<string | undefined>>();
  /** The files that no formatter of theirs could be applied to, each with the formatter and the cause. */
  private readonly unformatted = new Map<SourceFile, string>();

  constructor(
    private readonly packages: Packages,
    hosts: Hosts,
    cwd: string,
    private readonly notices: Set<string>,
  ) {
    this.prettiers = new Prettiers(packages, hosts, cwd);
  }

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
      for (const formatter of this.formattersOf(path)) {
        const isUnread = (await this.run(formatter, path, line)) === undefined;
        if (isUnread && (await this.run(formatter, path, 'a = b;\n'))) return formatter.name;
      }
      return undefined;
    };
    const key = [this.packageOf(path), extname(path), line].join();
    if (!this.probed.has(key)) this.probed.set(key, probe());
    return this.probed.get(key) as Promise<string | undefined>;
  }

  /** Says which of the edited files were left unformatted. */
  noteUnformatted(edited: readonly SourceFile[]): void {
    for (const [cause, [first, ...others]] of groupBy(
      edited.map((file) => [this.unformatted.get(file), file]),
    )) {
      const more = others.length > 0 ? ` and ${others.length} more` : '';
      this.notices.add(
        `${first?.name}${more} ${more ? 'were' : 'was'} edited but not formatted, because ${cause}.`,
      );
    }
  }

  /** Most edits leave a text clean. Only otherwise is the old text formatted too, to see whether that was clean. */
  private async apply(file: SourceFile, edited: string): Promise<string> {
    let text = edited;
    this.unformatted.delete(file);
    for (const formatter of file.encoding.charset === 'latin1' ? [] : this.formattersOf(file.path)) {
      const formatted = await this.run(formatter, file.path, text);
      if (formatted === text) continue;
      const key = `${formatter.name} ${file.path}`;
      if (!this.oldResults.has(key)) this.oldResults.set(key, this.run(formatter, file.path, file.text));
      const old = await this.oldResults.get(key);
      if (old !== file.text)
        this.noteCause(file, formatter, `${old ? 'would also have changed' : 'cannot read'} the old text`);
      else if (formatted === undefined) this.noteCause(file, formatter, 'cannot read the result');
      else text = formatted;
    }
    return text;
  }

  private formattersOf(path: string): Formatter[] {
    return [...programsFor(path, this.packages), ...this.prettiers.formattersFor(path)];
  }

  private noteCause(file: SourceFile, { name }: Formatter, cause: string): void {
    const failure = this.failures.get(`${name} ${this.packageOf(file.path)}`);
    if (failure === undefined) this.unformatted.set(file, `${name} ${cause}`);
    else if (![...this.notices].some((notice) => notice.startsWith(`${name} failed`)))
      this.notices.add(`${name} failed, so some edited files are not formatted: ${failure}`);
  }

  private packageOf(path: string): string | undefined {
    return this.packages.find(dirname(path), /^package\.json$/);
  }

  /** One that has failed in a package is not run there again: it may have taken long to fail. */
  private async run({ name, format }: Formatter, path: string, text: string): Promise<string | undefined> {
    const key = `${name} ${this.packageOf(path)}`;
    try {
      return this.failures.has(key) ? undefined : await format(text);
    } catch (error) {
      this.failures.set(key, causeOf(error));
      return undefined;
    }
  }
}
