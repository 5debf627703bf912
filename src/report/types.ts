import type { Skipped } from '../files/skipping.js';
import type { Failure } from '../support/failure.js';
import type { Reason } from '../verdict/reasons.js';

export interface Site {
  /** Relative to the working directory, with forward slashes. */
  file: string;
  /** In the file as it was before the run. Both start at 1; columns count UTF-16 code units. */
  line: number;
  column: number;
  transform: string;
  status: 'rewritten' | 'kept';
  /** Why it was kept or, on a rewritten site, the risks that were accepted. Empty means exact or typed. */
  reasons: Reason[];
  message: string;
  before: string;
  after: string;
  /** Set on a rewrite that is the same for every value. */
  exact?: true;
  /** Set where the old code may well lose a 0 or a false that it should keep. */
  mayBeBug?: true;
}

export interface Summary {
  /** Files that were read. */
  files: number;
  changedFiles: number;
  skippedFiles: number;
  rewritten: number;
  /** Rewrites that rest on no risk: the exact and the typed. */
  proved: number;
  exact: number;
  kept: number;
  /** Whether types and compile errors were compared. */
  verified: boolean;
  /** The compilers and linters that found nothing new in the edited files, as in "ESLint 8.57.1". */
  checkedBy: string[];
  /** Those of `checkedBy` that come with this tool, and stood in for a TypeScript of the project's own. */
  bundledCompilers: string[];
  written: boolean;
}

export interface Report {
  version: 1;
  sites: Site[];
  failures: Failure[];
  /** The files of a folder that are not the project's own code. */
  skipped: Skipped[];
  /** Things worth knowing about the run, each said once. */
  notices: string[];
  summary: Summary;
}
