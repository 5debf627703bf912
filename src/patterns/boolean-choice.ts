// A choice that gives false or true where a guard fails, and a test of the guarded value otherwise.
import { movedTo } from '../edit/indentation.js';
import { shapeOf } from '../edit/precedence.js';
import { withoutParentheses } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { readReference } from '../syntax/reference.js';
import { FALSY } from '../verdict/values.js';
import { asCallable, checksFor } from './checks.js';
import { fold, orFalse } from './fold.js';
import type { Choice, Rewritten } from './guarded-choice.js';

function rewrite(choice: Choice, truth: boolean, module: Module): Rewritten | undefined {
  const [branch, other] = truth ? choice.branches : choice.branches.toReversed();
  if (!branch || other?.type !== 'BooleanLiteral') return undefined;
  const guards = checksFor(choice.test, truth, module).map((written) => {
    const check = asCallable(written, module);
    return { node: check.subject, check, reference: readReference(check.subject) };
  });
  // `!a ? true : t` is `!a || t`, and `a ? t : false` is `(a && t) || false`.
  const tested = fold(guards, branch, other.value ? '||' : '&&', choice.use, module);
  const folded = tested?.reads.length === 1 ? orFalse(tested, FALSY) : undefined;
  if (!folded) return undefined;
  const { pieces, ...claim } = folded;
  const node = withoutParentheses(branch);
  return { pieces: movedTo(choice.node, node, module, pieces), shape: shapeOf(node), claim };
}

/** `a ? a.kind === 'x' : false`, as `a?.kind === 'x'`. */
export const rewriteBooleanChoice = (choice: Choice, module: Module): Rewritten | undefined =>
  rewrite(choice, true, module) ?? rewrite(choice, false, module);
