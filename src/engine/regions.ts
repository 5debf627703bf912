// Rule 3 needs only a part of most files: the functions that are edited.
import type { CompileError } from '../checker/port.js';
import { groupBy } from '../group-by.js';
import type { Span } from '../syntax/ast.js';
import type { EditedText } from '../syntax/edits.js';
import { firstIndex } from '../syntax/positions.js';
import { newErrors } from './new-errors.js';
import type { Gap } from './outline.js';
import type { Candidate } from './scan.js';

const WHOLE_FILE: Span = { start: 0, end: Infinity };

/** The parts of a file's old text in which a new error could stand. No edit is seen outside its own. */
export class Regions {
  private readonly spans: Span[];
  private readonly oldErrors = new Map<Span, CompileError[]>();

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

  /** The regions that have errors after the edits, and whose earlier errors are not known yet. */
  inDoubt(errors: readonly CompileError[], edited: EditedText): Span[] {
    const regions = new Set(errors.flatMap((error) => this.at(edited.toOld(error)) ?? []));
    return [...regions].filter((region) => !this.oldErrors.has(region));
  }

  recordOldErrors(regions: readonly Span[], errors: readonly CompileError[]): void {
    const byRegion = groupBy(errors.map((error) => [this.at(error), error]));
    for (const region of regions) this.oldErrors.set(region, byRegion.get(region) ?? []);
  }

  /** At their places in the old text. No region may be in doubt. */
  newErrors(errors: readonly CompileError[], edited: EditedText): CompileError[] {
    const inReach = errors.filter((error) => this.at(edited.toOld(error)));
    return newErrors([...this.oldErrors.values()].flat(), inReach, edited);
  }

  private at(span: Span): Span | undefined {
    const region = this.spans[firstIndex(this.spans, ({ end }) => end > span.start)];
    return region && region.start < Math.max(span.end, span.start + 1) ? region : undefined;
  }
}
