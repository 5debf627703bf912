// For `--why` on a line with no site: what the code there lacks, as far as its syntax tells.
import type { Script } from '../files/script.js';
import { checksFor, checkToGoOn, isGuard } from '../patterns/checks.js';
import type { Check } from '../patterns/checks.js';
import { isComputed } from '../patterns/computed-values.js';
import { useOf } from '../patterns/result-use.js';
import { isWholeRun, operandsOf, overlap, spanOf } from '../syntax/ast.js';
import type { Node, NodeOf, Span } from '../syntax/ast.js';
import { Module } from '../syntax/module.js';
import { quote } from '../verdict/reasons.js';
import { isOnlyTested } from '../verdict/use.js';

export interface NearMiss {
  /** In the file before the run. */
  span: Span;
  /** A clause. */
  why: string;
}

function aboutGuards(checks: readonly Check[], rest: readonly Node[], module: Module): string {
  const guards = checks.filter((check) => isGuard(check) && !isComputed(check.subject, module));
  if (guards.length === 0) return 'it does not test whether a value is there';
  const names = guards.map(({ subject }) => module.textOf(subject));
  const readOn = names.find((name) =>
    rest.some((node) =>
      module
        .textOf(node)
        .split(name)
        .slice(1)
        .some((after) => /^\s*[.[(]/.test(after)),
    ),
  );
  return readOn === undefined
    ? `nothing is read from ${quote(names.at(-1) ?? '')} after its test`
    : `what follows the test of ${quote(readOn)} is more than one chain from it, or ends in something that ?. does not skip in the same way`;
}

function aboutRun(run: NodeOf<'LogicalExpression'>, module: Module): string {
  if (run.operator === '??') return 'it has its operator already';
  const operands = operandsOf(run);
  const tested = operands.slice(0, -1);
  const checks = tested.map((operand) => checkToGoOn(operand, run.operator, module));
  if (run.operator === '&&' || checks.some(isGuard)) return aboutGuards(checks, operands.slice(1), module);
  return isOnlyTested(useOf(run, module))
    ? 'its result is only tested, so || is logic here and gives no default'
    : 'an operand is a test, a literal or a computed value, or && stands beside it, so ?? does not fit';
}

function aboutChoice(
  { test, consequent, alternate }: NodeOf<'IfStatement' | 'ConditionalExpression'>,
  module: Module,
): string {
  const checks = [true, false].flatMap((truth) => checksFor(test, truth, module));
  return aboutGuards(checks, alternate ? [consequent, alternate] : [consequent], module);
}

export function nearMissesOn(line: Span, { text, block }: Script): NearMiss[] {
  const module = new Module(text, block.language);
  const inFile = (node: Node): Span => ({
    start: spanOf(node).start + block.start,
    end: spanOf(node).end + block.start,
  });
  const choices = [...module.nodesOf('ConditionalExpression'), ...module.nodesOf('IfStatement')];
  return [
    ...module
      .nodesOf('LogicalExpression')
      .filter((run) => isWholeRun(run) && overlap(inFile(run), line))
      .map((run) => ({ span: inFile(run), why: aboutRun(run, module) })),
    ...choices
      .filter(({ test }) => test.type !== 'LogicalExpression' && overlap(inFile(test), line))
      .map((choice) => ({ span: inFile(choice), why: aboutChoice(choice, module) })),
  ];
}
