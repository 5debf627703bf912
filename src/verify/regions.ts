// Rule 3 needs only a part of most files: the functions that are edited.
import type { Gap } from '../checker/outline.js';
import { WHOLE_FILE } from '../sites/revision.js';
import type { Candidate } from '../sites/scan.js';
import { groupBy } from '../support/group-by.js';
import type { Span } from '../syntax/ast.js';
import { firstIndex } from '../syntax/positions.js';

/** The parts of a file's old text in which a new error could stand. No edit is seen outside its own. */
export class Regions {
  private readonly spans: Span[];

  /** @param holdsTypes No declared type may change. Otherwise any edit can reach the whole file. */
  constructor(chosen: readonly Candidate[], holdsTypes: boolean) {
    const reaches = chosen.flatMap(({ reach }) => reach ?? []);
    this.spans =
      holdsTypes && reaches.length === chosen.length
        ? reaches.filter(({ start }, index) => start !== reaches[index - 1]?.start)
        : [WHOLE_FILE];
  }

  /** The edits of one region can be to blame for each other's faults. Those of different regions cannot. */
  group(edits: readonly Candidate[]): Candidate[][] {
    return [...groupBy(edits.map((candidate) => [this.at(candidate.span), candidate])).values()];
  }

  /** The bodies that the compiler need not see to check these regions, or all of them. */
  gapsAround(bodies: readonly Gap[], regions: readonly Span[] = this.spans): Gap[] {
    const shown = new Set<Span | undefined>(regions);
    return bodies.filter((body) => !shown.has(this.at(body)));
  }

  at(span: Span): Span | undefined {
    const region = this.spans[firstIndex(this.spans, ({ end }) => end > span.start)];
    return region && region.start < Math.max(span.end, span.start + 1) ? region : undefined;
  }
}
