// The edges that are guesses. They stand for flows that may not exist, so they count only where no type knows better.
import { FALSE, FALSY, UNDEFINED } from '../../verdict/values.js';
import {
  checked,
  FOREIGN,
  OPEN,
  shownIn,
  suspected,
  unchecked,
  uncheckedIn,
  unknown,
  UNKNOWN_VALUE,
  unknownIn,
} from '../abstract-value.js';
import type { AbstractValue } from '../abstract-value.js';
import { EdgeKind, Role } from '../summary.js';
import type { NodeContext } from './node-context.js';

interface Guess {
  /** Whether the node at the edge's end takes it. */
  countsAt(context: NodeContext): boolean;
  along(value: AbstractValue): AbstractValue;
}

const isUntyped = ({ sketch }: NodeContext): boolean => !sketch || sketch.form === 'untyped';
const isGeneric = ({ sketch, isChecked }: NodeContext): boolean =>
  sketch ? sketch.isGeneric === true : isChecked;
const canBeDoubted = ({ role, sketch }: NodeContext): boolean =>
  role !== Role.Callee && sketch?.form !== 'untyped';

export const GUESSES: Partial<Record<EdgeKind, Guess>> = {
  // `a.timer = false` reaches `b.timer`, where the objects are not known.
  [EdgeKind.ByName]: {
    countsAt: (context) => context.role !== Role.Callee && (isUntyped(context) || !context.isChecked),
    along: (value) => value,
  },
  // `a.get(x)` may call any `get`. There are too many to say that a value arrives, so only doubt passes.
  [EdgeKind.CommonName]: {
    countsAt: canBeDoubted,
    along: (value) => unknown(uncheckedIn(value) | unknownIn(value)) | (value & FOREIGN),
  },
  // `a[k] = v` may set `a.b`. Whatever `v` is becomes a doubt, since no compiler holds it to `b`'s type.
  [EdgeKind.Computed]: {
    countsAt: canBeDoubted,
    along: (value) =>
      unknown(shownIn(value) | unknownIn(value)) | (value & (OPEN | FOREIGN) ? UNKNOWN_VALUE : 0),
  },
  // The same where the project stores false there: see objects/computed-false.ts.
  [EdgeKind.ComputedFalse]: { countsAt: () => true, along: () => unchecked(FALSE) },
  // Past widening, objects that have little to do with each other come together. Only values that are known pass.
  [EdgeKind.Widened]: {
    countsAt: ({ role }) => role !== Role.Callee,
    along: (value) => value & (checked(FALSY) | unchecked(FALSY)),
  },
  // An untyped `wrap(x)` may give `x`.
  [EdgeKind.HandedBack]: { countsAt: isUntyped, along: (value) => value & ~suspected(FALSY) },
  // So may `wrap<T>(x: T): T`, with what the type of `x` hides.
  [EdgeKind.Generic]: { countsAt: isGeneric, along: (value) => value & (unchecked(FALSY) | UNKNOWN_VALUE) },
  // `first(list)` may give an element. That one is there is taken for granted, as it is in `list[0]`.
  [EdgeKind.Held]: {
    countsAt: isGeneric,
    along: (value) => (value & (unchecked(FALSY & ~UNDEFINED) | UNKNOWN_VALUE) ? UNKNOWN_VALUE : 0),
  },
};
