import { closest, endOf, isFunction, leaves, parentOf, siblingsOf, startOf, unwrap } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf } from '../syntax/scope.js';
import type { Binding } from '../syntax/scope.js';
import { ANYTHING } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import { checksFor } from './checks.js';

const runsLater = (node: Node): boolean => isFunction(node) || node.type === 'ClassBody';

/** The end of the last assignment to a variable. Infinity if a closure can set it at any time. */
function settledAt({ kind, identifier, writes }: Binding): number {
  if (kind === 'const') return 0;
  const owner = closest(identifier, runsLater);
  if (!owner || writes.some((write) => closest(write, runsLater) !== owner)) return Infinity;
  const isAssignment = (node: Node): boolean =>
    node === owner || /^(AssignmentExpression|VariableDeclarator|\w+Statement)$/.test(node.type);
  const endOfAssignment = (name: Node): number => endOf(closest(name, isAssignment) ?? owner);
  const isParameter = closest(identifier, isAssignment) === owner;
  return Math.max(isParameter ? 0 : endOfAssignment(identifier), ...writes.map(endOfAssignment));
}

/** Which of a variable's values get past the tests before each read of it. */
export function valuesReaching(binding: Binding, module: Module): (read: Node) => ValueSet {
  const settled = settledAt(binding);
  // Only a test after the last assignment speaks for what is read later.
  const passing = (test: Node, truth: boolean): ValueSet =>
    (startOf(test) < settled ? [] : checksFor(test, truth, module))
      .filter(({ subject }) => bindingOf(unwrap(subject), module) === binding)
      .reduce((set, { holds }) => set & holds, ANYTHING);

  // `if (!a) return;` narrows the statements after it.
  const exitsByBlock = new Map<readonly Node[], { end: number; passing: ValueSet }[]>();
  const afterExits = (statement: Node, siblings: readonly Node[]): ValueSet => {
    const exits =
      exitsByBlock.get(siblings) ??
      siblings
        .filter((sibling) => sibling.type === 'IfStatement' && leaves(sibling.consequent))
        .map((exit) => ({
          end: endOf(exit),
          passing: 'test' in exit && exit.test ? passing(exit.test, false) : ANYTHING,
        }))
        .filter((exit) => exit.passing !== ANYTHING);
    exitsByBlock.set(siblings, exits);
    return exits.reduce((set, exit) => (exit.end <= startOf(statement) ? set & exit.passing : set), ANYTHING);
  };

  return (read) => {
    let values = ANYTHING;
    for (
      let node = read, parent = parentOf(node);
      parent && node !== binding.scope;
      node = parent, parent = parentOf(node)
    ) {
      // A declaration is hoisted above the tests before it, and a loop can set a `var` again before a closure runs.
      if (node.type === 'FunctionDeclaration' || (settled > 0 && runsLater(node))) break;
      if (
        (parent.type === 'IfStatement' || parent.type === 'ConditionalExpression') &&
        parent.test !== node
      ) {
        values &= passing(parent.test, parent.consequent === node);
      } else if (parent.type === 'LogicalExpression' && parent.right === node && parent.operator !== '??') {
        values &= passing(parent.left, parent.operator === '&&');
      }
      const siblings = siblingsOf(node);
      if (siblings) values &= afterExits(node, siblings);
    }
    return values;
  };
}
