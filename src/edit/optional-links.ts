import { endOf, isMember, startOf } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { skipTrivia } from '../syntax/positions.js';
import { restartsChain } from '../syntax/reference.js';
import type { Link } from '../syntax/reference.js';
import type { Piece } from './edited-text.js';

/** For each link, whether it must be optional for the chain to stop at the guarded ones. */
export function optionalLinks(links: readonly Link[], guarded: ReadonlySet<number>): boolean[] {
  const first = Math.min(...guarded);
  return links.map(
    (link, index) => link.isOptional || guarded.has(index) || (index > first && restartsChain(link)),
  );
}

/** The code of `expression`, from an offset on, with `?.` put into the links marked optional. */
export function withOptionalLinks(
  expression: Node,
  links: readonly Link[],
  optional: readonly boolean[],
  module: Module,
  from: number = startOf(expression),
): Piece[] {
  const pieces: Piece[] = [];
  let done = from;
  links.forEach(({ node, target, isOptional }, index) => {
    if (isOptional || !optional[index]) return;
    if (target.type === 'TSNonNullExpression' && done < endOf(target)) {
      pieces.push({ start: done, end: endOf(target.expression) });
      done = endOf(target);
    }
    const hasDot = isMember(node) && !node.computed;
    const at = hasDot ? skipTrivia(module.text, endOf(target)) : endOf(target);
    pieces.push({ start: done, end: at }, hasDot ? '?' : '?.');
    done = at;
  });
  return [...pieces, { start: done, end: endOf(expression) }];
}

const countQuotes = (module: Module): string => {
  let singles = 0;
  for (const literal of module.nodesOf('StringLiteral'))
    singles += module.text[startOf(literal)] === "'" ? 1 : -1;
  return singles >= 0 ? "'" : '"';
};

/** `.name`, `[0]` or `['some key']`, in the quotes that the file mostly uses. */
export function accessText(name: string, isOptional: boolean, module: Module): string {
  if (/^[A-Za-z_$][\w$]*$/.test(name)) return `${isOptional ? '?.' : '.'}${name}`;
  const quote = module.once(countQuotes);
  let body = JSON.stringify(name).slice(1, -1);
  if (quote === "'") body = body.replaceAll('\\"', '"').replaceAll("'", "\\'");
  // A character that the file only has as an escape may not fit its encoding.
  body = body.replace(/[^ -~]/g, (character) =>
    module.text.includes(character)
      ? character
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `${isOptional ? '?.' : ''}[${/^(0|[1-9]\d{0,14})$/.test(name) ? name : quote + body + quote}]`;
}
