import { breathe } from '../support/pace.js';
import { ParseError } from '../syntax/parsers/parse.js';
import type { Finding } from '../verdict/reasons.js';
import type { Faults, Verifier } from './verifier.js';

export const parses: Verifier = async (trials) => {
  const faults: Faults = new Map();
  for (const trial of trials) {
    await breathe();
    const error = trial.rescan();
    if (!(error instanceof ParseError)) continue;
    const finding: Finding = { reason: 'compile', message: `The result would not parse: ${error.message}.` };
    faults.set(trial, [{ ...trial.edited.toOld({ start: error.offset, end: error.offset + 1 }), finding }]);
  }
  return faults;
};
