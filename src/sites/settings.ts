import type { CheckerChoice } from '../checker/port.js';
import type { Transform } from '../patterns/proposal.js';
import type { Target } from '../projects/readers/limit.js';
import type { Span } from '../syntax/ast.js';
import type { Risk } from '../verdict/reasons.js';
import type { Kind } from '../verdict/values.js';
import type { Offer, Reviewer } from './review.js';

/** What the command adds to the public options. */
export interface Hooks {
  review?: Reviewer;
  /** Is shown each site that touches a line, and why any candidate is no site. */
  watch?: {
    line: number;
    onSite: (offer: Offer) => unknown;
    onNoSite: (original: Span, why: string) => unknown;
  };
  onProgress?: (status: string) => void;
  /** At once, since the run may yet fail: what was done about the edits that an earlier one has left. */
  onRecovery?: (notice: string) => void;
  /** Before each run of the `--test` command. */
  onTestRun?: (status: string) => void;
}

/** The options, checked and with their defaults. */
export interface Settings extends Hooks {
  cwd: string;
  transforms: readonly Transform[];
  accepted: ReadonlySet<Risk>;
  exactOnly: boolean;
  /** The kinds of type on which a truthiness guard is left alone, each with its flag. */
  uncheckedKinds: ReadonlyMap<Kind, string>;
  requireNullish: boolean;
  verify: boolean;
  lint: boolean;
  prettier: boolean;
  project?: string;
  checker: CheckerChoice;
  target?: Target;
}
