// The declarations whose types are inferred, and so could change with an edit.
import {
  closest,
  endOf,
  forEachChild,
  isField,
  isFunction,
  isMember,
  keyName,
  spanOf,
  startOf,
} from '../syntax/ast.js';
import type { Field, FunctionNode, Node, NodeOf, Span } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';

export interface Declaration {
  /** A token at which the checker finds it: its name, the `[` of a computed one, `function` or `=>`. */
  position: number;
  span: Span;
  name: string;
  /** Its result is only tested, where it stands or by the calls in its file, so that type may change. */
  mayChange?: 'in place' | 'for its callers';
}

export function declarationOf(node: FunctionNode | Field, module: Module): Declaration {
  const name = 'key' in node ? node.key : 'id' in node ? node.id : undefined;
  if (name && 'computed' in node && node.computed) {
    const position = module.text.lastIndexOf('[', startOf(name) - 1);
    return { position, span: spanOf(node), name: `[${module.textOf(name)}]` };
  }
  if (name)
    return { position: startOf(name), span: spanOf(node), name: keyName(name, false) ?? module.textOf(name) };
  const position =
    node.type === 'ArrowFunctionExpression'
      ? module.text.lastIndexOf('=>', startOf(node.body) - 2)
      : module.text.indexOf('function', startOf(node));
  return { position, span: spanOf(node), name: 'the enclosing function' };
}

const functionsWithResults = (module: Module): Set<Node | undefined> =>
  new Set(
    [...module.nodesOf('ReturnStatement'), ...module.nodesOf('YieldExpression')]
      .filter(({ argument }) => argument)
      .map((node) => closest(node, isFunction)),
  );

export function infersResult(node: FunctionNode, module: Module): boolean {
  return (
    !node.returnType && (node.body.type !== 'BlockStatement' || module.once(functionsWithResults).has(node))
  );
}

/** The names that a pattern declares, unless it has a type. */
export function untypedNames(pattern: Node): NodeOf<'Identifier'>[] {
  if ('typeAnnotation' in pattern && pattern.typeAnnotation) return [];
  if (pattern.type === 'Identifier') return [pattern];
  if (pattern.type === 'AssignmentPattern') return untypedNames(pattern.left);
  if (pattern.type === 'ObjectProperty') return untypedNames(pattern.value);
  const names: NodeOf<'Identifier'>[] = [];
  if (pattern.type !== 'Decorator') forEachChild(pattern, (part) => names.push(...untypedNames(part)));
  return names;
}

/** They take their types from their defaults, and the checker shows no signature for a constructor or a setter. */
export const untypedParameters = ({ params }: FunctionNode): Declaration[] =>
  params.flatMap((parameter) =>
    untypedNames(parameter).map((name) => ({
      position: startOf(name),
      span: spanOf(parameter),
      name: name.name,
    })),
  );

/** A field with neither type nor value takes its type from the constructor, or from a static block. */
export const isAssignedItsType = (member: Node): member is Field =>
  isField(member) && !member.value && !member.typeAnnotation;

export const inferredMembers = ({ body }: NodeOf<'ClassBody'>, module: Module): Declaration[] =>
  body
    .filter((member) =>
      isField(member) ? !member.typeAnnotation : isFunction(member) && infersResult(member, module),
    )
    .map((member) => declarationOf(member as FunctionNode | Field, module));

/** `typeof a` in a type. What holds it may print as a name alone, and hide a change. */
export function queriedName(query: NodeOf<'TSTypeQuery'>, module: Module): Declaration {
  const { exprName } = query;
  const last = exprName.type === 'TSQualifiedName' ? exprName.right : exprName;
  return { position: startOf(last), span: spanOf(query), name: module.textOf(exprName) };
}

/** The property that a statement such as `a.b = …` sets, if the node stands in its value. */
export function assignedProperty(node: Node, module: Module): Declaration | undefined {
  const statement = closest(node, (ancestor) => ancestor.type.endsWith('Statement'));
  if (statement?.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression')
    return undefined;
  const { left } = statement.expression;
  if (!isMember(left) || left.computed || startOf(node) < endOf(left)) return undefined;
  return { position: startOf(left.property), span: spanOf(statement), name: module.textOf(left) };
}
