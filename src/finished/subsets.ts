// The files with only some of their rewrites. Each such text is migrated, verified and formatted like any other.
import type { SourceFile } from '../files/read.js';
import type { FileResult } from '../report/build.js';
import { keyOfSite } from '../sites/objections.js';
import type { Objection } from '../sites/objections.js';
import type { Outcome } from '../sites/revision.js';
import { groupBy } from '../support/group-by.js';
import { overlap } from '../syntax/ast.js';
import type { Finding } from '../verdict/reasons.js';

/** One rewrite of a finished text. */
export interface Rewrite extends Outcome {
  file: SourceFile;
}

/** Migrates some files again from their old texts, without the sites that there is an objection to. */
export type Remigrate = (files: readonly SourceFile[], objection: Objection) => Promise<FileResult[]>;

/** In the order of the file. */
export const rewritesOf = ({ file, outcomes }: FileResult): Rewrite[] =>
  outcomes.filter(({ status }) => status === 'rewritten').map((outcome) => ({ ...outcome, file }));

const UNTRIED: Finding = { reason: 'test', message: 'The tests have not passed with this edit.' };

export class Subsets {
  readonly rewrites: ReadonlyMap<SourceFile, readonly Rewrite[]>;
  /** By file, and then by the rewrites that were asked for. */
  private readonly known = new Map<string, FileResult>();

  constructor(
    private readonly whole: readonly FileResult[],
    private readonly remigrate: Remigrate,
  ) {
    this.rewrites = new Map(whole.map((result) => [result.file, rewritesOf(result)]));
    for (const result of whole) this.known.set(keyOf(result.file, rewritesOf(result)), result);
  }

  /** For each file that has any of these rewrites, the file with just those. */
  async resultsWith(chosen: readonly Rewrite[]): Promise<Map<SourceFile, FileResult>> {
    const byFile = groupBy(chosen.map((rewrite) => [rewrite.file, rewrite]));
    const keyFor = (file: SourceFile): string => keyOf(file, byFile.get(file) ?? []);
    const fresh = [...byFile.keys()].filter((file) => !this.known.has(keyFor(file)));
    for (const result of await this.migrate(fresh, chosen, new Map()))
      this.known.set(keyFor(result.file), result);
    return new Map([...byFile.keys()].map((file) => [file, this.known.get(keyFor(file)) as FileResult]));
  }

  /** The same for every file, with each of the other sites kept for what the edit there was found to cause. */
  async explainedResults(
    chosen: readonly Rewrite[],
    guilty: ReadonlyMap<Rewrite, Finding>,
  ): Promise<FileResult[]> {
    const isChosen = new Set(chosen);
    const isWhole = (file: SourceFile): boolean =>
      this.rewrites.get(file)?.every((one) => isChosen.has(one)) === true;
    const partial = [...this.rewrites.keys()].filter((file) => !isWhole(file));
    return [
      ...this.whole.filter(({ file }) => isWhole(file)),
      ...(await this.migrate(partial, chosen, guilty)),
    ];
  }

  private async migrate(
    files: readonly SourceFile[],
    chosen: readonly Rewrite[],
    guilty: ReadonlyMap<Rewrite, Finding>,
  ): Promise<FileResult[]> {
    const isChosen = new Set(chosen);
    const objection: Objection = (file, site) => {
      const own = this.rewrites.get(file) ?? [];
      const same = own.filter((rewrite) => keyOfSite(rewrite) === keyOfSite(site));
      if (same.length > 0 && same.every((rewrite) => isChosen.has(rewrite))) return undefined;
      const related = [...same, ...own.filter(({ span }) => overlap(span, site.span))];
      return related.map((rewrite) => guilty.get(rewrite)).find(Boolean) ?? UNTRIED;
    };
    return files.length > 0 ? this.remigrate(files, objection) : [];
  }
}

const keyOf = ({ path }: SourceFile, rewrites: readonly Rewrite[]): string =>
  [path, ...rewrites.map(keyOfSite).sort()].join();
