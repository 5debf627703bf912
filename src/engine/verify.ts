// Rules 2 and 3: try all edits at once, and withdraw those at fault while their neighbours stay.
import type { CompileError } from '../checker/port.js';
import type { Finding } from '../semantics/reasons.js';
import type { Draft, Fault } from './draft.js';
import { errorsByFile } from './new-errors.js';
import type { Outline, OutlineView } from './outline.js';
import { breathe, started } from './pace.js';
import type { Candidate } from './scan.js';
import { suspectsFor } from './suspects.js';

type Trials = Map<Draft, readonly Candidate[]>;

/** Suspects are tried again in this many rounds, so those that share a round lie far apart. */
const RETRIAL_ROUNDS = 6;

/** The verification of one pass. */
export class Verification {
  /** The edits that were withdrawn, each with what it caused. */
  readonly withdrawn = new Map<Candidate, Finding>();
  /** Withdrawn edits that were seen to fail by themselves. The others are only suspects. */
  private readonly convicted = new Set<Candidate>();
  private readonly shownTexts = new Map<Draft, string>();
  private readonly retaken = new Set<Draft>();
  private view: OutlineView;

  /** @param compiles False to check only that the results parse. */
  constructor(
    readonly drafts: readonly Draft[],
    readonly base: OutlineView,
    private readonly compiles: boolean,
  ) {
    this.view = base;
  }

  /** Leaves each draft with the edits that hold together. */
  async run(): Promise<void> {
    await this.admit(new Map(this.drafts.map((draft) => [draft, draft.chosen])));
    for (let count = Infinity; this.suspectCount() < count;) {
      count = this.suspectCount();
      const suspects = this.drafts.map((draft) => {
        const edits = draft.chosen.filter((edit) => this.withdrawn.has(edit) && !this.convicted.has(edit));
        return { draft, groups: draft.regions.group(edits) };
      });
      for (let round = 0; round < RETRIAL_ROUNDS; round++) {
        const share = (edits: Candidate[]): Candidate[] =>
          edits.filter((_, index) => index % RETRIAL_ROUNDS === round);
        await this.admit(new Map(suspects.map(({ draft, groups }) => [draft, groups.flatMap(share)])));
      }
    }
  }

  /** The project with every draft as it stands, except those that are to be shown unedited. */
  async currentView(unedited: readonly Draft[] = []): Promise<OutlineView> {
    const outlines = new Map<string, Outline>();
    for (const draft of this.drafts.filter(({ script }) => script.isTyped)) {
      const isEdited = !unedited.includes(draft);
      const text = isEdited ? draft.edited.text : draft.script.text;
      if (text !== this.shownTexts.get(draft)) outlines.set(draft.script.path, draft.outline(isEdited));
      this.shownTexts.set(draft, text);
    }
    if (outlines.size === 0) return this.view;
    const previous = this.view;
    this.view = await previous.edited(outlines);
    if (previous !== this.base) previous.release();
    return this.view;
  }

  private suspectCount(): number {
    return this.withdrawn.size - this.convicted.size;
  }

  /** Adds edits to drafts that are sound without them, and takes out suspects until they are sound again. */
  private async admit(all: Trials): Promise<void> {
    const open = new Map([...all].filter(([, edits]) => edits.length > 0));
    for (const [draft, edits] of open) {
      draft.change(edits);
      for (const edit of edits) this.withdrawn.delete(edit);
    }
    const parsing = started(parseInBackground([...open.keys()]));
    const strikes = new Map<Draft, number>();
    while (open.size > 0) {
      for (const [draft, faults] of await this.check([...open.keys()], parsing)) {
        const trial = open.get(draft) ?? [];
        // A fault that outlives its nearest suspects gets twice as many each round.
        const suspects = suspectsFor(faults, trial, 2 ** Math.max(0, (strikes.get(draft) ?? 0) - 1));
        strikes.set(draft, (strikes.get(draft) ?? 0) + 1);
        for (const [edit, finding] of suspects) this.withdrawn.set(edit, finding);
        if (suspects.size > 0) draft.change([], [...suspects.keys()]);
        const left = trial.filter((edit) => !suspects.has(edit));
        if (faults.length > 0 && left.length > 0) open.set(draft, left);
        else open.delete(draft);
      }
    }
    await parsing;
    for (const [draft, edits] of all) {
      const withdrawn = edits.filter((edit) => this.withdrawn.has(edit));
      for (const [only, ...others] of draft.regions.group(withdrawn))
        if (only && others.length === 0) this.convicted.add(only);
    }
  }

  private async changedTypes(drafts: Draft[]): Promise<(readonly [Draft, Fault[]])[]> {
    const view = await this.currentView();
    const all = await Promise.all(
      drafts.map(async (draft) => [draft, await draft.changedTypes(view)] as const),
    );
    const changed = all.filter(([, faults]) => faults.length > 0);
    // The type of a callback can depend on what the checker was asked first. Before a difference
    // counts, the old text gets the same questions in the same order as the new.
    const doubted = changed.map(([draft]) => draft).filter((draft) => !this.retaken.has(draft));
    if (doubted.length === 0) return changed;
    const unedited = await this.currentView(doubted);
    await Promise.all(doubted.map((draft) => draft.retakeTypesBefore(unedited)));
    for (const draft of doubted) this.retaken.add(draft);
    return this.changedTypes(drafts);
  }

  /** The faults of the drafts on which this round can decide. A changed type spreads, so types come first. */
  private async check(drafts: Draft[], parsing: Promise<void>): Promise<(readonly [Draft, Fault[]])[]> {
    const typed = this.compiles ? drafts.filter(({ script }) => script.isTyped) : [];
    let errors = errorsByFile([]);
    if (typed.length > 0) {
      const changed = await this.changedTypes(typed);
      if (changed.length > 0) return changed;
      errors = errorsByFile(await (await this.currentView()).errors(typed.map(({ script }) => script.path)));
      await this.fetchErrorsBefore(typed, errors);
    }
    await parsing;
    return drafts.map((draft) => {
      const syntax = draft.syntaxFaults();
      return [draft, syntax.length > 0 ? syntax : draft.compileFaults(errors.get(draft.script.path) ?? [])];
    });
  }

  /** Only where there are errors now, which in a healthy project is nowhere. */
  private async fetchErrorsBefore(drafts: Draft[], errors: Map<string, CompileError[]>): Promise<void> {
    const wanted = drafts.flatMap(({ script: { path, text, intact }, regions, edited }) => {
      const doubted = regions.inDoubt(errors.get(path) ?? [], edited);
      if (doubted.length === 0) return [];
      return [{ path, regions, doubted, outline: { text, gaps: regions.gapsAround(intact, doubted) } }];
    });
    if (wanted.length === 0) return;
    const view = await this.base.edited(new Map(wanted.map(({ path, outline }) => [path, outline])));
    const before = errorsByFile(await view.errors(wanted.map(({ path }) => path)));
    for (const { path, regions, doubted } of wanted) regions.recordOldErrors(doubted, before.get(path) ?? []);
    view.release();
  }
}

async function parseInBackground(drafts: Draft[]): Promise<void> {
  for (const draft of drafts) {
    await breathe();
    draft.parse();
  }
}
