import { isCopy } from '../edit/edited-text.js';
import type { Proposal, Transform } from '../patterns/proposal.js';
import { compareText } from '../support/paths.js';
import { contains, overlap } from '../syntax/ast.js';
import type { Span } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import type { Finding } from '../verdict/reasons.js';
import type { Declaration } from './declarations.js';
import { disabledSpans } from './disabling-comments.js';
import { reachOf } from './reach.js';
import { declarationsAround, exportedDeclarations } from './watched-declarations.js';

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
  isFlow: boolean;
}

export const EMPTY_SCAN: Scan = { candidates: [], exported: [], isFlow: false };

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

function candidateOf(proposal: Proposal, transform: string, module: Module): Candidate {
  const { node, span, code, edit, reads, premises, findings = [], releases, syntax } = proposal;
  const { own, reachesExports } = declarationsAround(node, module);
  return {
    span,
    code,
    edit,
    reads,
    premises,
    findings: findings.concat(refusalsOf(proposal, module)),
    releases,
    syntax,
    transform,
    declarations: own,
    reachesExports,
    reach: releases ? undefined : reachOf(node, edit, module),
  };
}

/** Lists what the transforms propose for a module. */
export function scan(module: Module, transforms: readonly Transform[]): Scan {
  const candidates = transforms.flatMap((transform) =>
    transform.propose(module).map((proposal) => candidateOf(proposal, transform.name, module)),
  );
  candidates.sort(
    (a, b) => a.span.start - b.span.start || b.span.end - a.span.end || compareText(a.transform, b.transform),
  );
  const exported = candidates.some(({ reachesExports }) => reachesExports)
    ? exportedDeclarations(module)
    : [];
  return { candidates, exported, isFlow: module.isFlow };
}
