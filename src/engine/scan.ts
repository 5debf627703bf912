import { compareText } from '../files/paths.js';
import type { Finding } from '../semantics/reasons.js';
import { contains, overlap } from '../syntax/ast.js';
import type { Span } from '../syntax/ast.js';
import { declarationsAround, exportedDeclarations } from '../syntax/declarations.js';
import type { Declaration } from '../syntax/declarations.js';
import { disabledSpans } from '../syntax/directives.js';
import { isCopy, render } from '../syntax/edits.js';
import { Module } from '../syntax/module.js';
import type { Language } from '../syntax/parse.js';
import { reachOf, sealedBodies } from '../syntax/reach.js';
import type { SealedBody } from '../syntax/reach.js';
import type { Proposal, Transform } from '../transform.js';

/** A proposal as plain data. Syntax trees are many times the size of their text, so none is kept. */
export interface Candidate extends Omit<Proposal, 'node'> {
  transform: string;
  declarations: Declaration[];
  reachesExports: boolean;
  /** The function in which any new error would stand. Absent where that could be anywhere in the file. */
  reach?: Span;
}

export interface Scan {
  /** From the top of the file down, and an outer site before those inside it. */
  candidates: Candidate[];
  exported: Declaration[];
  sealed: SealedBody[];
  isFlow: boolean;
}

export const EMPTY_SCAN: Scan = { candidates: [], exported: [], sealed: [], isFlow: false };

const NAMES = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
const KEYWORDS = ['const', 'let', 'var', 'if', 'return', 'typeof', 'void', 'null', 'undefined'];

/** A name that loses a use may be left with none, which can be an error where it is declared. */
function dropsName({ edit, releases }: Proposal, text: string): boolean {
  const kept = new Set([...KEYWORDS, ...(render(text, edit.pieces).match(NAMES) ?? [])]);
  const old = text.slice(edit.start, edit.end).match(NAMES) ?? [];
  return releases !== undefined || old.some((name) => !kept.has(name));
}

function refusalsOf({ edit, span }: Proposal, module: Module): Finding[] {
  const refusals: Finding[] = [];
  if (module.once(disabledSpans).some((disabled) => overlap(disabled, span))) {
    refusals.push({ reason: 'disabled', message: 'A comment turns the rewrite off here.' });
  }
  const copies = edit.pieces.filter(isCopy);
  if (module.commentsIn(edit).some((comment) => !copies.some((copy) => contains(copy, comment)))) {
    refusals.push({
      reason: 'comment',
      message: 'A comment inside would be lost. Move it above, and run again.',
    });
  }
  return refusals;
}

/** Parses a text and lists what the transforms propose for it. Throws a ParseError. */
export function scan(
  text: string,
  language: Language,
  transforms: readonly Transform[],
  host?: string,
): Scan {
  const module = new Module(text, language, host);
  const candidates = transforms.flatMap((transform) =>
    transform.propose(module).map((proposal): Candidate => {
      const { node, findings = [], ...data } = proposal;
      const { own, reachesExports } = declarationsAround(node, module);
      return {
        ...data,
        findings: [...findings, ...refusalsOf(proposal, module)],
        transform: transform.name,
        declarations: own,
        reachesExports,
        reach: dropsName(proposal, text) ? undefined : reachOf(node, data.syntax === '??=', module),
      };
    }),
  );
  candidates.sort(
    (a, b) => a.span.start - b.span.start || b.span.end - a.span.end || compareText(a.transform, b.transform),
  );
  const exported = candidates.some(({ reachesExports }) => reachesExports)
    ? exportedDeclarations(module)
    : [];
  const sealed = candidates.some(({ reach }) => reach) ? sealedBodies(module) : [];
  return { candidates, exported, sealed, isFlow: module.isFlow };
}
