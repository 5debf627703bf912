// What an edge and a node each make of the values that come to them. These are the rules about holes.
import type { Sketch } from '../../verdict/facts.js';
import { FALSY, NAN, NULLISH, OTHER, UNDEFINED, ZERO } from '../../verdict/values.js';
import type { ValueSet } from '../../verdict/values.js';
import {
  ANY,
  checked,
  checkedIn,
  FOREIGN,
  MISTYPED,
  OPEN,
  passing,
  shownIn,
  unchecked,
  uncheckedIn,
  suspected,
  suspectedIn,
  throughHole,
  unknown,
  UNKNOWN_VALUE,
  unknownIn,
} from '../abstract-value.js';
import type { AbstractValue } from '../abstract-value.js';
import { EdgeKind, Role } from '../summary.js';

/** What the compiler makes of a script. */
export interface Checking {
  /** Some compiler holds it to its types. */
  isChecked: boolean;
  /** All that do have `strictNullChecks`. */
  hasNullChecks: boolean;
}

/** What a node's place in the code adds to its edges. */
export interface Setting extends Checking {
  role: Role;
  sketch?: Sketch;
  /** It is under `@ts-ignore`, or its line has a compile error. */
  isSuppressed: boolean;
  /** It is read from an object, or is the result of a call. */
  hasOwner: boolean;
}

export function alongEdge(from: AbstractValue, kind: EdgeKind, passes: ValueSet): AbstractValue {
  const value = passing(from, passes);
  switch (kind) {
    case EdgeKind.Hole:
      return throughHole(value);
    case EdgeKind.Cast:
      return throughHole(value) | (value & OPEN ? UNKNOWN_VALUE : 0);
    case EdgeKind.NonNull:
      return throughHole(value, NULLISH) | (value & OPEN ? unchecked(UNDEFINED) : 0);
    case EdgeKind.Owner:
      return from & FOREIGN ? (passes === OTHER ? FOREIGN : UNKNOWN_VALUE | ANY) : 0;
    case EdgeKind.CommonName:
      return unknown(uncheckedIn(value) | unknownIn(value)) | (value & FOREIGN);
    case EdgeKind.Computed:
      return unknown(shownIn(value) | unknownIn(value)) | (value & (OPEN | FOREIGN) ? UNKNOWN_VALUE : 0);
    case EdgeKind.HandedBack:
      return value & ~suspected(FALSY);
    case EdgeKind.Generic:
      return value & (unchecked(FALSY) | UNKNOWN_VALUE);
    case EdgeKind.Held:
      // An index access is taken to find something here, as it is where the collection is read.
      return value & (unchecked(FALSY & ~UNDEFINED) | UNKNOWN_VALUE) ? UNKNOWN_VALUE : 0;
    default:
      return value;
  }
}

/** The edges that are guesses count only where no type knows better. */
export function takesEdge({ role, sketch, isChecked }: Setting, kind: EdgeKind): boolean {
  const isUntyped = !sketch || sketch.form === 'untyped';
  switch (kind) {
    case EdgeKind.Objects:
      return false;
    case EdgeKind.ByName:
      return role !== Role.Callee && (isUntyped || !isChecked);
    case EdgeKind.HandedBack:
      return isUntyped;
    case EdgeKind.Generic:
    case EdgeKind.Held:
      return sketch ? sketch.isGeneric === true : isChecked;
    case EdgeKind.CommonName:
    case EdgeKind.Computed:
      return role !== Role.Callee && sketch?.form !== 'untyped';
    case EdgeKind.Owner:
      return sketch?.form !== 'untyped';
    default:
      return true;
  }
}

/**
 * The compiler lets a function or an object be seen through a wider or a narrower type than its own. So where the
 * type of one of these does not admit a value that arrives, the value got in unseen. Any other may just be narrowed.
 */
const STATED = new Set([Role.Declared, Role.Member, Role.Part, Role.Index, Role.Call, Role.Await]);

function underType(given: AbstractValue, sketch: Sketch, role: Role, hasNullChecks: boolean): AbstractValue {
  if (sketch.form === 'untyped') return (throughHole(given) & ~OPEN) | UNKNOWN_VALUE | ANY;
  const value = given | (sketch.holdsAny ? FOREIGN : 0);
  if (sketch.form === 'open') return (value & ~checked(FALSY) & ~ANY) | suspected(checkedIn(value)) | OPEN;
  // Any number fits a numeric enum, and a type that is narrowed to nothing speaks for no value.
  const unseen = STATED.has(role) || sketch.values === 0 ? FALSY : sketch.isEnum ? ZERO | NAN : 0;
  const admitted = sketch.values | (hasNullChecks ? 0 : NULLISH);
  // The type of an index access is known here as it is before narrowing, which a call may have undone.
  const lasting = role === Role.Index ? FALSY : ~admitted;
  const kept = throughHole(value, unseen) & (unchecked(lasting) | UNKNOWN_VALUE | MISTYPED);
  // That anything may be null without `strictNullChecks` is no evidence that it is.
  return kept | checked(sketch.values | (admitted & (checkedIn(value) | uncheckedIn(value))));
}

export function atNode(
  arriving: AbstractValue,
  { role, sketch, isChecked, hasNullChecks, isSuppressed, hasOwner }: Setting,
): AbstractValue {
  // What is read from a value that came through a hole came through it too.
  const given = hasOwner && arriving & ANY ? throughHole(arriving) & ~ANY : arriving;
  const value = sketch ? underType(given, sketch, role, hasNullChecks) : given;
  if (!isChecked) {
    const missing = role === Role.Member && !sketch ? unchecked(UNDEFINED) : 0;
    return (
      throughHole(value | (given & ~ANY)) |
      unknown(suspectedIn(given)) |
      (role === Role.Parameter ? UNKNOWN_VALUE : missing)
    );
  }
  if (isSuppressed) return throughHole(value) | FOREIGN;
  // `text && JSON.parse(text)` is any. Without `strictNullChecks`, `flag && f` has the type of `f` alone.
  const isHidden = role === Role.Branches ? value & ANY : role === Role.Stopped && !hasNullChecks;
  return isHidden ? throughHole(value) : value;
}
