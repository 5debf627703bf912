// Exact is what passes two checks that share no reasoning: the judge's, of the model, and the second, of the text.
import { asTextChange } from '../edit/edited-text.js';
import type { Proposal } from '../patterns/proposal.js';
import { compareRuns } from '../second-check/run.js';
import { timeSecondCheck } from '../support/measures.js';
import type { Module } from '../syntax/module.js';
import { judgeForEveryValue } from '../verdict/exact.js';
import type { Finding } from '../verdict/reasons.js';

export interface Exactness {
  isExact: boolean;
  /** A sentence, where the judge took the rewrite for exact and the second check could not show that. */
  whyNotExact?: string;
  /** Set where the second check found a difference that the judge had ruled out. */
  mismatch?: Finding;
}

export function exactnessOf(proposal: Proposal, module: Module): Exactness {
  const judged = judgeForEveryValue(proposal);
  if (judged === 'may differ') return { isExact: false };
  const comparison = timeSecondCheck(() => compareRuns(module, asTextChange(proposal.edit, module.text)));
  if (comparison.verdict === 'different') {
    const message = `The second check ran the old and the new text: ${comparison.because}.`;
    return { isExact: false, mismatch: { reason: 'mismatch', message } };
  }
  if (judged !== 'same' || comparison.verdict === 'same') return { isExact: judged === 'same' };
  return {
    isExact: false,
    whyNotExact: `The second check could not show that it is exact: ${comparison.because}.`,
  };
}
