import { causeOf } from '../../support/errors.js';
import type { Node, NodeOf, Span } from '../ast.js';

export type Language = 'ts' | 'tsx' | 'js';

export interface Comment extends Span {
  value: string;
}

/** A tree in Babel's shape, with parent links. */
export interface Parsed {
  program: NodeOf<'Program'>;
  byType: ReadonlyMap<string, { nodes: readonly Node[] }>;
  comments: readonly Comment[];
  isFlow: boolean;
}

export class ParseError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** Why a script cannot be read, as plain data. Only a syntax error has a place. */
export interface Unreadable {
  message: string;
  offset?: number;
}

export function unreadableFor(error: unknown): Unreadable {
  if (error instanceof ParseError) return { message: error.message, offset: error.offset };
  return {
    message:
      error instanceof RangeError ? 'is nested too deeply to analyse' : `cannot be read: ${causeOf(error)}`,
  };
}

export const MAX_DEPTH = 400;
export const tooDeep = (offset: number): ParseError =>
  new ParseError(`nested more than ${MAX_DEPTH} levels deep`, offset);

export const declaresFlow = (text: string): boolean =>
  text.includes('@flow') && /^[ \t]*(\/\/|\/?\*+)\s*@flow\b/m.test(text);
