import type { Replacement } from '../edit/replace.js';
import type { Release } from '../edit/unused-declarations.js';
import type { Module } from '../syntax/module.js';
import type { Claim } from '../verdict/model.js';

/** New code for one site, and what would have to hold for it to behave like the old. */
export interface Proposal extends Replacement, Claim {
  /** The uses of imported helpers and temporary variables that go away with the old code. */
  releases?: Release[];
  /** Later code may rely on `Array.isArray(a?.b)` to narrow `a`. */
  narrowsByCall?: boolean;
  /** Set where the new code is `a ??= d`, or stands in for that. */
  assignment?: AssignmentTraits;
}

/** What makes `??=` differ from `=` in the eyes of other tools. */
export interface AssignmentTraits {
  /** It is `a = a ?? d`, for where `??=` is too new. */
  isLonghand?: boolean;
  /** The old code has its `??` already. */
  isShortening?: boolean;
  /** Nothing else reads the variable or the private member. */
  isOnlyRead?: boolean;
  /** It may be the only assignment to a property of `this`. */
  mayDeclare?: boolean;
  /** The target is no plain variable of a function. */
  isShared?: boolean;
}

/** A transform is pure: it knows nothing of files, compilers or flags. */
export interface Transform {
  name: string;
  /** An example, as `--help` shows it. */
  example: string;
  /** Proposals may overlap. Of those that can be made, the outermost wins, then the one listed first. */
  propose(module: Module): Proposal[];
}
