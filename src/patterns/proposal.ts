import type { Replacement } from '../edit/replace.js';
import type { ImportUse } from '../edit/unused-imports.js';
import type { Module } from '../syntax/module.js';
import type { Claim } from '../verdict/model.js';

/** New code for one site, and what would have to hold for it to behave like the old. */
export interface Proposal extends Replacement, Claim {
  /** The use of an imported helper that goes away with the old code. */
  releases?: ImportUse;
  /** Set where the new code needs more than `?.` and `??`. */
  syntax?: '??=';
}

/** A transform is pure: it knows nothing of files, compilers or flags. */
export interface Transform {
  name: string;
  /** An example, as `--help` shows it. */
  example: string;
  /** Proposals may overlap. Of those that can be made, the outermost wins, then the one listed first. */
  propose(module: Module): Proposal[];
}
