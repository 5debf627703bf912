// What a read needs to know of other files by name: who calls a private method, and what an import is bound to.
import type { Flows } from '../flow/flows.js';
import type { GuardedRead } from '../verdict/model.js';
import { HANDED_ON, joinUses } from '../verdict/use.js';

export const namesOtherFiles = ({ use, ending }: GuardedRead): boolean =>
  Boolean(use.privateNames?.length) || (ending?.kind === 'equality' && ending.other.imported !== undefined);

export function withOtherFiles(read: GuardedRead, script: string, flows: Flows): GuardedRead {
  let { use, ending } = read;
  if (use.privateNames?.some((name) => flows.isReadOutside(script, name))) use = joinUses(use, HANDED_ON);
  if (ending?.kind === 'equality' && ending.other.imported) {
    const certain = flows.constantOf(script, ending.other.imported) ?? ending.other.certain;
    ending = { ...ending, other: { ...ending.other, certain } };
  }
  return { ...read, use, ending };
}
