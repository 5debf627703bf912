/** Ways in which a rewrite may differ, which a user can accept. */
export const RISKS = ['untyped', 'result', 'falsy', 'default', 'null', 'calls', 'compare'] as const;
export type Risk = (typeof RISKS)[number];

/** Reasons to keep a site that cannot be accepted. */
export type Refusal =
  | 'return-type'
  | 'compile'
  | 'global'
  | 'comment'
  | 'mismatch'
  | 'disabled'
  | 'option'
  | 'declined'
  | 'unreviewed'
  | 'target'
  | 'toolchain'
  | 'lint'
  | 'test';

export type Reason = Risk | Refusal;

export const isRisk = (reason: string): reason is Risk => (RISKS as readonly string[]).includes(reason);

/** A reason as it applies to one site, in a sentence. */
export interface Finding {
  reason: Reason;
  message: string;
  /** The old code may well lose a 0 or a false that it should keep. */
  mayBeBug?: boolean;
  /** For `--why`: a heading for each value that matters, with its way to the site. */
  ways?: () => [heading: string, places: string[]][];
}

/** The code only looks like a pattern: it has no counterpart in `?.` or `??`. The clause says why, for `--why`. */
interface NoSite {
  noSite: string;
}

/** Every way in which a rewrite may differ. Empty means none. */
export type Verdict = Finding[] | NoSite;

export const isNoSite = (verdict: Verdict): verdict is NoSite => !Array.isArray(verdict);

export const throwingArithmetic = (name: string): Finding => ({
  reason: 'compare',
  message: `${name} would be worked out where the guard fails. On bigints that can throw, as 1n / 0n does.`,
});

/** Each reason in a few words, for summaries. */
export const HEADLINES: Record<Reason, string> = {
  untyped: 'no type says what is tested',
  result: 'the result would change',
  falsy: "0, '' or false would differ",
  default: 'a value with no type gets a default',
  null: 'null or undefined would differ',
  calls: 'a call would run less often',
  compare: 'a missing value could match',
  'return-type': 'a return type or exported type would change',
  compile: 'would not compile',
  global: 'typeof protects a name that may not exist',
  comment: 'a comment would be lost',
  mismatch: 'a run of the old and the new code differed',
  disabled: 'turned off by a comment',
  option: 'left out by an option',
  declined: 'declined in review',
  unreviewed: 'not reached in review',
  target: 'too new for a tool that reads the file',
  toolchain: 'a build tool would treat it differently',
  lint: "the project's linter would report it",
  test: 'a script or a --test command would fail',
};

/** What each grade means, in a few words. */
export const GRADE_HEADLINES = {
  exact: 'the same for every value',
  typed: 'the same if your types are true',
  untyped: "the same unless 0, '', false or null arrives unseen",
} as const;

/** What a rewrite that has no risk rests on. */
export const GRADES = {
  exact: 'It is the same for every value.',
  typed: 'It is the same if the declared types are true.',
} as const;

/** Code as it is quoted in a message: on one line, and not too long. */
export function quote(code: string): string {
  const line = code.slice(0, 200).replace(/\s+/g, ' ');
  return `\`${line.length > 60 ? `${line.slice(0, 59).replace(/[\ud800-\udbff]$/, '')}…` : line}\``;
}
