// The project's own TypeScript and linters have the last word, on the text that would be written.
// A fault is traced to its rewrites, those files are migrated again without them, and only what changed is read again.
import type { SourceFile } from '../files/read.js';
import { isChanged } from '../report/build.js';
import type { FileResult } from '../report/build.js';
import { keyOfSite } from '../sites/objections.js';
import type { Objection } from '../sites/objections.js';
import type { Finding } from '../verdict/reasons.js';
import { Regions } from '../verify/regions.js';
import { withdrawFaults } from '../verify/withdraw.js';
import { Subsets } from './subsets.js';
import type { Remigrate, Rewrite } from './subsets.js';
import { toolsOf, verdictsOfTools } from './tool-faults.js';
import type { Checkers } from './tool-faults.js';

interface FileDraft {
  file: SourceFile;
  edits: readonly Rewrite[];
  regions: Regions;
}

interface FileTrial {
  draft: FileDraft;
  applied: readonly Rewrite[];
}

class ToolCheck {
  /** Each edited file as it now stands. */
  private readonly current: Map<SourceFile, FileResult>;
  /** By file, the texts that have passed, each with the text to write for it. */
  private readonly passed = new Map<SourceFile, Map<string, string>>();
  /** By file and site. */
  private readonly rejected = new Map<string, Finding>();
  private readonly objection: Objection = (file, site) =>
    this.rejected.get(`${file.path} ${keyOfSite(site)}`);

  constructor(
    results: readonly FileResult[],
    private readonly remigrate: Remigrate,
    private readonly checkers: Checkers,
  ) {
    this.current = new Map(results.filter(isChanged).map((result) => [result.file, result]));
  }

  async run(): Promise<Map<SourceFile, FileResult>> {
    // Without a rejected edit, another may take its place: `a = a ?? b` where `a ??= b` was turned down.
    for (let open = this.unchecked(); open.length > 0; open = this.unchecked()) {
      const guilty = await this.findGuilty(open);
      for (const [rewrite, finding] of guilty)
        this.rejected.set(`${rewrite.file.path} ${keyOfSite(rewrite)}`, finding);
      const files = new Set([...guilty.keys()].map(({ file }) => file));
      if (files.size === 0) break;
      for (const result of await this.remigrate([...files], this.objection))
        this.current.set(result.file, result);
    }
    return new Map([...this.current].map(([file, result]) => [file, this.tidied(result)]));
  }

  private tidied(result: FileResult): FileResult {
    const text = this.passed.get(result.file)?.get(result.text) ?? result.text;
    return text === result.text ? result : { ...result, text, locate: undefined };
  }

  private hasPassed(result: FileResult): boolean {
    return !isChanged(result) || this.passed.get(result.file)?.has(result.text) === true;
  }

  private unchecked(): FileResult[] {
    return [...this.current.values()].filter(
      (result) => !this.hasPassed(result) && toolsOf(result.file, this.checkers.tools).length > 0,
    );
  }

  private async findGuilty(results: readonly FileResult[]): Promise<ReadonlyMap<Rewrite, Finding>> {
    const subsets = new Subsets(results, this.remigrate);
    const drafts = [...subsets.rewrites].map(([file, edits]): FileDraft => ({
      file,
      edits,
      regions: Regions.WHOLE_FILE,
    }));
    const { withdrawn } = await withdrawFaults<Rewrite, FileTrial>(
      drafts,
      (draft, applied) => ({ draft, applied }),
      async (trials, all) => {
        const edited = await subsets.resultsWith(all.flatMap(({ applied }) => applied));
        const resultOf = (file: SourceFile): FileResult =>
          edited.get(file) ?? { file, text: file.text, outcomes: [] };
        const standing = [...this.current].map(([file, result]) =>
          subsets.rewrites.has(file) ? resultOf(file) : result,
        );
        const open = trials
          .map(({ draft }) => resultOf(draft.file))
          .filter((result) => !this.hasPassed(result));
        const verdicts = await verdictsOfTools(open, standing, this.checkers);
        for (const [file, { faults, text }] of verdicts)
          if (faults.length === 0)
            this.passed.set(
              file,
              (this.passed.get(file) ?? new Map<string, string>()).set(resultOf(file).text, text),
            );
        const faults = trials.map((trial) => [trial, verdicts.get(trial.draft.file)?.faults ?? []] as const);
        return new Map(faults.filter(([, own]) => own.length > 0));
      },
    );
    return withdrawn;
  }
}

/** The results without the rewrites that the project's own tools turn down. */
export async function checkWithOwnTools(
  results: readonly FileResult[],
  remigrate: Remigrate,
  checkers: Checkers,
): Promise<FileResult[]> {
  const checked = await new ToolCheck(results, remigrate, checkers).run();
  return results.map((result) => checked.get(result.file) ?? result);
}
