import type { Span } from '../syntax/ast.js';
import type { Finding } from '../verdict/reasons.js';

/** One site, put to a person. */
export interface Offer {
  file: string;
  line: number;
  /** The site in the file before the run. */
  original: Span;
  transform: string;
  /** The script as it stands, the part of it to be replaced, and the replacement. */
  text: string;
  span: Span;
  replacement: string;
  guards: { name: string; type: string }[];
  isExact: boolean;
  /** What could differ. */
  risks: Finding[];
  /** Whether the flags alone would keep this site. */
  needsConsent: boolean;
  /** The same for two sites that are likely to get the same answer. */
  shape: string;
}

/** `unreviewed`: the person quit before they came to it. */
export type Answer = 'rewrite' | 'declined' | 'unreviewed';

/** Gives an answer for each offer. It is asked again if the answers bring up more sites. */
export type Reviewer = (offers: readonly Offer[]) => Promise<Answer[]>;
