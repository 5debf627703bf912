// The exact rewrites of one text, by the same transforms, judge and second check as the command. No compiler is loaded.
import { asTextChange } from '../edit/edited-text.js';
import { removeUnusedDeclarations } from '../edit/unused-declarations.js';
import { languageOf } from '../files/script.js';
import { levelOfYear } from '../projects/readers/limit.js';
import type { Readers } from '../projects/readers/readers.js';
import type { TextChange } from '../second-check/changes.js';
import { TRANSFORMS } from '../sites/registry.js';
import { scan } from '../sites/scan.js';
import type { Candidate } from '../sites/scan.js';
import { limitsOn } from '../sites/tool-findings.js';
import { attempt } from '../support/errors.js';
import type { Span } from '../syntax/ast.js';
import { Module } from '../syntax/module.js';
import { NO_INFLOW, UNTYPED } from '../verdict/facts.js';
import { holdingOf } from '../verdict/holding.js';
import { judge } from '../verdict/judge.js';
import { isNoSite } from '../verdict/reasons.js';
import { textFaults } from '../verify/parses.js';

export interface ExactRewrite {
  span: Span;
  code: string;
  /** The edit, and the removal of a temporary variable that it leaves unused. In order. */
  changes: TextChange[];
}

/** ESLint applies the comments that name this rule by itself, and calls one unused if the rule keeps silent under it. */
const withoutOwnName = (text: string): string =>
  text.replaceAll('nullish-codemod/exact', 'nullish-codemod_exact');

/** @param year The newest ECMAScript that the file may use. */
export function exactRewritesIn(text: string, path: string, year: number): ExactRewrite[] {
  const language = languageOf(path);
  const level = levelOfYear(year);
  // What does not parse is the linter's to report.
  const module = level === 'es2019' ? undefined : attempt(() => new Module(withoutOwnName(text), language));
  if (!module) return [];
  const readers: Readers = {
    isCompiled: false,
    reportsUnused: false,
    limit: level && { level, cause: '', remedy: '' },
  };
  const isOffered = (candidate: Candidate): boolean =>
    candidate.isExact &&
    // Only a type can tell whether `a?.b > 0` compiles.
    !candidate.premises?.length &&
    candidate.findings?.length === 0 &&
    !isNoSite(judge(candidate, (operand) => holdingOf(operand, () => UNTYPED, NO_INFLOW))) &&
    limitsOn(candidate, { path, language }, readers, false)?.length === 0;

  // A site inside another is found once the outer one is fixed.
  const outermost: Candidate[] = [];
  for (const candidate of scan(module, TRANSFORMS).candidates)
    if (candidate.edit.start >= (outermost.at(-1)?.edit.end ?? 0) && isOffered(candidate))
      outermost.push(candidate);

  const changesOf = (candidates: readonly Candidate[]): TextChange[] => {
    const edits = candidates.map(({ edit }) => edit);
    const removals = removeUnusedDeclarations(
      candidates.flatMap(({ releases }) => releases ?? []),
      edits,
      text,
    );
    return [...edits, ...removals].sort((a, b) => a.start - b.start).map((edit) => asTextChange(edit, text));
  };
  const pass = (candidates: readonly Candidate[]): boolean =>
    textFaults({ old: { text, language }, changes: changesOf(candidates), hasOwnCompiler: false }).length ===
    0;
  const sound =
    outermost.length === 0 || pass(outermost) ? outermost : outermost.filter((one) => pass([one]));
  return sound.map((candidate) => ({
    span: candidate.span,
    code: candidate.code,
    changes: changesOf([candidate]),
  }));
}
