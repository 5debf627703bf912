// Rule 2 at its source: where an edit can reach what a file exports in any way, the compiler's own .d.ts must stay.
import type { Candidate } from '../sites/scan.js';
import { started } from '../support/promises.js';
import { quote } from '../verdict/reasons.js';
import type { Finding } from '../verdict/reasons.js';
import type { TrialViews } from './trial-views.js';
import type { Draft, Trial } from './trial.js';
import { faultsOfEach } from './verifier.js';
import type { Verifier } from './verifier.js';

/** Names the first line that differs, if one does once both are in a normal form. */
export function declarationChange(
  before: string,
  after: string,
  normal = (line: string): string => line,
): Finding | undefined {
  // An import that has gone can leave `export {}` behind, or take it away.
  const [old = [], now = []] = [before, after].map((text) =>
    text.replace(/^(export \{\};|import .*)\r?\n/gm, '').split('\n'),
  );
  if (normal(old.join('\n')) === normal(now.join('\n'))) return undefined;
  const index = Math.max(
    0,
    old.findIndex((line, at) => normal(line) !== normal(now[at] ?? '')),
  );
  return {
    reason: 'return-type',
    message: `The .d.ts would have ${quote(now[index]?.trim() ?? '')} in place of ${quote(old[index]?.trim() ?? '')}.`,
  };
}

/** @param compilesJs In JavaScript, an assignment anywhere can declare something. */
export function keepsDeclarationFiles(views: TrialViews, compilesJs: boolean): Verifier {
  const oldTexts = new Map<Draft, Promise<string>>();
  const suspectsIn = ({ applied, script }: Trial): Candidate[] =>
    applied.filter(({ reachesExports }) => (script.block.language === 'js' ? compilesJs : reachesExports));
  return async (given, all) => {
    const trials = views
      .among(given)
      .filter((trial) => !trial.script.isEmbedded && suspectsIn(trial).length > 0);
    for (const { draft, script } of trials)
      if (!oldTexts.has(draft)) oldTexts.set(draft, started(views.base.declarationText(script.path)));
    const view = await views.of(all);
    return faultsOfEach(trials, async (trial) => {
      const [before = '', after] = await Promise.all([
        oldTexts.get(trial.draft),
        view.declarationText(trial.script.path),
      ]);
      const finding = declarationChange(before, after);
      return finding ? suspectsIn(trial).map(({ span }) => ({ ...span, finding })) : [];
    });
  };
}
