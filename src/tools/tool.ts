// One of the project's own checks: its TypeScript, or a linter.

/** An error or a warning. */
export interface Report {
  /** The name of the rule, or a code such as TS2532. */
  rule: string;
  message: string;
  /** Both start at 1. */
  line: number;
  column: number;
  /** The tool could not parse the text, or threw on it; or a comment turns off a rule that has nothing to say. */
  kind?: 'unparsed' | 'crash' | 'needless comment';
}

/** The project as it is, or with the edits. A tool keeps the two apart, so that neither is loaded twice. */
export type Side = 'old' | 'new';

/** By path. */
export type Texts = ReadonlyMap<string, string>;

export interface Tool {
  name: string;
  version: string;
  /** It keeps the project loaded, so asking about one file at a time costs no more. */
  isResident?: boolean;
  /**
   * The reports on each of some files. Undefined for one that it ignores. Rejects if it cannot be run.
   * @param texts What stands in for the disk: those files, and maybe others.
   */
  check(paths: readonly string[], texts: Texts, side: Side): Promise<(Report[] | undefined)[]>;
  /** What a compiler would write for the file with `--declaration`. */
  declarations?(path: string, texts: Texts, side: Side): Promise<string>;
}
