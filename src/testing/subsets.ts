// The files with only some of their rewrites. Each such text is migrated, verified and formatted like any other.
import type { SourceFile } from '../files/read.js';
import type { FileResult } from '../report/build.js';
import type { Settings } from '../sites/settings.js';
import { groupBy } from '../support/group-by.js';
import { overlap } from '../syntax/ast.js';
import type { Span } from '../syntax/ast.js';
import type { Finding } from '../verdict/reasons.js';

/** One rewrite of the first run. */
export interface Unit {
  file: SourceFile;
  span: Span;
  hasRisk: boolean;
}

/** Migrates some files again, with only the sites that `select` has nothing against. */
export type Remigrate = (
  files: SourceFile[],
  select: NonNullable<Settings['select']>,
) => Promise<FileResult[]>;

const UNTRIED: Finding = { reason: 'test', message: 'The --test command has not passed with this edit.' };

const spanKey = ({ start, end }: Span): string => `${start}:${end}`;

export class Subsets {
  private readonly unitsByFile: Map<SourceFile, Unit[]>;
  /** By file, and then by the spans that it has. */
  private readonly texts = new Map<string, string>();

  constructor(
    private readonly whole: readonly FileResult[],
    units: readonly Unit[],
    private readonly remigrate: Remigrate,
  ) {
    this.unitsByFile = groupBy(units.map((unit) => [unit.file, unit]));
  }

  async textsWith(units: readonly Unit[]): Promise<Map<SourceFile, string>> {
    const chosen = groupBy(units.map((unit) => [unit.file, unit]));
    const keyOf = (file: SourceFile): string =>
      `${file.path} ${chosen
        .get(file)
        ?.map(({ span }) => spanKey(span))
        .join()}`;
    const partial = this.partialAmong(units).filter((file) => chosen.has(file));
    for (const { file, text } of await this.migrate(
      partial.filter((other) => !this.texts.has(keyOf(other))),
      units,
      new Map(),
    ))
      this.texts.set(keyOf(file), text);
    return new Map(
      this.whole
        .filter(({ file }) => chosen.has(file))
        .map(({ file, text }) => [
          file,
          partial.includes(file) ? (this.texts.get(keyOf(file)) ?? file.text) : text,
        ]),
    );
  }

  /** For the files that lack some of their rewrites. Their texts are the ones that `textsWith` gave. */
  async resultsWith(
    units: readonly Unit[],
    guilty: ReadonlyMap<Unit, Finding>,
  ): Promise<Map<SourceFile, FileResult>> {
    const [texts, results] = [
      await this.textsWith(units),
      await this.migrate(this.partialAmong(units), units, guilty),
    ];
    return new Map(
      results.map((result) => [result.file, { ...result, text: texts.get(result.file) ?? result.file.text }]),
    );
  }

  private partialAmong(units: readonly Unit[]): SourceFile[] {
    const chosen = new Set(units);
    return [...this.unitsByFile]
      .filter(([, own]) => !own.every((unit) => chosen.has(unit)))
      .map(([file]) => file);
  }

  private async migrate(
    files: SourceFile[],
    units: readonly Unit[],
    guilty: ReadonlyMap<Unit, Finding>,
  ): Promise<FileResult[]> {
    const chosen = new Set(units);
    const select = (file: SourceFile, span: Span): Finding | undefined => {
      const own = this.unitsByFile.get(file) ?? [];
      // Two rewrites of one span were made one after the other, and the second needs the first.
      const same = own.filter((unit) => spanKey(unit.span) === spanKey(span));
      if (same.length > 0 && same.every((unit) => chosen.has(unit))) return undefined;
      return (
        [...same, ...own.filter((unit) => overlap(unit.span, span))]
          .map((unit) => guilty.get(unit))
          .find(Boolean) ?? UNTRIED
      );
    };
    return files.length > 0 ? this.remigrate(files, select) : [];
  }
}
