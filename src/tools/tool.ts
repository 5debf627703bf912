// One of the project's own checks: its TypeScript, or a linter.

import type { Texts } from '../support/hosts.js';

/** An error or a warning. */
export interface Report {
  /** The name of the rule, or a code such as TS2532. */
  rule: string;
  message: string;
  /** Both start at 1. */
  line: number;
  column: number;
  /** Set by ESLint, which can be told to let a number of errors pass. */
  isError?: boolean;
  /** The tool could not parse the text, or threw on it; or a comment turns off a rule that has nothing to say. */
  kind?: 'unparsed' | 'crash' | 'needless comment';
}

/** The project as it is, or with the edits. */
export type Side = 'old' | 'new';

export interface Tool {
  name: string;
  version: string;
  /** The file that holds those numbers, and the folder that its names start from. */
  suppressions?: { path: string; root: string };
  /** Starts to load what it will need for a file, while we are busy with other stages. */
  warmUp?(path: string): Promise<unknown>;
  /**
   * The reports on each of some files. Undefined for one that it ignores. Rejects if it cannot be run.
   * @param texts Those of all the edited files, on that side.
   */
  check(paths: readonly string[], texts: Texts, side: Side): Promise<(Report[] | undefined)[]>;
  /** What a compiler would write for each file with `--declaration`. */
  declarations?(paths: readonly string[], texts: Texts): Promise<string[]>;
}
