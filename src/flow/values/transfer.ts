// What an edge and a node each make of the values that come to them. These rules follow from the language.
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
  unchecked,
  uncheckedIn,
  suspected,
  suspectedIn,
  throughHole,
  unknown,
  UNKNOWN_VALUE,
} from '../abstract-value.js';
import type { AbstractValue } from '../abstract-value.js';
import { EdgeKind, Role } from '../summary.js';

import { GUESSES } from './guesses.js';
import type { NodeContext } from './node-context.js';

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
    default:
      return GUESSES[kind]?.along(value) ?? value;
  }
}

export function takesEdge(context: NodeContext, kind: EdgeKind): boolean {
  if (kind === EdgeKind.Owner) return context.sketch?.form !== 'untyped';
  return GUESSES[kind]?.countsAt(context) ?? kind !== EdgeKind.Objects;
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
  // `const level: Level = count` compiles for any number, and `never` speaks for no value.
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
  { role, sketch, isChecked, hasNullChecks, isSuppressed, hasOwner }: NodeContext,
): AbstractValue {
  // What is read from a value that came through a hole came through it too: `(data as Row).name`.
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
