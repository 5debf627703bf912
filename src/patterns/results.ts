// What the name of a function says about its result, where no type does.
import { referenceName, unwrap } from '../syntax/ast.js';
import type { Call } from '../syntax/ast.js';
import { EMPTY, FALSE, NAN, ZERO } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';

/** The language's own functions and methods. */
const BUILT_INS: readonly [names: string, ValueSet][] = [
  ['Boolean includes startsWith endsWith test some every', FALSE],
  ['Number parseInt parseFloat indexOf lastIndexOf findIndex charCodeAt getTime', ZERO | NAN],
  ['String toString join trim toLowerCase toUpperCase substring substr charAt', EMPTY],
];
const RESULTS = new Map(
  BUILT_INS.flatMap(([names, values]) => names.split(' ').map((name) => [name, values])),
);

const NAMED_LIKE_TEST = /^[_#]?(is|has|can|should)(?![a-z])/;

export function falsyResultsOf(call: Call): ValueSet {
  const name = referenceName(unwrap(call.callee)) ?? '';
  return NAMED_LIKE_TEST.test(name) ? FALSE : (RESULTS.get(name) ?? 0);
}
