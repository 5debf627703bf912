// Finds the edits that make the tests fail, in few runs: first those at the lines that the output names,
// then by halving, and all the edits with one operator at once where that operator is the trouble.
import type { Rewrite } from '../finished/subsets.js';
import type { Operator } from '../syntax/operators.js';
import type { Finding } from '../verdict/reasons.js';

export interface Failed {
  /** As in "`npm test` fails", followed by the end of its output. */
  account: string;
  /** The edits on the lines that the output names, and those in the files that it names. */
  onNamedLines: Rewrite[];
  inNamedFiles: Rewrite[];
}

export interface Bench {
  /** Runs the tests with just these edits. Undefined if they pass. */
  attempt(edits: readonly Rewrite[], uncleared: number): Promise<Failed | undefined>;
  /** The name of the package that holds an edit. */
  packageOf(edit: Rewrite): string;
}

/** Up to this many named edits are worth the runs that it takes to try each. */
const MAX_CONFIRMED = 3;
/** An operator is the trouble if so many edits with it each fail alone. */
const LONE_FAILURES = 6;
/** Steps of this size spread a few picks over a list without falling into step with any pattern in it. */
const GOLDEN_RATIO = 0.618;

export class Blame {
  readonly guilty = new Map<Rewrite, Finding>();
  readonly notices: string[] = [];
  /** The edits that have passed together. */
  cleared: Rewrite[];
  /** The others that are not known to be guilty. The likelier to be come last. */
  private open: Rewrite[];
  /** By package and operator, how many edits have been found guilty. */
  private readonly convictions = new Map<string, number>();

  constructor(
    private readonly bench: Bench,
    cleared: readonly Rewrite[],
    open: readonly Rewrite[],
  ) {
    this.cleared = [...cleared];
    this.open = open.toSorted((a, b) => Number(a.findings.length > 0) - Number(b.findings.length > 0));
  }

  /** @param first What all the edits together have caused. */
  async search(first: Failed): Promise<void> {
    /** Those that an output has named. They are left out for now. */
    const named = new Map<Rewrite, Failed>();
    let failed: Failed | undefined = first;
    let wasMisled = false;
    for (let round = 0; failed; round++) {
      const suspects: Rewrite[] = failed.onNamedLines.filter((edit) => this.open.includes(edit));
      for (const edit of suspects) named.set(edit, failed);
      this.open = this.open.filter((edit) => !named.has(edit));
      wasMisled ||= suspects.length === 0;
      const culprit = suspects.length === 0 ? await this.halve(failed) : undefined;
      // A parser names only the first line that it cannot read, so one round of names after another points at an operator too.
      const example = culprit ?? (round > 0 ? suspects[0] : undefined);
      if (example) await this.tryOperatorsOf(example, [...named.keys()]);
      failed = await this.tryAllOpen();
    }
    await this.settleNamed(new Map([...named].filter(([edit]) => !this.guilty.has(edit))), wasMisled);
  }

  private async attempt(added: readonly Rewrite[]): Promise<Failed | undefined> {
    const failed = await this.bench.attempt([...this.cleared, ...added], this.open.length);
    if (failed) return failed;
    const passed = new Set(added);
    this.cleared.push(...added);
    this.open = this.open.filter((edit) => !passed.has(edit));
    return undefined;
  }

  private async tryAllOpen(): Promise<Failed | undefined> {
    return this.open.length > 0 ? this.attempt(this.open) : undefined;
  }

  private convict(edit: Rewrite, message: string): void {
    this.guilty.set(edit, { reason: 'test', message });
    this.open = this.open.filter((other) => other !== edit);
  }

  /** Finds the shortest run of open edits that fails, and convicts its last. So of two that fail only together, the likelier goes. */
  private async halve(whole: Failed): Promise<Rewrite | undefined> {
    const isNamed = new Set(whole.inNamedFiles);
    const rankOf = (edit: Rewrite): number =>
      2 * Number(isNamed.has(edit)) + Number(edit.findings.length > 0);
    let failing = this.open.toSorted((a, b) => rankOf(a) - rankOf(b));
    let failed = whole;
    while (failing.length > 1) {
      // The first cut leaves out all the likelier ones at once.
      const likelierFrom = failing.findIndex((edit) => rankOf(edit) === rankOf(failing.at(-1) as Rewrite));
      const middle = likelierFrom > 0 ? likelierFrom : failing.length >> 1;
      const found = await this.attempt(failing.slice(0, middle));
      failing = found ? failing.slice(0, middle) : failing.slice(middle);
      failed = found ?? failed;
    }
    const [culprit] = failing;
    if (culprit) this.convict(culprit, `With this edit, ${failed.account}`);
    return culprit;
  }

  private async tryOperatorsOf(example: Rewrite, setAside: readonly Rewrite[]): Promise<void> {
    const name = this.bench.packageOf(example);
    for (const operator of example.operators) {
      const hasOperator = (edit: Rewrite): boolean =>
        edit.operators.includes(operator) && this.bench.packageOf(edit) === name;
      const convictions = this.convictions.get(`${name} ${operator}`) ?? 0;
      this.convictions.set(`${name} ${operator}`, convictions + 1);
      const hasPassedBeside = this.cleared.some((edit) => hasOperator(edit) && edit.file === example.file);
      // The question is put at the first conviction, and again at the second, the fourth and the eighth.
      if (hasPassedBeside || !Number.isInteger(Math.log2(convictions + 1))) continue;
      const suspects = [...setAside, ...this.open].filter(
        (edit) => hasOperator(edit) && !this.guilty.has(edit),
      );
      const failed = await this.failsAlone(suspects.filter(({ operators }) => operators.length === 1));
      if (failed)
        this.banOperator(operator, name, [...suspects, ...this.cleared.filter(hasOperator)], failed);
    }
  }

  /** What the last of them causes, if some edits from several files each fail alone. */
  private async failsAlone(edits: readonly Rewrite[]): Promise<Failed | undefined> {
    const picks = new Set(
      Array.from(
        { length: LONE_FAILURES },
        (_, index) => edits[Math.floor(((index * GOLDEN_RATIO) % 1) * edits.length)] as Rewrite,
      ),
    );
    if (edits.length < 2 || new Set([...picks].map(({ file }) => file)).size < 2) return undefined;
    let failed: Failed | undefined;
    for (const edit of picks) {
      failed = await this.bench.attempt([edit], this.open.length);
      if (!failed) return undefined;
    }
    return failed;
  }

  private banOperator(
    operator: Operator,
    name: string,
    edits: readonly Rewrite[],
    { account }: Failed,
  ): void {
    for (const edit of edits)
      this.convict(
        edit,
        `This edit was not tried. With ${operator} alone in each of several files of ${name}, ${account}`,
      );
    this.cleared = this.cleared.filter((edit) => !this.guilty.has(edit));
    this.notices.push(
      `The tests fail with ${operator} alone in each of several files of ${name}, so every edit that writes ${operator} there was taken back.`,
    );
  }

  /**
   * The tests pass without the named edits.
   * @param wasMisled Halving had to find a culprit too, so the names may have meant nothing.
   */
  private async settleNamed(named: ReadonlyMap<Rewrite, Failed>, wasMisled: boolean): Promise<void> {
    this.open = [...named.keys()];
    if (wasMisled && !(await this.tryAllOpen())) return;
    for (const [edit, first] of named) {
      const isTried = named.size > 1 && named.size <= MAX_CONFIRMED;
      const failed = isTried ? await this.attempt([edit]) : first;
      const how =
        named.size > MAX_CONFIRMED
          ? 'The output names this line. With the edits on the lines that it names'
          : 'With this edit';
      if (failed) this.convict(edit, `${how}, ${failed.account}`);
    }
  }
}
