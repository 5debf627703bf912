import { compareText } from '../files/paths.js';
import type { Finding } from '../semantics/reasons.js';
import { contains } from '../syntax/ast.js';
import type { Span } from '../syntax/ast.js';
import { declarationsAround, exportedDeclarations } from '../syntax/declarations.js';
import type { Declaration } from '../syntax/declarations.js';
import { disabledSpans } from '../syntax/directives.js';
import { isCopy } from '../syntax/edits.js';
import { Module } from '../syntax/module.js';
import type { Language } from '../syntax/parse.js';
import type { Proposal, Transform } from '../transform.js';

/** A proposal as plain data. Syntax trees are many times the size of their text, so none is kept. */
export interface Candidate extends Omit<Proposal, 'node'> {
  transform: string;
  declarations: Declaration[];
  reachesExports: boolean;
}

export interface Scan {
  /** From the top of the file down, and an outer site before those inside it. */
  candidates: Candidate[];
  exported: Declaration[];
  isFlow: boolean;
}

const overlap = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;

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
      };
    }),
  );
  candidates.sort(
    (a, b) => a.span.start - b.span.start || b.span.end - a.span.end || compareText(a.transform, b.transform),
  );
  const exported = candidates.some(({ reachesExports }) => reachesExports)
    ? exportedDeclarations(module)
    : [];
  return { candidates, exported, isFlow: module.isFlow };
}
