// With `result` accepted, an edit may change a declared type. Any file may then break, so all are checked.
import { nameOf } from '../files/paths.js';
import type { Finding } from '../semantics/reasons.js';
import type { Draft } from './draft.js';
import { errorsByFile, newErrors } from './new-errors.js';
import type { Candidate } from './scan.js';
import type { Verification } from './verify.js';

type Trial = readonly [Draft, Candidate];

function change(trials: readonly Trial[], isAdded: boolean): void {
  for (const draft of new Set(trials.map(([owner]) => owner))) {
    const own = trials.filter(([owner]) => owner === draft).map(([, edit]) => edit);
    draft.change(isAdded ? own : [], isAdded ? [] : own);
  }
}

/**
 * Takes back in the edits that were withdrawn for rule 2, as far as the project still compiles.
 * @returns How many.
 */
export async function admitTypeChanges(
  verification: Verification,
  mayChangeTypes: (edit: Candidate) => boolean,
  cwd: string,
): Promise<number> {
  const { drafts, withdrawn, base } = verification;
  let trials = drafts.flatMap((draft) =>
    draft.chosen
      .filter((edit) => withdrawn.get(edit)?.reason === 'return-type' && mayChangeTypes(edit))
      .map((edit): Trial => [draft, edit]),
  );
  if (trials.length === 0) return 0;
  const before = errorsByFile(await base.errors());
  const byPath = new Map(drafts.map((draft) => [draft.script.path, draft]));

  const brokenFiles = async (files?: string[]): Promise<Map<string, Finding>> => {
    const view = await verification.currentView();
    const faults = new Map<string, Finding>();
    for (const [file, errors] of errorsByFile(await view.errors(files))) {
      const [error] = newErrors(before.get(file) ?? [], errors, byPath.get(file)?.edited);
      if (!error) continue;
      const message = `${nameOf(file, cwd)} would not compile: ${error.message} (TS${error.code})`;
      faults.set(file, { reason: 'compile', message });
    }
    return faults;
  };

  // The error may be in another file, so position says nothing about the cause: halve until it is found.
  const tryAll = async (group: readonly Trial[], watched?: string[]): Promise<boolean> => {
    change(group, true);
    const faults = await brokenFiles(watched);
    const finding = [...faults.values()][0] ?? group.flatMap(([draft]) => draft.syntaxFaults())[0]?.finding;
    if (!finding) {
      for (const [, edit] of group) withdrawn.delete(edit);
      return true;
    }
    for (const [, edit] of group) withdrawn.set(edit, finding);
    change(group, false);
    const middle = group.length >> 1;
    const halves = middle > 0 ? [group.slice(0, middle), group.slice(middle)] : [];
    for (const half of halves) await tryAll(half, [...faults.keys()]);
    return false;
  };

  // The halves were checked against the broken files alone, so what is left gets a whole check again.
  while (trials.length > 0 && !(await tryAll(trials))) {
    trials = trials.filter(([, edit]) => !withdrawn.has(edit));
    change(trials, false);
  }
  return trials.length;
}
