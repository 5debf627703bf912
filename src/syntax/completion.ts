import { closest, forEachChild, isFunction } from './ast.js';
import type { Node } from './ast.js';

export const isSwitchWithoutDefault = (node: Node | undefined): boolean =>
  node?.type === 'SwitchStatement' && node.cases.every(({ test }) => test);

function hasBreak(node: Node): boolean {
  let found = node.type === 'BreakStatement';
  if (!isFunction(node) && !node.type.endsWith('Expression'))
    forEachChild(node, (child) => (found ||= hasBreak(child)));
  return found;
}

/** Whether the code after the statement may be reached. */
export function completes(statement: Node | null | undefined): boolean {
  // Without recursion: there may be thousands of `else if`.
  for (; statement?.type === 'IfStatement'; statement = statement.alternate)
    if (completes(statement.consequent)) return true;
  switch (statement?.type) {
    case 'ReturnStatement':
    case 'ThrowStatement':
      return false;
    case 'BlockStatement':
      return statement.body.every(completes);
    case 'TryStatement':
      return completes(statement.block) || (Boolean(statement.handler) && completes(statement.handler?.body));
    case 'SwitchStatement':
      return (
        isSwitchWithoutDefault(statement) ||
        (statement.cases.at(-1)?.consequent ?? []).every(completes) ||
        hasBreak(statement)
      );
    case 'WhileStatement':
    case 'ForStatement':
      return (statement.test && statement.test.type !== 'BooleanLiteral') || hasBreak(statement.body);
    default:
      return true;
  }
}

/** In an async generator `return a` awaits `a`, even if that is undefined. A bare `return` does not, and ends a turn sooner. */
export function awaitsResult(statement: Node): boolean {
  const owner = closest(statement, isFunction);
  return owner?.async === true && owner.generator === true;
}
