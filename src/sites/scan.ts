import { isKeptBy, render } from '../edit/edited-text.js';
import { releaseOf } from '../edit/unused-declarations.js';
import { nilTestsIn } from '../patterns/helper-calls.js';
import type { Proposal, Transform } from '../patterns/proposal.js';
import { compareText } from '../support/paths.js';
import { closest, endOf, isFunction, overlap, spanOf, startOf } from '../syntax/ast.js';
import type { Span } from '../syntax/ast.js';
import { commentsBefore, isAboutNext } from '../syntax/directives.js';
import type { Module } from '../syntax/module.js';
import type { Comment } from '../syntax/parsers/parse.js';
import { quote } from '../verdict/reasons.js';
import type { Finding } from '../verdict/reasons.js';
import type { Declaration } from './declarations.js';
import { disabledSpans } from './disabling-comments.js';
import { exactnessOf } from './exactness.js';
import type { Exactness } from './exactness.js';
import { reachOf } from './reach.js';
import { spellingFindings } from './spellings.js';
import { declarationsAround, exportedDeclarations } from './watched-declarations.js';

/** A proposal as plain data. Syntax trees are many times the size of their text, so none is kept. */
export interface Candidate
  extends Omit<Proposal, 'node' | 'isInexact' | 'losesTypeError'>, Omit<Exactness, 'mismatch'> {
  transform: string;
  /** It stands among the parameters of a function that has a default for one. */
  isAmongDefaults: boolean;
  declarations: Declaration[];
  reachesExports: boolean;
  /** The innermost function around it, in which alone an edit can change what a variable holds or how it narrows. */
  owner?: Span;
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

/** A directive about one statement, or about a branch that goes, would then be about other code. */
function orphanedDirective({ node, span }: Proposal, module: Module): Comment | undefined {
  if (!/(Statement|Declaration)$/.test(node.type) && node.type !== 'ConditionalExpression') return undefined;
  const isOrphaned = (comment: Comment): boolean =>
    /istanbul ignore (if|else)/.test(comment.value) ||
    (span.end > endOf(node) && isAboutNext(comment) && !/-line\b|@ts-/.test(comment.value));
  return commentsBefore(span.start, module).find(isOrphaned);
}

function refusalsOf(proposal: Proposal, module: Module): Finding[] {
  const { edit, span } = proposal;
  const refusals = spellingFindings(
    module.text.slice(edit.start, edit.end),
    render(module.text, edit.pieces),
  );
  if (module.once(disabledSpans).some((disabled) => overlap(disabled, span)))
    refusals.unshift({ reason: 'disabled', message: 'A comment turns the rewrite off here.' });
  if (module.commentsIn(edit).some((comment) => !isKeptBy(edit, comment)))
    refusals.push({
      reason: 'comment',
      message: 'A comment inside would be lost. Move it above, and run again.',
    });
  const orphan = orphanedDirective(proposal, module);
  if (orphan)
    refusals.push({
      reason: 'comment',
      message: `The comment ${quote(orphan.value.trim())} would cover other code than it does.`,
    });
  return refusals;
}

function candidateOf(proposal: Proposal, transform: string, module: Module): Candidate {
  const { node, span, code, edit, reads, findings = [], assignment, narrowsByCall } = proposal;
  const { own, reachesExports } = declarationsAround(node, module);
  const owner = closest(node, isFunction);
  // Any transform can take a helper's test for a guard.
  const tests = nilTestsIn(edit, module);
  const premises = [...(proposal.premises ?? []), ...tests.flatMap((test) => test.premises)];
  const releases = [
    ...(proposal.releases ?? []),
    ...tests.flatMap(({ callee, binding }) =>
      isKeptBy(edit, spanOf(callee)) ? [] : releaseOf(binding, module),
    ),
  ];
  const refusals = refusalsOf(proposal, module);
  const { isExact, whyNotExact, mismatch } = exactnessOf(
    tests.length > 0 ? { ...proposal, isInexact: true } : proposal,
    module,
  );
  // `eval?.(a)` is refused for its spelling already, which says it better.
  if (mismatch && refusals.length === 0) refusals.push(mismatch);
  return {
    span,
    code,
    edit,
    reads,
    premises,
    findings: findings.concat(refusals),
    releases,
    assignment,
    narrowsByCall,
    transform,
    isExact,
    whyNotExact,
    isAmongDefaults:
      owner !== undefined &&
      span.end <= startOf(owner.body) &&
      owner.params.some(
        (parameter) =>
          ('parameter' in parameter ? parameter.parameter : parameter).type === 'AssignmentPattern',
      ),
    declarations: own,
    owner: owner && spanOf(owner),
    reachesExports,
    reach:
      releases.length > 0 || own.some(({ mayChange }) => mayChange === 'for its callers')
        ? undefined
        : reachOf(node, edit, module),
  };
}

/** Lists what the transforms propose for a module. */
export function scan(module: Module, transforms: readonly Transform[]): Scan {
  const candidates = transforms.flatMap((transform) =>
    transform
      .propose(module)
      .filter(({ span }) => module.isInFocus(span.start))
      .map((proposal) => candidateOf(proposal, transform.name, module)),
  );
  candidates.sort(
    (a, b) => a.span.start - b.span.start || b.span.end - a.span.end || compareText(a.transform, b.transform),
  );
  const exported = candidates.some(({ reachesExports }) => reachesExports)
    ? exportedDeclarations(module)
    : [];
  return { candidates, exported, isFlow: module.isFlow };
}
