import type { Script } from './script.js';

/** Each wave costs the compiler a program and a checker of its own, so a wave must be worth that. */
const MIN_WAVE_LENGTH = 1_000_000;
const MAX_WAVES = 3;

/**
 * Splits a project into runs of neighbouring files, so that the compiler verifies one while the next is
 * parsed. The split depends on the files alone: every machine does the same work.
 */
export function wavesOf(scripts: readonly Script[]): Script[][] {
  const total = scripts.reduce((sum, { text }) => sum + text.length, 0);
  const count = Math.max(1, Math.min(MAX_WAVES, Math.floor(total / MIN_WAVE_LENGTH)));
  const waves = Array.from({ length: count }, (): Script[] => []);
  let before = 0;
  for (const script of scripts) {
    waves[Math.floor((before / (total + 1)) * count)]?.push(script);
    before += script.text.length;
  }
  return waves;
}
