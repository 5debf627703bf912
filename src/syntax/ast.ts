import type * as Babel from '@babel/types';
import { firstIndex } from './positions.js';

export type Node = Babel.Node;
export type NodeOf<Type extends Node['type']> = Extract<Node, { type: Type }>;
export type FunctionNode = Babel.Function;
export type Member = NodeOf<'MemberExpression' | 'OptionalMemberExpression'>;
export type Call = NodeOf<'CallExpression' | 'OptionalCallExpression'>;

/** Offsets into a text, in UTF-16 code units. The end is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export type LinkedNode = Node & { parent?: Node };

export const parentOf = (node: Node): Node | undefined => (node as LinkedNode).parent;
export const startOf = (node: Node): number => node.start ?? 0;
export const endOf = (node: Node): number => node.end ?? 0;
export const spanOf = (node: Node): Span => ({ start: startOf(node), end: endOf(node) });
export const contains = (outer: Span, inner: Span): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;
export const overlap = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;

export const isMember = (node: Node | undefined): node is Member =>
  node?.type === 'MemberExpression' || node?.type === 'OptionalMemberExpression';

/** `a[i]` and `a[0]`, but not `a['b']`, which names a property. */
export const isIndexAccess = (node: Node): node is Member & { computed: true } =>
  isMember(node) && node.computed && node.property.type !== 'StringLiteral';

export const isCall = (node: Node | undefined): node is Call =>
  node?.type === 'CallExpression' || node?.type === 'OptionalCallExpression';

const FUNCTION_TYPES = [
  'FunctionDeclaration',
  'FunctionExpression',
  'ArrowFunctionExpression',
  'ObjectMethod',
  'ClassMethod',
  'ClassPrivateMethod',
] as const;
const FUNCTIONS = new Set<string>(FUNCTION_TYPES);
export const isFunction = (node: Node | undefined): node is FunctionNode => FUNCTIONS.has(node?.type ?? '');

export const isConstructor = (node: Node | undefined): boolean =>
  node?.type === 'ClassMethod' && node.kind === 'constructor';

type Wrapper = NodeOf<
  | 'ParenthesizedExpression'
  | 'TSNonNullExpression'
  | 'TSAsExpression'
  | 'TSSatisfiesExpression'
  | 'TSTypeAssertion'
  | 'TypeCastExpression'
>;
const WRAPPERS = new Set([
  'ParenthesizedExpression',
  'TSNonNullExpression',
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSTypeAssertion',
  'TypeCastExpression',
]);

/** Parentheses and type assertions: syntax that leaves the value as it is. */
export const isWrapper = (node: Node | undefined): node is Wrapper => WRAPPERS.has(node?.type ?? '');

export function unwrap(node: Node): Node {
  while (isWrapper(node)) node = node.expression;
  return node;
}

export function withoutParentheses(node: Node): Node {
  while (node.type === 'ParenthesizedExpression') node = node.expression;
  return node;
}

/** Takes off parentheses and `!`, and leaves casts, which say something about the type. */
export function withoutAssertions(node: Node): Node {
  while (node.type === 'ParenthesizedExpression' || node.type === 'TSNonNullExpression')
    node = node.expression;
  return node;
}

/** The node with all the wrappers around it: what its surroundings take as their operand. */
export function withWrappers(node: Node): Node {
  for (let parent = parentOf(node); isWrapper(parent); parent = parentOf(node)) node = parent;
  return node;
}

export function closest<Found extends Node>(
  node: Node,
  matches: (node: Node) => node is Found,
): Found | undefined;
export function closest(node: Node, matches: (node: Node) => boolean): Node | undefined;
export function closest(node: Node, matches: (node: Node) => boolean): Node | undefined {
  let current = parentOf(node);
  while (current && !matches(current)) current = parentOf(current);
  return current;
}

export const isTopLevel = (node: Node): boolean => !closest(node, isFunction);

export function forEachChild(node: Node, visit: (child: Node) => void): void {
  const fields = node as unknown as Record<string, unknown>;
  for (const key in fields) {
    const value = fields[key];
    if (typeof value !== 'object' || value === null || key === 'loc' || key === 'parent') continue;
    if (Array.isArray(value)) {
      for (const item of value as (Node | null)[]) if (item?.type) visit(item);
    } else if ((value as Node).type) {
      visit(value as Node);
    }
  }
}

/** The name that a key stands for, where the syntax shows it: `b` in `a.b`, `a['b']` and `{ b: 1 }`. */
export function keyName(key: Node, computed: boolean | null | undefined): string | undefined {
  if (key.type === 'StringLiteral' || key.type === 'NumericLiteral') return String(key.value);
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  if (key.type === 'TemplateLiteral' && key.expressions.length === 0) return key.quasis[0]?.value.cooked;
  return !computed && key.type === 'Identifier' ? key.name : undefined;
}

export const memberName = (member: Member): string | undefined => keyName(member.property, member.computed);

/** `a`, for `a` and for `x.a`. */
export const referenceName = (node: Node): string | undefined =>
  isMember(node) ? memberName(node) : keyName(node, false);

/** The operands of `a && b && c`, without recursion: a run may be thousands long. */
export function operandsOf(run: NodeOf<'LogicalExpression'>): Node[] {
  const operands: Node[] = [];
  let current: Node = run;
  while (current.type === 'LogicalExpression' && current.operator === run.operator) {
    operands.push(current.right);
    current = current.left;
  }
  operands.push(current);
  return operands.reverse();
}

/** False for `a && b` inside `a && b && c`. */
export function isWholeRun(node: NodeOf<'LogicalExpression'>): boolean {
  const parent = parentOf(node);
  return parent?.type !== 'LogicalExpression' || parent.operator !== node.operator;
}

/** All of `a && b && c`, for its part `a && b`. */
export function wholeRunOf(part: NodeOf<'LogicalExpression'>): NodeOf<'LogicalExpression'> {
  let run = part;
  while (!isWholeRun(run)) run = parentOf(run) as typeof run;
  return run;
}

/** The statements that a statement stands among, if it is in a list. */
export function siblingsOf(statement: Node): readonly Node[] | undefined {
  const parent = parentOf(statement);
  switch (parent?.type) {
    case 'Program':
    case 'BlockStatement':
    case 'StaticBlock':
    case 'TSModuleBlock':
      return parent.body;
    case 'SwitchCase':
      return parent.consequent;
    default:
      return undefined;
  }
}

/** The one statement of a branch, braces or not. */
export function soleStatement(branch: Node): Node | undefined {
  if (branch.type !== 'BlockStatement') return branch;
  return branch.body.length === 1 ? branch.body[0] : undefined;
}

/** The one statement of an `if` that has no `else`. */
export const guardedStatement = ({ consequent, alternate }: NodeOf<'IfStatement'>): Node | undefined =>
  alternate ? undefined : soleStatement(consequent);

/** Whether the statement ends in a jump. */
export function leaves(statement: Node | undefined): boolean {
  if (statement?.type === 'BlockStatement') return leaves(statement.body.at(-1));
  return /^(Return|Throw|Continue|Break)Statement$/.test(statement?.type ?? '');
}

export type Field = NodeOf<'ClassProperty' | 'ClassPrivateProperty' | 'ClassAccessorProperty'>;
export const isField = (node: Node): node is Field =>
  node.type === 'ClassProperty' ||
  node.type === 'ClassPrivateProperty' ||
  node.type === 'ClassAccessorProperty';

/** Such a function takes the name of what it is assigned to, and none behind `??` or `||`. */
export function isAnonymous(expression: Node): boolean {
  const node = unwrap(expression);
  return (
    node.type === 'ArrowFunctionExpression' ||
    ((node.type === 'FunctionExpression' || node.type === 'ClassExpression') && !node.id)
  );
}

/** The statement after one in a list, or before it. */
export function neighbourOf(statement: Node, step: 1 | -1): Node | undefined {
  const siblings = siblingsOf(statement) ?? [];
  return siblings[firstIndex(siblings, (sibling) => startOf(sibling) >= startOf(statement)) + step];
}
