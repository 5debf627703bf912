import type { Compilation, View } from '../checker/port.js';
import { isTyped } from '../sites/revision.js';
import type { Draft, Trial } from './trial.js';

/** Shows one config's compiler the trials of a pass, sending only what has changed since the last time. */
export class TrialViews {
  private readonly shown = new Map<Draft, string>();
  private current: View;

  /**
   * @param first The project as it was before the run. It stays loaded, for the flow graph and for another migration.
   * @param base The project as it was before the pass.
   * @param configName Set for a config other than the one that owns the files.
   */
  private constructor(
    private readonly first: View,
    readonly base: View,
    readonly files: ReadonlySet<string>,
    readonly configName?: string,
  ) {
    this.current = base;
  }

  static of({ view, files, name }: Compilation, isOther: boolean): TrialViews {
    return new TrialViews(view, view, files, isOther ? name : undefined);
  }

  /** The trials that this compiler reads. */
  among(trials: readonly Trial[]): Trial[] {
    return trials.filter(({ draft, script }) => isTyped(draft.revision) && this.files.has(script.path));
  }

  /** The view lasts until the next call. */
  async of(trials: readonly Trial[]): Promise<View> {
    const changed = this.among(trials).filter(({ draft, edited }) => this.shown.get(draft) !== edited.text);
    if (changed.length === 0) return this.current;
    for (const { draft, edited } of changed) this.shown.set(draft, edited.text);
    const previous = this.current;
    this.current = await previous.edited(
      new Map(changed.map((trial) => [trial.script.path, trial.edited.text])),
    );
    if (previous !== this.base) previous.release();
    return this.current;
  }

  /** Ends the pass with these trials, and gives the views of the next. */
  async advance(trials: readonly Trial[]): Promise<TrialViews> {
    const next = await this.of(trials);
    if (next !== this.base) this.release();
    return new TrialViews(this.first, next, this.files, this.configName);
  }

  release(): void {
    if (this.base !== this.first) this.base.release();
  }
}
