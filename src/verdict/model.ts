// The one shape that every rewrite has. The old code tests prefixes of a chain, stops early if a
// test fails, and reads the chain otherwise. The new code reads it with `?.`, and may end in `??`.
import type { Operand } from './operand.js';
import type { Step } from './primitives.js';
import type { Finding } from './reasons.js';
import type { Use } from './use.js';
import type { Kind, ValueSet } from './values.js';

export interface Guard {
  /** How many links of the chain the tested prefix has. */
  depth: number;
  operand: Operand;
  /** The values that get past. */
  passes: ValueSet;
  /** Whether the author wrote this test. A test is evidence that what it stops can occur. */
  isWritten: boolean;
  /** What the old code gives otherwise: the tested value, the default, or a constant. */
  otherwise: 'itself' | 'fallback' | ValueSet;
}

/** `c` in `a && a.b === c`. */
export interface Comparand {
  operand: Operand;
  /** What it holds, where the syntax shows that and shows that it is safe to read. */
  certain?: ValueSet;
  isLiteral: boolean;
  /** It is `TEXT`, after `const TEXT = 'text'` has run in the same file. */
  isLiteralConstant: boolean;
  /** The export that it names, which may be a constant. */
  imported?: { specifier: string; name: string };
  /** It starts at an import, an enum or a namespace that exists by now, and not at a variable of that type. */
  isUnderFixedName: boolean;
  /** It starts at a name that the file does not declare. */
  isGlobal: boolean;
  /** It divides or raises by something that is no literal, which can throw on bigints. */
  mayThrow: boolean;
  /** What it is read from. */
  owners: Operand[];
}

/** What both old and new code do with the chain's value. */
export type Ending =
  | { kind: 'test'; mayHold: ValueSet; mayFail: ValueSet } // !a.b, a.b != null, typeof a.b === 'string'
  | { kind: 'equality'; other: Comparand; isStrict: boolean; isNegated: boolean }; // a.b === c.d

/** The right side of the new `??`. */
export interface Fallback {
  values: ValueSet;
  hasEffects: boolean;
  /** It shows what kind of value it stands in for, as in `options || {}` and `title || ''`. */
  showsKind?: boolean;
}

export interface GuardedRead {
  steps: Step[];
  guards: Guard[];
  ending?: Ending;
  fallback?: Fallback;
  /** The whole chain, where it meets a fallback and no guard tests it. */
  result?: Operand;
  use: Use;
}

/** Something about an operand's type that a rewrite relies on, beyond null and falsy values. */
export interface Premise {
  operand: Operand;
  /** The kinds of type for which it holds, or one of the conditions below. */
  holdsFor:
    | readonly Kind[]
    | 'declared' // the property does not come from an index signature
    | 'undeclared'
    | 'callback' // its type says that it is a function or missing
    | 'orderable'; // what `?.` reads from it may stand beside `<`
  /** The finding if the operand is untyped, and if its type says otherwise. Without one, there is no site. */
  ifUntyped?: Finding;
  ifFalse?: Finding;
}

/** All that a transform claims about one site. */
export interface Claim {
  reads: GuardedRead[];
  premises?: Premise[];
  /** What the syntax already shows to be in the way. */
  findings?: Finding[];
  /** It relies on something that the reads do not show, such as what a helper library does. */
  isInexact?: boolean;
  /** The old code throws on null or undefined at a link that no guard tests, and the new code does not. */
  losesTypeError?: boolean;
}

/** The claim of a rewrite that is made of several. */
export const joinClaims = (...claims: Claim[]): Claim => ({
  reads: claims.flatMap(({ reads }) => reads),
  premises: claims.flatMap(({ premises }) => premises ?? []),
  findings: claims.flatMap(({ findings }) => findings ?? []),
  isInexact: claims.some(({ isInexact }) => isInexact),
  losesTypeError: claims.some(({ losesTypeError }) => losesTypeError),
});

/** The operands whose values the verdict turns on. The `c` of `a && a.b === c` is not one: it is judged by its syntax. */
export function judgedOperands({ reads, premises = [] }: Claim): Operand[] {
  return [
    ...reads.flatMap(({ guards, result, use }) => [
      ...guards.map(({ operand }) => operand),
      ...(use.lists ?? []),
      ...(result ? [result] : []),
    ]),
    ...premises.map(({ operand }) => operand),
  ];
}

export const operandsIn = (claim: Claim): Operand[] => [
  ...judgedOperands(claim),
  ...claim.reads.flatMap(({ ending }) =>
    ending?.kind === 'equality' ? [ending.other.operand, ...ending.other.owners] : [],
  ),
];
