import type { Script } from './script.js';

/** A wave costs the compiler programs and checkers of its own. Below this many characters, that is a loss. */
const MIN_LENGTH = 1_000_000;
/** The first wave is the larger, because a core stands idle while the last one ends. */
const FIRST_SHARE = 0.65;

/**
 * Splits a large project in two, so that the compiler verifies one part while the other is parsed.
 * The split depends on the files alone: every machine does the same work.
 */
export function wavesOf(scripts: readonly Script[]): (readonly Script[])[] {
  const total = scripts.reduce((sum, { text }) => sum + text.length, 0);
  if (total < MIN_LENGTH) return [scripts];
  let length = 0;
  const middle = scripts.findIndex(({ text }) => (length += text.length) >= total * FIRST_SHARE) + 1;
  return [scripts.slice(0, middle), scripts.slice(middle)];
}
