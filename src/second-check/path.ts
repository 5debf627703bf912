// Values as the run sees them, and one path through the choices that can be made about them.

/** A value that is known: a primitive, or something built in that was read from one. */
export interface Constant {
  constant: unknown;
}

/** A value that is not known. Two symbols with the same id are the same value. */
export interface Symbolic {
  id: string;
  /** The code that gives it, for messages. */
  label: string;
  /** It is an object or a function that is made on the spot. */
  isObject?: boolean;
  /** It is `{}`. */
  isEmptyObject?: boolean;
  /** It is the result of `typeof` on this. */
  typeOf?: Value;
}

export type Value = Constant | Symbolic;

export const isConstant = (value: Value): value is Constant => 'constant' in value;
export const UNDEFINED: Constant = { constant: undefined };

/** Stands for every truthy value. */
export const TRUTHY = Symbol('truthy');

/** What a symbol may be, until a test splits these cases. */
const CASES: readonly unknown[] = [undefined, null, false, 0, NaN, 0n, '', TRUTHY];

export function describe(constant: unknown): string {
  if (typeof constant === 'string' || Array.isArray(constant)) return JSON.stringify(constant);
  if (typeof constant === 'bigint') return `${constant}n`;
  return Object.is(constant, -0) ? '-0' : String(constant);
}

/** Thrown where the run meets code that it does not understand. */
export class NotUnderstood extends Error {}

/**
 * Both versions run on one path, so what a test in the old code has settled holds for the new code too.
 * A path is named by its choices. It follows those that it is given, and takes the first branch of any further one.
 */
export class Path {
  private readonly cases = new Map<string, { label: string; left: readonly unknown[] }>();
  private readonly answers = new Map<string, boolean>();
  /** How many choices it has come to. */
  length = 0;

  constructor(private readonly choices: boolean[] = []) {}

  /** The next path, depth first. Undefined after the last. */
  next(): Path | undefined {
    const last = this.choices.lastIndexOf(true);
    return last < 0 ? undefined : new Path([...this.choices.slice(0, last), false]);
  }

  private choose(): boolean {
    return (this.choices[this.length++] ??= true);
  }

  /** The answer to a question that only the running program could answer. It is the same each time. */
  answer(question: string): boolean {
    if (!this.answers.has(question)) this.answers.set(question, this.choose());
    return this.answers.get(question) as boolean;
  }

  casesOf(value: Value): readonly unknown[] {
    if (isConstant(value)) return [value.constant];
    return this.cases.get(value.id)?.left ?? (value.isObject ? [TRUTHY] : CASES);
  }

  /** Whether the value passes a test. A symbol is split only if some of its cases do and some do not. */
  passes(value: Value, test: (one: unknown) => boolean): boolean {
    const cases = this.casesOf(value);
    const passing = cases.filter(test);
    if (isConstant(value) || passing.length === 0 || passing.length === cases.length)
      return passing.length > 0;
    const truth = this.choose();
    const left = truth ? passing : cases.filter((one) => !test(one));
    this.cases.set(value.id, { label: value.label, left });
    return truth;
  }

  isTruthy(value: Value): boolean {
    return this.passes(value, Boolean);
  }

  isNullish(value: Value): boolean {
    return this.passes(value, (one) => one === null || one === undefined);
  }

  /** Splits a value that is known to be falsy until one case is left. */
  pin(value: Value): unknown {
    return this.casesOf(value).find((one) => this.passes(value, (other) => Object.is(other, one)));
  }

  /** The same for two values if, on this path, they are sure to be the same. */
  keyOf(value: Value): string {
    const [only, ...others] = this.casesOf(value);
    return isConstant(value) || (others.length === 0 && only !== TRUTHY) ? describe(only) : value.id;
  }

  /** The last symbol that the path takes to be falsy, as in "`a.b` is undefined or null". */
  lastFalsy(): string | undefined {
    const found = [...this.cases.values()].findLast(({ left }) => !left.includes(TRUTHY));
    return found && `\`${found.label}\` is ${found.left.map(describe).join(' or ')}`;
  }
}
