// Follows an import to a constant that is bound to a literal.
import { Limit } from '../support/measures.js';
import type { ValueSet } from '../verdict/values.js';
import type { GraphScript } from './graph.js';
import { EXPORTS } from './summary.js';

/** Against `export *` in a circle. */
const MAX_REEXPORTS = new Limit(5, 're-exports on the way to a constant');

export function importedConstant(
  importer: GraphScript | undefined,
  { specifier, name }: { specifier: string; name: string },
  scriptAt: (path: string) => GraphScript | undefined,
  depth = 0,
): ValueSet | undefined {
  const script = scriptAt(importer?.resolve(specifier) ?? '');
  if (!script || MAX_REEXPORTS.isExceededBy(depth)) return undefined;
  const { constants, reexports, stores } = script.summary;
  if (constants.has(name)) return constants.get(name);
  // An export of its own hides those of `export *`.
  const isOwn = stores.some(({ base, key }) => base === EXPORTS && key === name);
  return reexports
    .filter((other) => other.name === (isOwn ? name : undefined))
    .map((other) => importedConstant(script, { ...other, name: other.original ?? name }, scriptAt, depth + 1))
    .find((values) => values !== undefined);
}
