import { endOf, leaves, parentOf, siblingsOf, startOf, unwrap } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf } from '../syntax/scope.js';
import type { Binding } from '../syntax/scope.js';
import { ANYTHING } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import { checksFor } from './checks.js';

/** For a variable that is set once: which of its values get past the tests before each read of it. */
export function valuesReaching(binding: Binding, module: Module): (read: Node) => ValueSet {
  const passing = (test: Node, outcome: boolean): ValueSet =>
    checksFor(test, outcome, module)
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
      // A function declaration is hoisted above the tests that stand before it.
      if (node.type === 'FunctionDeclaration') break;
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
