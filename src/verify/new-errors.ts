import type { CompileError } from '../checker/port.js';
import type { EditedText } from '../edit/edited-text.js';
import { groupBy } from '../support/group-by.js';
import type { Span } from '../syntax/ast.js';

export const errorsByFile = (errors: readonly CompileError[]): Map<string, CompileError[]> =>
  groupBy(errors.map((error) => [error.file, error]));

/**
 * The errors of one file that were not there before, at their positions in the old text.
 * An error is matched by its code and its place. Inside an edit, the place is the whole edit,
 * because an error on a guard that is gone shows up on the chain instead.
 */
export function newErrors(
  before: readonly CompileError[],
  after: readonly CompileError[],
  edited?: EditedText,
): CompileError[] {
  const keyOf = (code: number, start: number, edit: Span | undefined): string =>
    `${code}:${edit?.start ?? start}`;
  const unmatched = new Map<string, number>();
  for (const { code, start } of before) {
    const key = keyOf(code, start, edited?.editAt(start, 'before'));
    unmatched.set(key, (unmatched.get(key) ?? 0) + 1);
  }
  return after.flatMap((error) => {
    const old = edited?.toOld(error) ?? error;
    const key = keyOf(error.code, old.start, edited?.editAt(error.start, 'after'));
    const count = unmatched.get(key) ?? 0;
    unmatched.set(key, count - 1);
    return count > 0 ? [] : [{ ...error, start: old.start, end: old.end }];
  });
}
