// Rule 3: the edited code has no error that it did not have before.
import type { Outline } from '../checker/outline.js';
import type { CompileError } from '../checker/port.js';
import { toOriginal } from '../sites/revision.js';
import { groupBy } from '../support/group-by.js';
import type { Span } from '../syntax/ast.js';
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
  /** For each draft, the earlier errors of those regions that have been in doubt. */
  const oldErrors = new Map<Draft, Map<Span, CompileError[]>>();

  /** Only where there are errors now, which in a healthy project is nowhere. */
  const fetchOldErrors = async (errors: ReadonlyMap<Trial, CompileError[]>): Promise<void> => {
    const wanted = [...errors].flatMap(([{ draft, script, edited }, own]) => {
      const known = oldErrors.get(draft) ?? new Map<Span, CompileError[]>();
      oldErrors.set(draft, known);
      const regions = new Set(own.flatMap((error) => draft.regions.at(edited.toOld(error)) ?? []));
      const doubted = [...regions].filter((region) => !known.has(region));
      return doubted.length > 0 ? { path: script.path, draft, doubted, known } : [];
    });
    if (wanted.length === 0) return;
    const outlines = wanted.map(({ path, draft: { revision, regions }, doubted }): [string, Outline] => [
      path,
      { text: revision.text, gaps: regions.gapsAround(revision.intact, doubted) },
    ]);
    const view = await views.base.edited(new Map(outlines));
    const before = errorsByFile(await view.errors(wanted.map(({ path }) => path)));
    view.release();
    for (const { path, draft, doubted, known } of wanted) {
      const byRegion = groupBy((before.get(path) ?? []).map((error) => [draft.regions.at(error), error]));
      for (const region of doubted) known.set(region, byRegion.get(region) ?? []);
    }
  };

  return async (given, all) => {
    const trials = views.among(given);
    if (trials.length === 0) return new Map();
    const view = await views.of(all);
    const byFile = errorsByFile(await view.errors(trials.map(({ script }) => script.path)));
    const inReach = ({ draft, script, edited }: Trial): CompileError[] =>
      (byFile.get(script.path) ?? []).filter((error) => draft.regions.at(edited.toOld(error)));
    const errors = new Map(trials.map((trial) => [trial, inReach(trial)]));
    await fetchOldErrors(errors);
    return faultsOfEach(trials, (trial) => {
      const before = [...(oldErrors.get(trial.draft)?.values() ?? [])].flat();
      return newErrors(before, errors.get(trial) ?? [], trial.edited).map((error) =>
        faultOf(error, trial.draft, configName ? ` under ${configName}` : ''),
      );
    });
  };
}
