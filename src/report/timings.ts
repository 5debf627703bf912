// `--timings`
import { SECOND_CHECK } from '../support/measures.js';
import type { Measures } from '../support/measures.js';

const row = (amount: string, what: string): string => `${amount.padStart(9)}  ${what}`;
const seconds = (milliseconds: number): string => `${(milliseconds / 1000).toFixed(2)} s`;

export function timingLines({ milliseconds, limits }: Measures): string[] {
  const stages = [...milliseconds].filter(([name]) => name !== SECOND_CHECK);
  return [
    'Time:',
    ...stages.map(([name, amount]) => row(seconds(amount), name)),
    row(
      seconds(milliseconds.get(SECOND_CHECK) ?? 0),
      `of these went to ${SECOND_CHECK}, summed over all threads`,
    ),
    limits.size > 0 ? 'Limits reached, and how often:' : 'No limit was reached.',
    ...[...limits].sort(([, a], [, b]) => b - a).map(([name, times]) => row(String(times), name)),
  ];
}
