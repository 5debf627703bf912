import type { Sketch } from '../../verdict/facts.js';
import type { Role } from '../summary.js';

/** What the compiler makes of a script. */
export interface Checking {
  /** Some compiler holds it to its types. */
  isChecked: boolean;
  /** All that do have `strictNullChecks`. */
  hasNullChecks: boolean;
}

/** What a node's place in the code adds to its edges. */
export interface NodeContext extends Checking {
  role: Role;
  sketch?: Sketch;
  /** It is under `@ts-ignore`, or its line has a compile error. */
  isSuppressed: boolean;
  /** It is read from an object, or is the result of a call. */
  hasOwner: boolean;
}
