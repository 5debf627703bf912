// The first half of a pass: judge a script's sites, and choose the edits to try.
import { OutlineView } from '../checker/outline.js';
import type { Finding } from '../verdict/reasons.js';
import type { Assessment } from './assess.js';
import { choose } from './choose.js';
import type { Revision } from './revision.js';
import type { Candidate } from './scan.js';
import type { Settings } from './settings.js';

export interface Plan {
  /** With the sites that this pass keeps. */
  revision: Revision;
  /** In the order of the file, each with the risks that it is accepted with. */
  chosen: ReadonlyMap<Candidate, Finding[]>;
}

export async function planEdits(
  revision: Revision,
  assessSites: (revision: Revision) => Promise<Assessment[]>,
  view: OutlineView,
  settings: Settings,
): Promise<Plan> {
  const { chosen, kept } = await choose(revision, await assessSites(revision), settings, view);
  // What was withdrawn may work beside later edits. It gets that chance once nothing else is left.
  if (chosen.length === 0 && revision.hasStaleRefusals)
    return planEdits(
      { ...revision, refused: new Map(), hasStaleRefusals: false },
      assessSites,
      view,
      settings,
    );
  return {
    revision: { ...revision, kept },
    chosen: new Map(chosen.map(({ candidate, findings }) => [candidate, findings])),
  };
}
