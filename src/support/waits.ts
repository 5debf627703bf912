// What the run is waiting for, so that a long wait can be shown.

const waits = new Set<{ name: string }>();

/** @param name As in "ESLint". */
export function waitingFor<Result>(name: string, work: Promise<Result>): Promise<Result> {
  const wait = { name };
  waits.add(wait);
  return work.finally(() => waits.delete(wait));
}

export const currentWaits = (): string[] => [...new Set([...waits].map(({ name }) => name))];
