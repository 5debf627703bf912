// Which fields of an instance are sure to be set by the time that other code can read them.
import {
  forEachChild,
  isCall,
  isField,
  isFunction,
  isMember,
  keyName,
  memberName,
} from '../../syntax/ast.js';
import type { Node } from '../../syntax/ast.js';

const isThis = (node: Node): boolean => node.type === 'ThisExpression';

/** It returns, calls a method of the instance, or hands the instance on. */
function endsSetUp(node: Node): boolean {
  if (isFunction(node) || (isMember(node) && isThis(node.object))) return false;
  if (isThis(node) || node.type === 'ReturnStatement') return true;
  if (isCall(node) && isMember(node.callee)) {
    if (isThis(node.callee.object)) return true;
    if (memberName(node.callee) === 'bind') return false;
  }
  let ends = false;
  forEachChild(node, (child) => (ends ||= endsSetUp(child)));
  return ends;
}

/** What every way through the statement sets. Undefined if all of them throw. */
function setBy(statement: Node | null | undefined): string[] | undefined {
  if (statement?.type === 'ThrowStatement') return undefined;
  if (statement?.type === 'BlockStatement') {
    const parts = statement.body.map(setBy);
    return parts.includes(undefined) ? undefined : parts.flatMap((names) => names ?? []);
  }
  if (statement?.type === 'IfStatement') {
    const one = setBy(statement.consequent);
    const other = setBy(statement.alternate);
    return one && other ? one.filter((name) => other.includes(name)) : (one ?? other);
  }
  const names: string[] = [];
  let value = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  for (; value?.type === 'AssignmentExpression'; value = value.right)
    if (isMember(value.left) && isThis(value.left.object)) names.push(memberName(value.left) ?? '');
  return names;
}

export function fieldsSetFirst(members: readonly Node[], constructor: readonly Node[] = []): Set<string> {
  const names = new Set<string>();
  for (const field of members) {
    if (!isField(field) || field.static || !field.value) continue;
    if (endsSetUp(field.value)) return names;
    names.add(keyName(field.key, false) ?? '');
  }
  for (const statement of constructor) {
    if (endsSetUp(statement)) break;
    for (const name of setBy(statement) ?? []) names.add(name);
  }
  return names;
}
