// The three operators that this tool writes, as they are found in a short text without parsing it.

const OPERATORS = ['?.', '??', '??='] as const;
export type Operator = (typeof OPERATORS)[number];

const countOf = (operator: Operator, code: string): number =>
  code.match(/\?(\.(?!\d)|\?=?)/g)?.filter((found) => found === operator).length ?? 0;

export const addedOperators = (before: string, after: string): Operator[] =>
  OPERATORS.filter((operator) => countOf(operator, after) > countOf(operator, before));
