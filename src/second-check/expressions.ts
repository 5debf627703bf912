// Runs an expression on symbols.
import {
  isAnonymous,
  isCall,
  isMember,
  isWrapper,
  memberName,
  overlap,
  spanOf,
  unwrap,
} from '../syntax/ast.js';
import type { Call, Member, Node, NodeOf } from '../syntax/ast.js';
import { compare, isComparison, isTruthyAnd } from './comparisons.js';
import type { Code } from './excerpt.js';
import { Thrown } from './machine.js';
import type { Machine } from './machine.js';
import { runOpaque } from './opaque-code.js';
import { isConstant, NotUnderstood, UNDEFINED } from './path.js';
import type { Value } from './path.js';
import { literalOf } from './variables.js';
import type { Variable } from './variables.js';

/** A value, and what a call of it would get for `this`. */
interface Reference {
  value: Value;
  receiver?: Value;
}

/** The `a` and the `b` of `a.b`. */
interface Place {
  owner: Value;
  key: Value;
}

/** A `?.` has met null or undefined, and the rest of its chain is skipped. */
const SKIPPED = 'skipped';

export class Expressions {
  constructor(
    private readonly code: Code,
    private readonly machine: Machine,
    private readonly variable: (name: string) => Variable,
  ) {}

  private textOf(node: Node): string {
    return this.code.module.textOf(node);
  }

  private isBuiltIn(node: Node, name?: string): boolean {
    if (node.type !== 'Identifier' || (name ?? node.name) !== node.name) return false;
    return this.variable(node.name).kind === 'built-in';
  }

  value(expression: Node): Value {
    const { machine } = this;
    const node = unwrap(expression);
    const literal = literalOf(node);
    if (literal) return literal;
    if (node.type === 'Identifier') return this.readVariable(node.name);
    if (node.type === 'UnaryExpression' && node.operator === 'void') {
      this.value(node.argument);
      return UNDEFINED;
    }
    if (!overlap(spanOf(node), this.code.changed)) return runOpaque(node, this.code.module, machine);
    if (isMember(node) || isCall(node)) return this.reference(node).value;
    switch (node.type) {
      case 'ThisExpression':
      case 'Super':
      case 'MetaProperty':
        return { id: this.textOf(node), label: this.textOf(node) };
      case 'TSInstantiationExpression':
        return this.value(node.expression);
      case 'ObjectExpression':
        return node.properties.length === 0
          ? machine.emptyObject()
          : runOpaque(node, this.code.module, machine);
      case 'LogicalExpression': {
        const left = this.value(node.left);
        return this.goesOn(node.operator, left) ? this.value(node.right) : left;
      }
      case 'ConditionalExpression':
        return this.value(machine.path.isTruthy(this.value(node.test)) ? node.consequent : node.alternate);
      case 'SequenceExpression':
        return node.expressions.map((part) => this.value(part)).at(-1) as Value;
      case 'UnaryExpression':
        return this.unary(node);
      case 'BinaryExpression':
        return this.binary(node);
      case 'TemplateLiteral': {
        const texts = JSON.stringify(node.quasis.map(({ value }) => value.raw));
        const parts = node.expressions.map((part) => this.value(part));
        return machine.compute(texts, parts, this.textOf(node));
      }
      case 'TaggedTemplateExpression': {
        const { value, receiver = UNDEFINED } = this.reference(node.tag);
        const template = runOpaque(node.quasi, this.code.module, machine);
        return machine.call(value, receiver, [template], this.textOf(node));
      }
      case 'AssignmentExpression':
        return this.assignment(node);
      case 'AwaitExpression':
        return machine.await(this.value(node.argument), this.textOf(node));
      default:
        return runOpaque(node, this.code.module, machine);
    }
  }

  private goesOn(operator: string, left: Value): boolean {
    const { path } = this.machine;
    return operator === '??' ? path.isNullish(left) : path.isTruthy(left) === (operator === '&&');
  }

  private isMissing(name: string): boolean {
    return this.variable(name).kind === 'global' && this.machine.path.answer(this.machine.now(`no ${name}`));
  }

  private readVariable(name: string): Value {
    const { machine } = this;
    const { kind, literal, mayBeUninitialised } = this.variable(name);
    if (name === 'undefined' && kind === 'built-in') return UNDEFINED;
    if (kind === 'temporary') {
      const value = machine.temporaries.get(name);
      if (!value) throw new NotUnderstood(`\`${name}\` is read before it is set`);
      return value;
    }
    const isUninitialised = mayBeUninitialised && machine.path.answer(machine.now(`${name} is not ready`));
    if (isUninitialised || this.isMissing(name)) throw new Thrown('ReferenceError');
    return literal ?? { id: machine.now(name), label: name, isObject: kind === 'built-in' };
  }

  /** The value of `source`, for a variable. `f = () => {}` also gives the function its name. */
  valueFor(name: string, source: Node): Value {
    const value = this.value(source);
    if (isAnonymous(source)) this.machine.effect(`name it ${name}`, [value], name);
    return value;
  }

  setVariable(name: string, value: Value): void {
    if (this.variable(name).kind === 'temporary') this.machine.temporaries.set(name, value);
    else this.machine.effect(`set ${name}`, [value], name);
  }

  /** Parentheses and casts end a chain, and keep `this`: `(a?.b)()` calls `b` on `a`, or throws. */
  private reference(node: Node): Reference {
    const result = this.chain(node);
    return result === SKIPPED ? { value: UNDEFINED } : result;
  }

  private chain(node: Node): Reference | typeof SKIPPED {
    if (node.type === 'TSNonNullExpression') return this.chain(node.expression);
    if (isWrapper(node) || node.type === 'TSInstantiationExpression') return this.reference(node.expression);
    if (isCall(node)) return this.call(node);
    if (!isMember(node)) return { value: this.value(node) };
    const place = this.place(node);
    return place === SKIPPED ? SKIPPED : { value: this.read(node, place), receiver: place.owner };
  }

  private read(node: Member, { owner, key }: Place): Value {
    if (node.property.type !== 'PrivateName') return this.machine.read(owner, key, this.textOf(node));
    // A private name throws on whatever lacks it.
    if (!this.machine.path.isTruthy(owner)) throw new Thrown('TypeError');
    return this.machine.compute('private', [owner, key], this.textOf(node));
  }

  /** What a link of a chain is applied to. */
  private start(link: Member | Call): Reference | typeof SKIPPED {
    const { machine } = this;
    const target = this.chain(isMember(link) ? link.object : link.callee);
    if (target === SKIPPED || !machine.path.isNullish(target.value)) return target;
    if (link.optional) return SKIPPED;
    machine.doomedAt ??= machine.trace.length;
    return target;
  }

  private place(node: Member): Place | typeof SKIPPED {
    const owner = this.start(node);
    if (owner === SKIPPED) return SKIPPED;
    const key = node.computed ? this.value(node.property) : { constant: this.textOf(node.property) };
    return { owner: owner.value, key };
  }

  private call(node: Call): Reference | typeof SKIPPED {
    const { machine } = this;
    const { callee } = node;
    const [only, ...more] = node.arguments;
    if (only && only.type !== 'SpreadElement' && more.length === 0) {
      if (this.isBuiltIn(callee, 'Boolean'))
        return { value: { constant: machine.path.isTruthy(this.value(only)) } };
      if (isMember(callee) && this.isBuiltIn(callee.object, 'Array') && memberName(callee) === 'isArray')
        return { value: { constant: isTruthyAnd('is an array', this.value(only), machine) } };
    }
    const target = this.start(node);
    if (target === SKIPPED) return SKIPPED;
    const given = node.arguments.map((argument) =>
      argument.type === 'SpreadElement'
        ? machine.effect('spread', [this.value(argument.argument)], this.textOf(argument))
        : this.value(argument),
    );
    // `eval(a)` sees the local variables, and `eval?.(a)` does not.
    if (!node.optional && this.textOf(unwrap(callee)) === 'eval') machine.effect('direct eval', [], 'eval');
    return { value: machine.call(target.value, target.receiver ?? UNDEFINED, given, this.textOf(node)) };
  }

  private unary(node: NodeOf<'UnaryExpression'>): Value {
    const { machine } = this;
    const argument = unwrap(node.argument);
    const label = this.textOf(node);
    switch (node.operator) {
      case '!':
        return { constant: !machine.path.isTruthy(this.value(argument)) };
      case 'typeof': {
        const isMissing = argument.type === 'Identifier' && this.isMissing(argument.name);
        const value = isMissing ? UNDEFINED : this.value(argument);
        if (isConstant(value)) return { constant: typeof value.constant };
        return { id: `typeof ${machine.path.keyOf(value)}`, label, typeOf: value };
      }
      case 'delete': {
        if (!isMember(argument)) return runOpaque(node, this.code.module, machine);
        const place = this.place(argument);
        if (place === SKIPPED) return { constant: true };
        machine.throwIfNullish(place.owner);
        return machine.effect('delete', [place.owner, place.key], label);
      }
      default:
        return machine.compute(node.operator, [this.value(argument)], label);
    }
  }

  private binary(node: NodeOf<'BinaryExpression'>): Value {
    const { machine } = this;
    const { operator } = node;
    if (node.left.type === 'PrivateName') return runOpaque(node, this.code.module, machine);
    const left = this.value(node.left);
    const right = this.value(node.right);
    if (isComparison(operator)) return { constant: compare(operator, left, right, machine) };
    if (operator !== 'instanceof') return machine.compute(operator, [left, right], this.textOf(node));
    // Any class but a built-in one may answer with code of its own, in `Symbol.hasInstance`.
    return this.isBuiltIn(node.right)
      ? { constant: isTruthyAnd(`is a ${this.textOf(node.right)}`, left, machine) }
      : machine.effect(operator, [left, right], this.textOf(node));
  }

  private assignment(node: NodeOf<'AssignmentExpression'>): Value {
    const { machine } = this;
    const target = unwrap(node.left);
    // `??` for `??=`, and empty for `=`.
    const operator = node.operator.slice(0, -1);
    if (!/^(\?\?|\|\||&&)?$/.test(operator)) return runOpaque(node, this.code.module, machine);
    if (target.type === 'Identifier') return this.assignVariable(target.name, operator, node.right);
    if (!isMember(target)) return runOpaque(node, this.code.module, machine);
    const place = this.place(target);
    if (place === SKIPPED) throw new NotUnderstood('it assigns to an optional chain');
    if (operator) {
      const current = this.read(target, place);
      if (!this.goesOn(operator, current)) return current;
    }
    const value = this.value(node.right);
    machine.throwIfNullish(place.owner);
    machine.effect('write', [place.owner, place.key, value], this.textOf(target));
    return value;
  }

  private assignVariable(name: string, operator: string, source: Node): Value {
    const { path } = this.machine;
    if (operator) {
      const current = this.readVariable(name);
      if (!this.goesOn(operator, current)) return current;
    }
    const value = this.valueFor(name, source);
    const isUnchanged =
      this.variable(name).kind === 'local' && path.keyOf(this.readVariable(name)) === path.keyOf(value);
    if (!isUnchanged) this.setVariable(name, value);
    return value;
  }
}
