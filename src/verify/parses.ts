// The new text is a program, to older compilers too, and passes the frame check. No transform runs for this.
import { parseSource, sourceOf } from '../files/script.js';
import type { ScriptSource } from '../files/script.js';
import { applyChanges, spansAfter } from '../second-check/changes.js';
import type { TextChange } from '../second-check/changes.js';
import { frameFaults } from '../second-check/frame.js';
import { timeSecondCheck } from '../support/measures.js';
import type { Span } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { foregoneOperands } from '../syntax/nullishness.js';
import { ParseError } from '../syntax/parsers/parse.js';
import { quote } from '../verdict/reasons.js';
import type { Finding } from '../verdict/reasons.js';
import type { Trial } from './trial.js';
import { faultsOfEach } from './verifier.js';
import type { Fault, Verifier } from './verifier.js';

export interface TextCheck {
  old: ScriptSource;
  changes: readonly TextChange[];
  /** The project's own TypeScript will read the result, and can speak for itself. */
  hasOwnCompiler: boolean;
}

/** A fault, and which of the two texts its place is in. */
export type TextFault = Fault & { side: 'old' | 'new' };

function pointlessDefaults(before: Module, after: Module, changes: readonly TextChange[]): TextFault[] {
  const operands = foregoneOperands(after);
  const textOf = ({ start, end }: Span, { text }: Module): string => text.slice(start, end);
  const known = new Set(
    operands.length > 0 ? foregoneOperands(before).map((span) => textOf(span, before)) : [],
  );
  const changed = spansAfter(changes);
  const isEdited = ({ start, end }: Span): boolean =>
    changed.some((span) => span.start <= end && start <= span.end);
  return operands
    .filter((operand) => isEdited(operand) && !known.has(textOf(operand, after)))
    .map((operand) => {
      const message = `${quote(textOf(operand, after))} would stand before ??, which TypeScript 5.9 rejects as pointless.`;
      return { ...operand, side: 'new', finding: { reason: 'compile', message } };
    });
}

/** Plain data in and out, so that it can run on another thread. */
export function textFaults({ old, changes, hasOwnCompiler }: TextCheck): TextFault[] {
  let after: Module;
  try {
    after = parseSource({ ...old, text: applyChanges(old.text, changes) });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const finding: Finding = { reason: 'compile', message: `The result would not parse: ${error.message}.` };
    return [{ start: error.offset, end: error.offset + 1, side: 'new', finding }];
  }
  const before = timeSecondCheck(() => parseSource(old));
  const broken = timeSecondCheck(() => frameFaults(before, after, changes));
  if (broken.length === 0) return hasOwnCompiler ? [] : pointlessDefaults(before, after, changes);
  return broken.map(({ start, end, problem }) => ({
    start,
    end,
    side: 'old',
    finding: { reason: 'mismatch', message: `The second check parsed the new text: ${problem}.` },
  }));
}

/** @param check Runs `textFaults`. */
export function parses(check: (texts: TextCheck) => Promise<TextFault[]>, hasOwnCompiler: boolean): Verifier {
  const faultsOf = async ({ script, draft, changes, edited }: Trial): Promise<Fault[]> => {
    if (changes.length === 0) return [];
    const faults = await check({ old: sourceOf(script, draft.revision.text), changes, hasOwnCompiler });
    return faults.map((fault) => (fault.side === 'new' ? { ...fault, ...edited.toOld(fault) } : fault));
  };
  return (trials) => faultsOfEach(trials, faultsOf);
}
