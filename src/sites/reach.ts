// How far an edit can be seen. Other code sees a function through its type alone, and rule 2 holds that
// still. So an edit in one function cannot change what the compiler finds in the body of another.
import { render } from '../edit/edited-text.js';
import type { Edit } from '../edit/edited-text.js';
import { closest, contains, isConstructor, isFunction, spanOf } from '../syntax/ast.js';
import type { FunctionNode, Node, Span } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { isImportOrExport } from '../syntax/scope.js';

/**
 * In JavaScript, an assignment anywhere can declare something. In a global script, JSX can make a module.
 * A component's variables are asked about at their declarations.
 * A directive that expects an error is itself the error once that has gone, and may stand above the function.
 */
const hasBoundaries = (module: Module): boolean =>
  module.language !== 'js' &&
  module.host === undefined &&
  module.program.body.some(isImportOrExport) &&
  !module.text.includes('@ts-expect-error');

function outermostFunction(node: Node): FunctionNode | undefined {
  let owner: FunctionNode | undefined;
  for (let next = closest(node, isFunction); next; next = closest(next, isFunction)) owner = next;
  return owner;
}

const NAMES = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
const KEYWORDS = new Set(['const', 'let', 'var', 'if', 'return', 'typeof', 'void', 'null', 'undefined']);

/** A name that loses a use may be left with none, which can be an error where it is declared. */
function dropsName(old: string, code: string): boolean {
  const kept = new Set(code.match(NAMES));
  // A name that the old code itself declares goes with it.
  for (const [, name = ''] of old.matchAll(/\b(?:const|let|var)\s+([\w$]+)/g)) kept.add(name);
  return (old.match(NAMES) ?? []).some((name) => !kept.has(name) && !KEYWORDS.has(name));
}

/** The outermost function around an edit at the node, or undefined if the edit may be seen beyond it. */
export function reachOf(node: Node, edit: Edit, module: Module): Span | undefined {
  const owner = outermostFunction(node);
  if (!owner || !module.once(hasBoundaries) || !contains(spanOf(owner.body), spanOf(node))) return undefined;
  const code = render(module.text, edit.pieces);
  if (dropsName(module.text.slice(edit.start, edit.end), code)) return undefined;
  // Whether a constructor is sure to set a field is reported at the field.
  return isConstructor(owner) && /\bthis\b[^]*\?\?=/.test(code) ? undefined : spanOf(owner);
}
