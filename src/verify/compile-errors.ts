// Rule 3: the edited code has no error that it did not have before.
import type { CompileError } from '../checker/port.js';
import { toOriginal } from '../sites/revision.js';
import { Lines } from '../syntax/positions.js';
import { errorsByFile, newErrors } from './new-errors.js';
import type { TrialViews } from './trial-views.js';
import type { Draft, Trial } from './trial.js';
import { faultsOfEach } from './verifier.js';
import type { Fault, Verifier } from './verifier.js';

function faultOf(error: CompileError, { revision }: Draft, where: string): Fault {
  const { line } = new Lines(revision.script.file.text).positionAt(toOriginal(revision, error).start);
  const message = `Line ${line} would not compile${where}: ${error.message} (TS${error.code})`;
  return { start: error.start, end: error.end, finding: { reason: 'compile', message } };
}

export function addsNoErrors(views: TrialViews): Verifier {
  const { configName } = views;
  const oldErrors = new Map<Draft, CompileError[]>();

  /** Only where there are errors now, which in a healthy project is nowhere. */
  const fetchOldErrors = async (trials: readonly Trial[]): Promise<void> => {
    const fresh = trials.filter(({ draft }) => !oldErrors.has(draft));
    if (fresh.length === 0) return;
    const byFile = errorsByFile(await views.base.errors(fresh.map(({ script }) => script.path)));
    for (const { draft, script } of fresh) oldErrors.set(draft, byFile.get(script.path) ?? []);
  };

  return async (given, all) => {
    const trials = views.among(given);
    if (trials.length === 0) return new Map();
    const view = await views.of(all);
    const byFile = errorsByFile(await view.errors(trials.map(({ script }) => script.path)));
    // An old error elsewhere in the file can come and go with the order in which the checker meets things.
    const inReach = ({ draft, script, edited }: Trial): CompileError[] =>
      (byFile.get(script.path) ?? []).filter((error) => draft.regions.at(edited.toOld(error)));
    await fetchOldErrors(trials.filter((trial) => inReach(trial).length > 0));
    return faultsOfEach(trials, (trial) =>
      newErrors(oldErrors.get(trial.draft) ?? [], inReach(trial), trial.edited).map((error) =>
        faultOf(error, trial.draft, configName ? ` under ${configName}` : ''),
      ),
    );
  };
}
