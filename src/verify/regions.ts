// An edit in one function cannot cause an error in another. That narrows the search for the edit behind a fault.
import { WHOLE_FILE } from '../sites/revision.js';
import { groupBy } from '../support/group-by.js';
import type { Span } from '../syntax/ast.js';
import { firstIndex } from '../syntax/positions.js';

export interface PlacedEdit {
  span: Span;
  /** The function in which any new error would stand. Absent where that could be anywhere in the file. */
  reach?: Span;
}

/** The parts of a file's old text in which a new error could stand. No edit is seen outside its own. */
export class Regions {
  static readonly WHOLE_FILE = new Regions([WHOLE_FILE]);

  private constructor(private readonly spans: readonly Span[]) {}

  /** @param edits In the order of the file. */
  static around(edits: readonly PlacedEdit[]): Regions {
    const reaches = edits.flatMap(({ reach }) => reach ?? []);
    if (reaches.length < edits.length) return Regions.WHOLE_FILE;
    return new Regions(reaches.filter(({ start }, index) => start !== reaches[index - 1]?.start));
  }

  /** The edits of one region can be to blame for each other's faults. Those of different regions cannot. */
  group<Edit extends PlacedEdit>(edits: readonly Edit[]): Edit[][] {
    return [...groupBy(edits.map((edit) => [this.at(edit.span), edit])).values()];
  }

  at(span: Span): Span | undefined {
    const region = this.spans[firstIndex(this.spans, ({ end }) => end > span.start)];
    return region && region.start < Math.max(span.end, span.start + 1) ? region : undefined;
  }
}
