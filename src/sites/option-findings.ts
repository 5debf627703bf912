// What `--exact-only` and the options that follow typescript-eslint's leave out.
import { NO_INFLOW } from '../verdict/facts.js';
import type { Question, TypeFacts } from '../verdict/facts.js';
import { holdingOf } from '../verdict/holding.js';
import type { Finding } from '../verdict/reasons.js';
import { NULLISH, TRUTHY } from '../verdict/values.js';
import type { Candidate } from './scan.js';
import type { Settings } from './settings.js';

export const NOT_EXACT: Finding = {
  reason: 'option',
  message: 'It is not shown to be the same for every value, and --exact-only is set.',
};

export const optionsAskForTypes = ({ uncheckedKinds, requireNullish }: Settings): boolean =>
  uncheckedKinds.size > 0 || requireNullish;

export function optionFindings(
  { reads }: Candidate,
  facts: (question: Question) => TypeFacts,
  settings: Settings,
): Finding[] {
  const guards = reads.flatMap((read) => read.guards.filter(({ isWritten }) => isWritten));
  return guards.flatMap(({ operand, passes, depth }, index): Finding[] => {
    const kind =
      passes === TRUTHY
        ? holdingOf(operand, facts, NO_INFLOW).kinds.find((other) => settings.uncheckedKinds.has(other))
        : undefined;
    if (kind)
      return [
        {
          reason: 'option',
          message: `The type of ${operand.name} includes ${kind}, and ${settings.uncheckedKinds.get(kind)} is set.`,
        },
      ];
    // A second test of the same thing sees a type that the first has narrowed.
    const isRepeat = reads.length === 1 && guards[index - 1]?.depth === depth;
    if (!settings.requireNullish || isRepeat || facts(operand.question).values & NULLISH) return [];
    return [
      {
        reason: 'option',
        message: `The type of ${operand.name} includes neither null nor undefined, and --require-nullish is set.`,
      },
    ];
  });
}
