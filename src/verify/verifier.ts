import type { Span } from '../syntax/ast.js';
import type { Finding } from '../verdict/reasons.js';
import type { Trial } from './trial.js';

/** Something that is wrong after the edits, and where in the text before them. */
export interface Fault extends Span {
  finding: Finding;
}

/** Only the trials that have any. */
export type Faults = Map<Trial, Fault[]>;

/**
 * Finds the faults of some trials.
 * @param all The trial of every script of the pass: the project as it would then stand.
 */
export type Verifier = (trials: readonly Trial[], all: readonly Trial[]) => Promise<Faults>;

/** For a verifier that cannot say where. */
export const anywhereIn = ({ draft }: Trial): Span => ({ start: 0, end: draft.revision.text.length });

/** Asks about all the trials at once, so that questions to a compiler travel together. */
export async function faultsOfEach(
  trials: readonly Trial[],
  find: (trial: Trial) => Fault[] | Promise<Fault[]>,
): Promise<Faults> {
  const found = await Promise.all(trials.map(async (trial) => [trial, await find(trial)] as const));
  return new Map(found.filter(([, faults]) => faults.length > 0));
}

/** It is not asked again about a trial that it has passed. */
export function remembering(verify: Verifier): Verifier {
  const passed = new WeakSet<Trial>();
  return async (trials, all) => {
    const open = trials.filter((trial) => !passed.has(trial));
    const faults: Faults = open.length > 0 ? await verify(open, all) : new Map();
    for (const trial of open) if (!faults.has(trial)) passed.add(trial);
    return faults;
  };
}

/** Each verifier waits until those before it find nothing. So a trial has passed only once none has a fault. */
export function inTurn(...verifiers: Verifier[]): Verifier {
  return async (trials, all) => {
    for (const verify of verifiers) {
      const faults = await verify(trials, all);
      if (faults.size > 0) return faults;
    }
    return new Map();
  };
}

/** For work that two processes share. Where both find faults in a trial, the first one's count. */
export function together(first: Verifier, second: Verifier): Verifier {
  return async (trials, all) => {
    const [lesser, greater] = await Promise.all([second(trials, all), first(trials, all)]);
    return new Map([...lesser, ...greater]);
  };
}
