// With `result` accepted, an edit may change a declared type. Any file may then break, so all are checked.
import type { CompileError } from '../checker/port.js';
import type { Candidate } from '../sites/scan.js';
import type { Settings } from '../sites/settings.js';
import { nameOf } from '../support/paths.js';
import type { Finding } from '../verdict/reasons.js';
import { withdrawByHalving } from './bisect.js';
import { errorsByFile, newErrors } from './new-errors.js';
import type { TrialViews } from './trial-views.js';
import { trialOf } from './trial.js';
import type { Trial } from './trial.js';
import type { Verifier } from './verifier.js';
import type { Verified } from './withdraw.js';

/** The first new error of each file that has one. */
async function brokenFiles(
  views: TrialViews,
  before: ReadonlyMap<string, CompileError[]>,
  trials: readonly Trial[],
  files?: readonly string[],
): Promise<CompileError[]> {
  const edited = new Map(trials.map((trial) => [trial.script.path, trial.edited]));
  const errors = errorsByFile(await (await views.of(trials)).errors(files));
  return [...errors].flatMap(([file, own]) =>
    newErrors(before.get(file) ?? [], own, edited.get(file)).slice(0, 1),
  );
}

/**
 * Takes back in the edits that were withdrawn for rule 2, as far as the project still compiles.
 * @param others The verifiers that have nothing to do with types.
 */
export async function admitTypeChanges(
  verified: Verified<Candidate, Trial>,
  configs: readonly TrialViews[],
  others: Verifier,
  { accepted, cwd }: Settings,
): Promise<Verified<Candidate, Trial>> {
  const mayChangeTypes = ([edit, risks]: [Candidate, Finding[]]): boolean =>
    verified.withdrawn.get(edit)?.reason === 'return-type' &&
    (accepted.has('result') || risks.some(({ reason }) => reason === 'result'));
  let edits = verified.trials.flatMap(({ draft }) =>
    [...draft.chosen].filter(mayChangeTypes).map(([edit]) => edit),
  );
  if (edits.length === 0) return verified;

  const before = await Promise.all(configs.map(async ({ base }) => errorsByFile(await base.errors())));
  const trialsWith = (added: readonly Candidate[]): Trial[] =>
    verified.trials.map((trial) => {
      const own = added.filter((edit) => trial.draft.chosen.has(edit));
      return own.length > 0 ? trialOf(trial.draft, [...trial.applied, ...own]) : trial;
    });
  const check = async (
    added: readonly Candidate[],
    files?: string[][],
  ): Promise<{ finding?: Finding; broken: string[][] }> => {
    const trials = trialsWith(added);
    const errors = await Promise.all(
      configs.map((views, index) => brokenFiles(views, before[index] ?? new Map(), trials, files?.[index])),
    );
    const broken = errors.map((own) => own.map(({ file }) => file));
    const [error] = errors.flat();
    if (!error) return { finding: [...(await others(trials, trials)).values()][0]?.[0]?.finding, broken };
    const message = `${nameOf(error.file, cwd)} would not compile: ${error.message} (TS${error.code})`;
    return { finding: { reason: 'compile', message }, broken };
  };

  const withdrawn = new Map(verified.withdrawn);
  // The halves are checked against the broken files alone, so what is left gets a whole check again.
  while (edits.length > 0) {
    const { finding, broken } = await check(edits);
    if (!finding) break;
    const guilty = await withdrawByHalving(
      edits,
      finding,
      async (half) => (await check(half, broken)).finding,
    );
    for (const [edit, cause] of guilty) withdrawn.set(edit, cause);
    edits = edits.filter((edit) => !guilty.has(edit));
  }
  for (const edit of edits) withdrawn.delete(edit);
  return { trials: trialsWith(edits), withdrawn };
}
