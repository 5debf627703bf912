// Runs one version of an excerpt to its end.
import { forEachChild, isFunction, keyName, parentOf, siblingsOf } from '../syntax/ast.js';
import type { Node, NodeOf } from '../syntax/ast.js';
import type { Code, Excerpt } from './excerpt.js';
import { Expressions } from './expressions.js';
import { Machine, Thrown } from './machine.js';
import type { Step } from './machine.js';
import { fingerprintOf, runOpaque } from './opaque-code.js';
import { NotUnderstood, UNDEFINED } from './path.js';
import type { Path, Value } from './path.js';
import { variablesOf } from './variables.js';
import type { Variable } from './variables.js';

/** All that can be seen of one version on one path. */
export interface Behaviour {
  trace: Step[];
  /** As in `throws TypeError`, `returns null` and `is truthy`. */
  wayOut: string;
  /** For a TypeError: how many steps were taken before it was certain. */
  doomedAt?: number;
}

/** The branches of the `if`s in some code, each with its text. */
function branchesIn({ nodes, module }: Code): Map<Node, string> {
  const branches = new Map<Node, string>();
  const pending = [...nodes];
  for (const node of pending) {
    if (node.type === 'IfStatement') branches.set(node.consequent, fingerprintOf(node.consequent, module));
    if (node.type === 'IfStatement' || node.type === 'BlockStatement')
      forEachChild(node, (child) => pending.push(child));
  }
  return branches;
}

/** The `{ … }` of `if (a) if (a.b) { … }` and of `if (a?.b) { … }`. It may be long, and need not be looked into. */
function sharedBranches({ before, after }: Excerpt): Set<Node> {
  const newBranches = branchesIn(after);
  const oldBranches = newBranches.size > 0 ? branchesIn(before) : newBranches;
  const alsoIn = (others: Map<Node, string>, own: Map<Node, string>): Node[] => {
    const texts = new Set(others.values());
    return [...own].flatMap(([branch, text]) => (texts.has(text) ? branch : []));
  };
  return new Set([...alsoIn(newBranches, oldBranches), ...alsoIn(oldBranches, newBranches)]);
}

function endsFunction({ before: { nodes } }: Excerpt): boolean {
  const last = nodes.at(-1) as Node;
  return siblingsOf(last)?.at(-1) === last && isFunction(parentOf(parentOf(last) as Node));
}

/** What one version needs while it runs. */
interface Running {
  code: Code;
  machine: Machine;
  expressions: Expressions;
}

export class Interpreter {
  private readonly variable: (name: string) => Variable;
  private readonly sharedBranches: Set<Node>;

  constructor(private readonly excerpt: Excerpt) {
    this.variable = variablesOf(excerpt);
    this.sharedBranches = sharedBranches(excerpt);
  }

  run(code: Code, path: Path): Behaviour {
    const machine = new Machine(path);
    const expressions = new Expressions(code, machine, this.variable);
    try {
      return { trace: machine.trace, wayOut: this.wayOut({ code, machine, expressions }) };
    } catch (thrown) {
      if (!(thrown instanceof Thrown)) throw thrown;
      const { trace, doomedAt = trace.length } = machine;
      return {
        trace,
        wayOut: `throws ${thrown.error}`,
        doomedAt: thrown.error === 'TypeError' ? doomedAt : undefined,
      };
    }
  }

  private wayOut(running: Running): string {
    const { code, machine, expressions } = running;
    const { observation } = this.excerpt;
    if (observation === 'statements') {
      const result = this.list(code.nodes, running) ?? (endsFunction(this.excerpt) ? UNDEFINED : undefined);
      return result ? `returns ${machine.path.keyOf(result)}` : 'goes on';
    }
    const value = expressions.value(code.nodes[0] as Node);
    if (observation === 'nothing') return 'goes on';
    if (observation !== 'value' && !machine.path.isTruthy(value)) return 'is falsy';
    return observation === 'truth' ? 'is truthy' : `gives ${machine.path.keyOf(value)}`;
  }

  /** @returns The value of the `return` that is reached, if one is. */
  private list(statements: readonly Node[], running: Running): Value | undefined {
    for (const statement of statements) {
      const result = this.statement(statement, running);
      if (result) return result;
    }
    return undefined;
  }

  private statement(node: Node, running: Running): Value | undefined {
    const { code, machine, expressions } = running;
    if (this.sharedBranches.has(node)) return void runOpaque(node, code.module, machine);
    switch (node.type) {
      case 'EmptyStatement':
        return undefined;
      case 'BlockStatement':
        return this.list(node.body, running);
      case 'ExpressionStatement':
        return void expressions.value(node.expression);
      case 'IfStatement': {
        const branch = machine.path.isTruthy(expressions.value(node.test)) ? node.consequent : node.alternate;
        return branch ? this.statement(branch, running) : undefined;
      }
      case 'ReturnStatement': {
        if (!node.argument) return UNDEFINED;
        const value = expressions.value(node.argument);
        const { owner } = this.excerpt;
        // In an async generator, `return a` awaits and `return` does not.
        return owner?.async && owner.generator ? machine.await(value, 'the result') : value;
      }
      case 'VariableDeclaration':
        if (node.kind.includes('using')) throw new NotUnderstood('it has a `using` declaration');
        for (const declarator of node.declarations) this.declare(declarator, running);
        return undefined;
      default:
        return void runOpaque(node, code.module, machine);
    }
  }

  private declare({ id, init }: NodeOf<'VariableDeclarator'>, { machine, expressions }: Running): void {
    if (id.type === 'Identifier') {
      if (init) expressions.setVariable(id.name, expressions.valueFor(id.name, init));
      // After `let a;` a read gives undefined, where before `const a = …` has run it throws.
      else if (this.variable(id.name).isReadEarly) machine.idleStep(`declare ${id.name}`, id.name);
      return;
    }
    const [property, ...others] = id.type === 'ObjectPattern' ? id.properties : [];
    const isSimple = property?.type === 'ObjectProperty' && others.length === 0;
    const key = isSimple ? keyName(property.key, property.computed) : undefined;
    if (!isSimple || key === undefined || property.value.type !== 'Identifier' || !init)
      throw new NotUnderstood('it takes a value apart with a pattern');
    const { name } = property.value;
    expressions.setVariable(name, machine.read(expressions.value(init), { constant: key }, name));
  }
}
