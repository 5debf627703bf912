// A file that was clean under the project's formatters stays clean.
import { dirname } from 'node:path';
import type { SourceFile } from '../files/read.js';
import { causeOf } from '../support/errors.js';
import type { Packages } from '../support/packages.js';
import { prettierFor, usesPrettier } from './prettier.js';
import { programFor, PROGRAMS } from './programs.js';

/** Undefined for a text that it cannot read. Rejects if it cannot be run at all. */
export type Format = (text: string) => Promise<string | undefined>;

export class Formatters {
  private readonly broken = new Set<string>();
  private readonly cleanUnder = new Map<SourceFile, Promise<[name: string, Format][]>>();

  constructor(
    private readonly packages: Packages,
    private readonly notices: Set<string>,
  ) {}

  /** The file's new text, as those formatters leave it that would not have changed the old. */
  async format(file: SourceFile, edited: string): Promise<string> {
    if (!this.cleanUnder.has(file)) this.cleanUnder.set(file, this.findFor(file));
    let text = edited;
    for (const [name, format] of (await this.cleanUnder.get(file)) ?? [])
      text = (await this.guarded(name, () => format(text))) ?? text;
    return text;
  }

  private async findFor({ path, text, encoding }: SourceFile): Promise<[string, Format][]> {
    if (encoding.charset === 'latin1') return [];
    const [packages, folder] = [this.packages, dirname(path)];
    const formats = PROGRAMS.flatMap((program): [string, Format | undefined][] => {
      const config = packages.find(folder, program.config);
      const isUsed = config ?? (program.dependency && packages.declares(folder, program.dependency));
      return isUsed
        ? [
            [
              program.name,
              programFor(program, path, dirname(config ?? packages.find(folder, /^package\.json$/) ?? path)),
            ],
          ]
        : [];
    });
    if (usesPrettier(folder, packages))
      formats.push(['Prettier', await this.guarded('Prettier', () => prettierFor(path))]);
    const clean: [string, Format][] = [];
    for (const [name, format] of formats)
      if (format && (await this.guarded(name, () => format(text))) === text) clean.push([name, format]);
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
