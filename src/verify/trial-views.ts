import { OutlineView } from '../checker/outline.js';
import type { Compilation } from '../checker/port.js';
import { isTyped } from '../sites/revision.js';
import { outlineOf } from './trial.js';
import type { Draft, Trial } from './trial.js';

/** Shows one config's compiler the trials of a pass, sending only what has changed since the last time. */
export class TrialViews {
  private readonly shown = new Map<Draft, string>();
  private current: OutlineView;

  /**
   * @param base The project as it was before the pass.
   * @param configName Set for a config other than the one that owns the files.
   */
  private constructor(
    readonly base: OutlineView,
    readonly files: ReadonlySet<string>,
    readonly configName?: string,
  ) {
    this.current = base;
  }

  static of({ view, files, name }: Compilation, isOther: boolean): TrialViews {
    return new TrialViews(OutlineView.of(view), files, isOther ? name : undefined);
  }

  /** The trials that this compiler reads. */
  among(trials: readonly Trial[]): Trial[] {
    return trials.filter(({ draft, script }) => isTyped(draft.revision) && this.files.has(script.path));
  }

  /** The view lasts until the next call. */
  async of(trials: readonly Trial[]): Promise<OutlineView> {
    const changed = this.among(trials).filter(({ draft, edited }) => this.shown.get(draft) !== edited.text);
    if (changed.length === 0) return this.current;
    for (const { draft, edited } of changed) this.shown.set(draft, edited.text);
    const previous = this.current;
    this.current = await previous.edited(
      new Map(changed.map((trial) => [trial.script.path, outlineOf(trial)])),
    );
    if (previous !== this.base) previous.release();
    return this.current;
  }

  /** Ends the pass with these trials, and gives the views of the next. */
  async advance(trials: readonly Trial[]): Promise<TrialViews> {
    const next = await this.of(trials);
    if (next !== this.base) this.base.release();
    return new TrialViews(next, this.files, this.configName);
  }
}
