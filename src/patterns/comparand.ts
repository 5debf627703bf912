// `a?.b === c` reads `c` where `a && a.b === c` did not, and matches a missing `a` if `c` is undefined.
import { endOf, isMember, startOf, unwrap } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import { existsAt } from '../syntax/dead-zone.js';
import { originOf } from '../syntax/import-origin.js';
import type { Module } from '../syntax/module.js';
import { readReference } from '../syntax/reference.js';
import { bindingOf, initializerOf } from '../syntax/scope.js';
import type { Binding } from '../syntax/scope.js';
import type { Comparand } from '../verdict/model.js';
import { ANYTHING, valueSetOf, NULLISH, OTHER } from '../verdict/values.js';
import type { ValueSet } from '../verdict/values.js';
import { isBuiltInClass, literalOf } from './literals.js';
import { valuesReaching } from './narrowing.js';
import { operandOf } from './operands.js';

const ARITHMETIC = /^([-+*/%&|^~]|\*\*|<<|>>>?)$/;

/** The variable, if it is sure to exist by the time that the name is read. */
function declaredAbove(name: Node, module: Module): Binding | undefined {
  const binding = bindingOf(name, module);
  return binding && existsAt(binding, name, module) ? binding : undefined;
}

function termsOf(node: Node): Node[] | undefined {
  if (!('operator' in node) || !ARITHMETIC.test(node.operator ?? '')) return undefined;
  if (node.type === 'BinaryExpression') return [node.left, node.right];
  return node.type === 'UnaryExpression' ? [node.argument] : undefined;
}

/** A name, or properties of one, or arithmetic on those: nothing that runs code. */
function isPlain(expression: Node, module: Module): boolean {
  const terms = termsOf(unwrap(expression));
  if (terms) return terms.every((term) => isPlain(term, module));
  const { root, links } = readReference(expression);
  const isName = root.type === 'ThisExpression' || root.type === 'Identifier' || literalOf(root, module);
  return (
    Boolean(isName) &&
    links.every(({ node }) => isMember(node) && (!node.computed || isPlain(node.property, module)))
  );
}

/** What the syntax shows the expression to hold, if it also shows that reading it cannot throw. */
function certainValues(expression: Node, module: Module): ValueSet | undefined {
  const node = unwrap(expression);
  const literal = literalOf(node, module);
  if (literal) return valueSetOf(literal.value);
  if (isBuiltInClass(node, module)) return OTHER;
  const terms = termsOf(node);
  if (terms) return terms.every((term) => certainValues(term, module)) ? ANYTHING & ~NULLISH : undefined;
  const binding = declaredAbove(node, module);
  if (!binding) return undefined;
  if (binding.writes.length > 0 || binding.kind === 'import') return ANYTHING;
  const initializer = binding.kind === 'const' ? initializerOf(binding) : undefined;
  const isFixed =
    initializer && endOf(initializer) < startOf(node) && unwrap(initializer).type !== 'Identifier';
  const values = isFixed ? certainValues(initializer, module) : undefined;
  return (values ?? ANYTHING) & valuesReaching(binding, module)(node);
}

function mayThrow(expression: Node, module: Module): boolean {
  const node = unwrap(expression);
  const isRisky =
    node.type === 'BinaryExpression' &&
    /^(\/|%|\*\*)$/.test(node.operator) &&
    !literalOf(node.right, module)?.value;
  return isRisky || (termsOf(node) ?? []).some((term) => mayThrow(term, module));
}

/** `A`, or `names.A` after `import * as names`. */
function exportNamedBy(node: Node, module: Module): Comparand['imported'] {
  const { declaration } = bindingOf(isMember(node) ? node.object : node, module) ?? {};
  const isExport = declaration?.type === (isMember(node) ? 'ImportNamespaceSpecifier' : 'ImportSpecifier');
  const { source = '', path: [name] = [] } = (isExport && originOf(node, module)) || {};
  return name === undefined ? undefined : { specifier: source, name };
}

function isLiteralConstant(node: Node, module: Module): boolean {
  const binding = declaredAbove(unwrap(node), module);
  const initializer = binding?.kind === 'const' ? initializerOf(binding) : undefined;
  const value = initializer && literalOf(initializer, module)?.value;
  return value !== undefined && value !== null;
}

/** The other side of a chain's final comparison. Undefined if evaluating it could have an effect. */
export function comparandOf(node: Node, module: Module): Comparand | undefined {
  if (!isPlain(node, module)) return undefined;
  const { root: start } = readReference(node);
  const root = declaredAbove(start, module);
  return {
    operand: operandOf(node, module),
    certain: certainValues(node, module),
    imported: exportNamedBy(unwrap(node), module),
    isUnderFixedName: root?.kind === 'import' || root?.kind === 'other',
    isGlobal: start.type === 'Identifier' && !bindingOf(start, module),
    mayThrow: mayThrow(node, module),
    isLiteral: literalOf(node, module) !== undefined,
    isLiteralConstant: isLiteralConstant(node, module),
    owners: readReference(node).links.map(({ target }) => operandOf(target, module)),
  };
}
