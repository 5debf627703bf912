// JavaScript often clears a callback or an object with `state.timer = false`, far from where it is tested.
import type { Holding } from '../verdict/holding.js';
import type { Operand } from '../verdict/operand.js';
import { FALSE } from '../verdict/values.js';

const SET_TO_FALSE = /\.([\w$]+)\s*(?:\?\?|\|\|)?=\s*false\b/g;

/** Found in the text, because a file is judged before all the others are parsed. */
export const propertiesSetToFalse = (texts: readonly string[]): Set<string> =>
  new Set(texts.flatMap((text) => Array.from(text.matchAll(SET_TO_FALSE), ([, name = '']) => name)));

/** An untyped operand may be false if it comes from such a property. */
export function allowingForCleared(
  holding: Holding,
  { properties }: Operand,
  cleared: ReadonlySet<string>,
): Holding {
  if (!holding.isUntyped || !properties.some((name) => cleared.has(name))) return holding;
  return { ...holding, known: holding.known | FALSE, doubtful: holding.doubtful & ~FALSE };
}
