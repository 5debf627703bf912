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
}

export type Reviewer = (offer: Offer) => Promise<boolean>;
