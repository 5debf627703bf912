// The state of one version of an excerpt while it runs on one path, and what can be done to a value.
import { attempt } from '../support/errors.js';
import { describe, isConstant, NotUnderstood, TRUTHY, UNDEFINED } from './path.js';
import type { Constant, Path, Symbolic, Value } from './path.js';

/** Thrown where the code would throw. It is no Error, since a stack would cost more than the run. */
export class Thrown {
  constructor(readonly error: 'TypeError' | 'ReferenceError') {}
}

/** Something that other code could notice: a call, a write, an `await`, or code that is not interpreted. */
export interface Step {
  text: string;
  /** It may well do nothing, as `[a, b]` does. So a trace that lacks it is not shown to differ. */
  mayBeIdle: boolean;
}

/** Longer arguments are not worth the wait: `''.padEnd(1e9)`. */
const MAX_ARGUMENT = 1000;

export class Machine {
  readonly trace: Step[] = [];
  /** The values of the variables that only the old code has. */
  readonly temporaries = new Map<string, Value>();
  /** The length of the trace when a TypeError became certain. `null(f())` still calls `f` before it throws. */
  doomedAt?: number;
  /** It moves on with each step that can change a variable or a property. Until then, a read gives the same. */
  private time = 0;
  private readonly emptyObjects = new Map<string, number>();

  constructor(readonly path: Path) {}

  /** An id for something that is read now. */
  now(what: string): string {
    return `${what}@${this.time}`;
  }

  private textOf(what: string, values: readonly Value[]): string {
    return `${what}(${values.map((value) => this.path.keyOf(value)).join(', ')})`;
  }

  /** Adds a step that can change anything, and gives its result. */
  effect(what: string, values: readonly Value[], label: string): Symbolic {
    this.trace.push({ text: this.textOf(what, values), mayBeIdle: false });
    return { id: `step ${++this.time}`, label };
  }

  /** Adds a step that changes nothing, and gives its result. */
  idleStep(what: string, label: string): Symbolic {
    this.trace.push({ text: what, mayBeIdle: true });
    return { id: this.now(`${what} ${this.trace.length}`), label };
  }

  /** `a + 1` and the like: the same operands give the same result, or the same throw. */
  compute(what: string, values: readonly Value[], label: string): Symbolic {
    const id = this.now(this.textOf(what, values));
    if (this.path.answer(`${id} throws`)) throw new Thrown('TypeError');
    return { id, label };
  }

  /** `{}` is no step, since `(a || {}).b` makes one and `a?.b` does not. Each is another object all the same. */
  emptyObject(): Symbolic {
    const id = this.now('{}');
    const count = (this.emptyObjects.get(id) ?? 0) + 1;
    this.emptyObjects.set(id, count);
    return { id: `${id} ${count}`, label: '{}', isObject: true, isEmptyObject: true };
  }

  throwIfNullish(value: Value): void {
    if (this.path.isNullish(value)) throw new Thrown('TypeError');
  }

  private mayBeObject(value: Value): value is Symbolic {
    return !isConstant(value) && this.path.casesOf(value).includes(TRUTHY);
  }

  read(owner: Value, key: Value, label: string): Value {
    this.throwIfNullish(owner);
    if (isConstant(key)) {
      const name = String(key.constant);
      if (!this.mayBeObject(owner)) return this.readBuiltIn(owner, name);
      const isStillEmpty = owner.isEmptyObject && owner.id.startsWith(`${this.now('{}')} `);
      if (isStillEmpty && !(name in Object.prototype)) return UNDEFINED;
    }
    const name = isConstant(key) ? describe(String(key.constant)) : this.path.keyOf(key);
    return { id: this.now(`${this.path.keyOf(owner)}[${name}]`), label };
  }

  /** `(0).b` is undefined and `''.length` is 0, because the built-in prototypes are as the language defines them. */
  private readBuiltIn(owner: Value, name: string): Value {
    const from = (one: unknown): unknown => (one as Record<string, unknown>)[name];
    const isAbsent = this.path.passes(owner, (one) => !(name in Object(one)));
    if (isAbsent) return UNDEFINED;
    const pinned = this.path.pin(owner);
    if (typeof pinned === 'function' && name !== 'name') throw new NotUnderstood('it reads from a built-in');
    return { constant: from(pinned) };
  }

  call(callee: Value, receiver: Value, given: readonly Value[], label: string): Value {
    this.throwIfNullish(callee);
    if (this.mayBeObject(callee)) return this.effect('call', [callee, receiver, ...given], label);
    if (!isConstant(callee) || typeof callee.constant !== 'function') throw new Thrown('TypeError');
    return this.callBuiltIn(callee.constant, receiver, given);
  }

  /** `''.hasOwnProperty('a')` is worked out with the real method, on small literals alone. */
  private callBuiltIn(method: Function, receiver: Value, given: readonly Value[]): Value {
    const isSmall = (value: Value): boolean =>
      isConstant(value) && !(Math.abs(Number(value.constant)) > MAX_ARGUMENT);
    const self = this.path.pin(receiver);
    if (Object(self) === self || !/^[a-z]/.test(method.name) || !given.every(isSmall))
      throw new NotUnderstood('it calls a method of a primitive');
    const literals = given.map((value) => this.path.pin(value));
    const result = attempt((): Constant => ({ constant: Reflect.apply(method, self, literals) }));
    if (result) return result;
    throw new NotUnderstood('it calls a method of a primitive, which throws');
  }

  /** Awaiting takes a turn whatever the value is, and only an object can give another value. */
  await(value: Value, label: string): Value {
    if (this.path.isTruthy(value)) return this.effect('await', [value], label);
    this.effect('await', [], label);
    return value;
  }
}
