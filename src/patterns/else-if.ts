import { parentOf } from '../syntax/ast.js';
import type { NodeOf } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { readReference } from '../syntax/reference.js';
import { checksFor } from './checks.js';

/** In `if (a) a.run(); else if (b) b.run();` the branches read alike, and would not with `else b?.run()`. */
export function endsUniformLadder(node: NodeOf<'IfStatement'>, module: Module): boolean {
  const above = parentOf(node);
  if (above?.type !== 'IfStatement' || above.alternate !== node) return false;
  const [own, other] = [node, above].map(({ test }) => checksFor(test, true, module).at(-1));
  return (
    other !== undefined &&
    own?.holds === other.holds &&
    /^(Identifier|ThisExpression)$/.test(readReference(other.subject).root.type) &&
    module.textOf(above.consequent).includes(module.textOf(other.subject))
  );
}
