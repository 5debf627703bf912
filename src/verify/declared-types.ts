// Rule 2: the types that the compiler infers around an edit stay as they are.
import type { View } from '../checker/port.js';
import type { Declaration } from '../sites/declarations.js';
import { started } from '../support/promises.js';
import type { Span } from '../syntax/ast.js';
import type { Finding } from '../verdict/reasons.js';
import type { TrialViews } from './trial-views.js';
import { trialOf } from './trial.js';
import type { Draft, Trial } from './trial.js';
import { faultsOfEach } from './verifier.js';
import type { Faults, Verifier } from './verifier.js';

const shorten = (type = ''): string => (type.length > 120 ? `${type.slice(0, 119)}…` : type);

const typeChange = (name: string, before?: string, after?: string): Finding => ({
  reason: 'return-type',
  message: `The type of ${name} would change from \`${shorten(before)}\` to \`${shorten(after)}\`.`,
});

function watchedBy({ revision, chosen }: Draft): Declaration[] {
  const edits = [...chosen.keys()];
  const exported = edits.some(({ reachesExports }) => reachesExports) ? revision.scan.exported : [];
  const all = [...exported, ...edits.flatMap(({ declarations }) => declarations)];
  // Of two watches on one declaration, the stricter comes last, and stands.
  all.sort((a, b) => Number(!a.mayChange) - Number(!b.mayChange));
  return [...new Map(all.map((declaration) => [declaration.position, declaration])).values()];
}

const tokenOf = ({ position }: Declaration): Span => ({ start: position, end: position + 1 });

/** A declaration in code that an edit drops, such as a repeated callback or an import, has no type afterwards. */
const isDropped = (declaration: Declaration, { edited }: Trial): boolean =>
  edited.drops(tokenOf(declaration));

/** A type guard narrows what its callers hold, so even a test of its result can tell when it becomes one. */
const isSame = ({ mayChange }: Declaration, before = '', after = ''): boolean =>
  before === after || (mayChange !== undefined && !/=> \S+ is /.test(before + after));

function typesIn(view: View, { draft, script, edited }: Trial): Promise<string[]> {
  const positions = watchedBy(draft).map((declaration) => edited.toNew(tokenOf(declaration)).start);
  return view.declaredTypes(script.path, positions);
}

export function keepsDeclaredTypes(views: TrialViews): Verifier {
  const oldTypes = new Map<Draft, Promise<string[]>>();
  const retaken = new Set<Draft>();
  const takeOldTypes = (view: View, draft: Draft): Promise<string[]> => {
    const types = started(typesIn(view, trialOf(draft, [])));
    oldTypes.set(draft, types);
    return types;
  };

  const compare = async (trials: readonly Trial[], all: readonly Trial[]): Promise<Faults> => {
    for (const { draft } of trials) if (!oldTypes.has(draft)) void takeOldTypes(views.base, draft);
    const view = await views.of(all);
    return faultsOfEach(trials, async (trial) => {
      const [before = [], after] = await Promise.all([oldTypes.get(trial.draft), typesIn(view, trial)]);
      return watchedBy(trial.draft).flatMap((declaration, index) =>
        isSame(declaration, before[index], after[index]) || isDropped(declaration, trial)
          ? []
          : { ...declaration.span, finding: typeChange(declaration.name, before[index], after[index]) },
      );
    });
  };

  return async (trials, all) => {
    const faults = await compare(views.among(trials), all);
    // The type of a callback can depend on what the checker was asked first. Before a difference
    // counts, the old text gets the same questions in the same order as the new.
    const doubted = [...faults.keys()].filter(({ draft }) => !retaken.has(draft));
    if (doubted.length === 0) return faults;
    const unedited = await views.of(
      all.map((trial) => (doubted.includes(trial) ? trialOf(trial.draft, []) : trial)),
    );
    await Promise.all(doubted.map(({ draft }) => takeOldTypes(unedited, draft)));
    for (const { draft } of doubted) retaken.add(draft);
    return compare([...faults.keys()], all);
  };
}
