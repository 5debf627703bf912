// What `--timings` prints: where the time went, and which limits were reached. Each thread counts for itself.

export interface Measures {
  /** In the order in which they first ran. */
  milliseconds: Map<string, number>;
  /** How often each was reached. */
  limits: Map<string, number>;
}

let measures: Measures = { milliseconds: new Map(), limits: new Map() };

function add(totals: Map<string, number>, name: string, amount: number): void {
  totals.set(name, (totals.get(name) ?? 0) + amount);
}

/** Gives all that was counted since the last call. */
export function takeMeasures(): Measures {
  const taken = measures;
  measures = { milliseconds: new Map(), limits: new Map() };
  return taken;
}

/** Takes in what another thread has counted. */
export function addMeasures({ milliseconds, limits }: Measures): void {
  for (const [name, amount] of milliseconds) add(measures.milliseconds, name, amount);
  for (const [name, amount] of limits) add(measures.limits, name, amount);
}

export async function timeStage<Result>(name: string, work: () => Result | Promise<Result>): Promise<Result> {
  const start = performance.now();
  add(measures.milliseconds, name, 0);
  const result = await work();
  add(measures.milliseconds, name, performance.now() - start);
  return result;
}

/** The second check runs inside other stages, in small pieces. */
export const SECOND_CHECK = 'the second check';

export function timeSecondCheck<Result>(work: () => Result): Result {
  const start = performance.now();
  const result = work();
  add(measures.milliseconds, SECOND_CHECK, performance.now() - start);
  return result;
}

/** A bound on how far an analysis goes. */
export class Limit {
  /** @param what It follows the number, as in "12 guards in one chain". */
  constructor(
    readonly most: number,
    private readonly what: string,
  ) {}

  isExceededBy(count: number): boolean {
    if (count > this.most) add(measures.limits, `${this.most} ${this.what}`, 1);
    return count > this.most;
  }
}
