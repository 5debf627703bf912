// In code without semicolons, a statement runs on into a line that starts with `(` or `[`.
import { endOf } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { skipTrivia } from '../syntax/positions.js';

/** Whether the code at an offset would be read as more of the expression before it. */
export const continuesALine = (code: string, offset = 0): boolean =>
  /[([`+\-/<*]/.test(code[skipTrivia(code, offset)] ?? '');

/** Whether only a line break ends the statement. `if (a) b = {}` is open, and `if (a) {}` is not. */
export function isOpenEnded(statement: Node, { text }: Module): boolean {
  let last = statement;
  while (last.type === 'IfStatement' || /^(While|For\w*|Labeled|With)Statement$/.test(last.type))
    last =
      last.type === 'IfStatement'
        ? (last.alternate ?? last.consequent)
        : (last as Node & { body: Node }).body;
  const endsInBlock = /^(Block|Switch|Try)Statement$|^(Function|Class)Declaration$/.test(last.type);
  return !endsInBlock && text[endOf(last) - 1] !== ';';
}
