import { breathe } from '../support/pace.js';
import { ParseError } from '../syntax/parsers/parse.js';
import { quote } from '../verdict/reasons.js';
import type { Finding } from '../verdict/reasons.js';
import type { Trial } from './trial.js';
import type { Fault, Faults, Verifier } from './verifier.js';

function faultsOf(trial: Trial): Fault[] {
  const { edited, draft } = trial;
  const reading = trial.reread();
  if (reading instanceof ParseError) {
    const finding: Finding = {
      reason: 'compile',
      message: `The result would not parse: ${reading.message}.`,
    };
    return [{ ...edited.toOld({ start: reading.offset, end: reading.offset + 1 }), finding }];
  }
  if (reading.frameFaults.length > 0)
    return reading.frameFaults.map(({ start, end, problem }) => ({
      start,
      end,
      finding: { reason: 'mismatch', message: `The second check parsed the new text: ${problem}.` },
    }));
  const known = new Set(draft.revision.scan.foregone.map(({ end }) => end));
  return reading.scan.foregone
    .filter((operand) => !known.has(edited.toOld(operand).end))
    .map((operand) => {
      const message = `${quote(edited.text.slice(operand.start, operand.end))} would stand before ??, which TypeScript 5.9 rejects as pointless.`;
      return { ...edited.toOld(operand), finding: { reason: 'compile', message } };
    });
}

/** The result is a program, to older compilers too, and passes the frame check. */
export const parses: Verifier = async (trials) => {
  const faults: Faults = new Map();
  for (const trial of trials) {
    await breathe();
    const own = faultsOf(trial);
    if (own.length > 0) faults.set(trial, own);
  }
  return faults;
};
