// What the tests and assignments on the way say about a read, for as long as nothing can have undone them.
import { checksFor, readEquality, typeofOperand } from '../../patterns/checks.js';
import type { Check } from '../../patterns/checks.js';
import { literalOf } from '../../patterns/literals.js';
import { Limit } from '../../support/measures.js';
import { isMember, referenceName, unwrap } from '../../syntax/ast.js';
import type { Node } from '../../syntax/ast.js';
import type { Module } from '../../syntax/module.js';
import { bindingOf } from '../../syntax/scope.js';
import type { Binding } from '../../syntax/scope.js';
import { ANYTHING, FALSY, falsyOfType, valueSetOf, OTHER, TRUTHY } from '../../verdict/values.js';
import type { ValueSet } from '../../verdict/values.js';
import type { NodeId } from '../summary.js';

interface Knowledge {
  /** A variable, or the text of a property read. */
  subject: Binding | string;
  /** The last name in it, which is quick to compare. */
  name: string;
  passes: ValueSet;
  /** The node of the value that a variable was just given. */
  source?: NodeId;
  /** The counts when it was learnt. */
  calls: number;
  turns: number;
  isUndone?: boolean;
}

/** What a condition lets through, where it is about the kind of a value and not only its presence. */
function refined(check: Check, module: Module): Check {
  const node = unwrap(check.subject);
  const isMet = (check.holds & OTHER) !== 0;
  if (check.kind !== 'value' && check.kind !== 'truthiness') return check;
  if (node.type === 'BinaryExpression' && node.operator === 'instanceof')
    return { ...check, subject: node.left, holds: isMet ? TRUTHY : ANYTHING };
  const equality = readEquality(node);
  for (const [side, other] of equality?.sides ?? []) {
    const literal = literalOf(other, module);
    const operand = typeofOperand(side);
    if (!literal || !(operand ?? equality?.isStrict)) continue;
    const members = (operand ? falsyOfType(String(literal.value)) : valueSetOf(literal.value)) & FALSY;
    const holds = isMet !== equality?.isNegated ? members | TRUTHY : ANYTHING & ~members;
    return { ...check, subject: operand ?? side, holds };
  }
  return check;
}

/** Older knowledge is forgotten, so that a block of thousands of tests is not searched for each read. */
const MAX_REMEMBERED = new Limit(40, 'tests that are remembered to narrow a read');

export class Narrowing {
  private known: Knowledge[] = [];
  /** Calls, awaits and yields so far: other code may have run. */
  private calls = 0;
  /** Loops and functions entered so far: code further down may have run. */
  private turns = 0;

  constructor(
    private readonly module: Module,
    private readonly isSetElsewhere: (binding: Binding) => boolean,
  ) {}

  noteCall(): void {
    this.calls++;
  }

  /** What is learnt inside is forgotten afterwards. */
  scoped<Result>(read: () => Result): Result {
    const depth = this.known.length;
    const result = read();
    this.known.length = depth;
    return result;
  }

  repeatedly<Result>(read: () => Result): Result {
    this.turns++;
    return this.scoped(read);
  }

  afresh<Result>(read: () => Result): Result {
    const outer = this.known;
    this.known = [];
    const result = read();
    this.known = outer;
    return result;
  }

  assume(condition: Node, truth: boolean): void {
    for (const check of checksFor(condition, truth, this.module)) {
      const { subject, holds } = refined(check, this.module);
      const tested = unwrap(subject);
      this.learn(tested.type === 'AssignmentExpression' ? tested.left : tested, holds);
    }
  }

  learn(reference: Node, passes: ValueSet, source?: NodeId): void {
    const subject = this.subjectOf(reference);
    const { calls, turns } = this;
    if (subject)
      this.known.push({ subject, name: referenceName(reference) ?? '', passes, source, calls, turns });
  }

  forget(target: Node): void {
    const name = referenceName(target) ?? '';
    for (const knowledge of this.known.slice(-MAX_REMEMBERED.most)) {
      const { subject } = knowledge;
      if (knowledge.name === name || (typeof subject === 'string' && subject.includes(name)))
        knowledge.isUndone = true;
    }
    if (MAX_REMEMBERED.isExceededBy(this.known.length)) this.turns++;
  }

  about(reference: Node, name = ''): { passes: ValueSet; source?: NodeId } {
    let passes = ANYTHING;
    for (let at = this.known.length - 1; at >= Math.max(0, this.known.length - MAX_REMEMBERED.most); at--) {
      const knowledge = this.known[at] as Knowledge;
      if (knowledge.name !== name || knowledge.subject !== this.subjectOf(reference)) continue;
      if (!this.holds(knowledge)) break;
      passes &= knowledge.passes;
      if (knowledge.source !== undefined) return { passes, source: knowledge.source };
    }
    return { passes };
  }

  private holds({ subject, calls, turns, isUndone }: Knowledge): boolean {
    if (typeof subject !== 'string' && subject.writes.length === 0) return !isUndone;
    const isExposed = typeof subject === 'string' || this.isSetElsewhere(subject);
    return !isUndone && turns === this.turns && (!isExposed || calls === this.calls);
  }

  private subjectOf(reference: Node): Knowledge['subject'] | undefined {
    return isMember(reference) ? this.module.textOf(reference) : bindingOf(reference, this.module);
  }
}
