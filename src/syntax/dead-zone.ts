// A `let`, a `const` or a class throws if it is read before its declaration has run.
import { closest, endOf, parentOf, startOf } from './ast.js';
import type { Node } from './ast.js';
import type { Module } from './module.js';
import { bindingOf } from './scope.js';
import type { Binding } from './scope.js';

/** The outermost function declaration around a node that lies within a scope. */
export function hoistedAround(node: Node, scope: Node): Node | undefined {
  let hoisted: Node | undefined;
  for (let next = parentOf(node); next && next !== scope; next = parentOf(next))
    if (next.type === 'FunctionDeclaration') hoisted = next;
  return hoisted;
}

/** Whether code before an offset can call the function, as `main()` does above `function main() {}`. */
function mayRunBefore(hoisted: Node, offset: number, scope: Node, module: Module): boolean {
  const reached = new Set([hoisted]);
  for (const node of reached) {
    const name = 'id' in node ? node.id : undefined;
    for (const read of (name && bindingOf(name, module)?.reads) ?? []) {
      const caller = hoistedAround(read, scope);
      if (caller) reached.add(caller);
      else if (startOf(read) < offset) return true;
    }
  }
  return false;
}

/** Whether the variable is sure to exist by the time that this read of it runs. */
export function existsAt(binding: Binding, read: Node, module: Module): boolean {
  const { kind, declaration, identifier, scope, isAmbient } = binding;
  if (isAmbient || kind === 'import' || declaration.type === 'FunctionDeclaration') return !isAmbient;
  const ready = endOf(declaration.type === 'VariableDeclarator' ? declaration : identifier);
  const caseOf = (node: Node): Node | undefined => closest(node, (other) => parentOf(other) === scope);
  if (startOf(read) < ready || (scope.type === 'SwitchStatement' && caseOf(read) !== caseOf(identifier)))
    return false;
  const hoisted = hoistedAround(read, scope);
  return !hoisted || !mayRunBefore(hoisted, ready, scope, module);
}
