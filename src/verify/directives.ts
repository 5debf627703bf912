// A comment such as `@ts-expect-error` goes on covering the code that it covered, and no other.
import { inFile } from '../files/script.js';
import type { Formatters } from '../format/formatters.js';
import type { Span } from '../syntax/ast.js';
import { lineDirectivesIn } from '../syntax/directives.js';
import type { LineDirective } from '../syntax/directives.js';
import { quote } from '../verdict/reasons.js';
import type { Finding } from '../verdict/reasons.js';
import type { Trial } from './trial.js';
import { faultsOfEach } from './verifier.js';
import type { Fault, Verifier } from './verifier.js';

const wordsIn = (text: string, { start, end }: Span): string =>
  text
    .slice(start, end)
    .match(/[\w$]+/g)
    ?.join(' ') ?? '';

const findingFor = ({ name }: LineDirective, cause: string): Finding => ({
  reason: 'comment',
  message: `${cause} the ${quote(name)} comment would cover other code than it does.`,
});

async function faultsOf(
  { script, draft, edited }: Trial,
  formatters: Formatters | undefined,
): Promise<Fault[]> {
  const before = lineDirectivesIn(draft.revision.text).filter(
    ({ at }) => !edited.drops({ start: at, end: at + 1 }),
  );
  const after = before.length > 0 ? lineDirectivesIn(edited.text) : [];
  if (after.length === 0 || after.length !== before.length) return [];
  const whole = inFile(script, edited.text);
  const formatted = (await formatters?.format(script.file, whole)) ?? whole;
  const unformatted = lineDirectivesIn(whole);
  const final = lineDirectivesIn(formatted);
  // Those of a component's markup come before the script's, or after.
  const skipped = lineDirectivesIn(script.file.text.slice(0, script.block.start)).length;
  return before.flatMap((old, index): Fault[] => {
    const now = after[index] as LineDirective;
    // What an edit has put in place of covered code counts as that code, and so does the rest of its last line.
    const carried = edited.toNew({ start: old.covered.start, end: old.covered.end - 1 });
    const isWider =
      wordsIn(edited.text, { start: carried.end, end: now.covered.end }) !== '' &&
      (old.isCounted || edited.text.slice(carried.end, now.covered.end - 1).includes('\n'));
    if (isWider) return [{ ...old.covered, finding: findingFor(old, 'With fewer lines,') }];
    const from = unformatted[skipped + index];
    const to = final[skipped + index];
    if (!from || !to || formatted === whole) return [];
    const meant = wordsIn(whole, from.covered);
    const got = wordsIn(formatted, to.covered);
    return (old.isCounted ? got === meant : got.includes(meant))
      ? []
      : [{ ...old.covered, finding: findingFor(old, 'Once formatted,') }];
  });
}

export const keepsDirectives =
  (formatters: Formatters | undefined): Verifier =>
  (trials) =>
    faultsOfEach(trials, (trial) => faultsOf(trial, formatters));
