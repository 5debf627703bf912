// The frame check, for every grade: a change does nothing to the code, the comments and the names around it.
import { contains, endOf, isCall, isMember, operandsOf, spanOf, startOf } from '../syntax/ast.js';
import type { Node, Span } from '../syntax/ast.js';
import { isDirective } from '../syntax/directives.js';
import type { Module } from '../syntax/module.js';
import type { Comment } from '../syntax/parsers/parse.js';
import { skipTrivia } from '../syntax/positions.js';
import { firstEndingAfter, spansAfter } from './changes.js';
import type { TextChange } from './changes.js';
import { lostDeclarations } from './lost-declarations.js';

/** What a change does beyond itself, and the place in the old text where that shows. */
export interface FrameFault extends Span {
  /** A clause, as in "a comment would change". */
  problem: string;
}

/** One version of the file, with the places of the changes in it. */
interface Version {
  module: Module;
  changed: readonly Span[];
}

/** A child of a node. All the children that lie in one change count as one, which has no `node`. */
interface Child {
  field: string;
  node?: Node;
  change?: number;
}

/** `a && b && c` has three children, however it is grouped. So a change may cover just `b && c`. */
function childrenOf(node: Node): { field: string; node: Node }[] {
  if (node.type === 'LogicalExpression')
    return operandsOf(node).map((operand) => ({ field: 'operand', node: operand }));
  const children = Object.entries(node).flatMap(([field, value]: [string, unknown]) =>
    field === 'parent' ? [] : ([value].flat() as (Node | undefined)[]).map((child) => ({ field, child })),
  );
  return children
    .flatMap(({ field, child }) => (child?.type ? { field, node: child } : []))
    .filter((child) => child.node.type !== 'EmptyStatement' || child.field !== 'body' || !isList(node))
    .sort((a, b) => startOf(a.node) - startOf(b.node));
}

const isList = (node: Node): boolean => 'body' in node && Array.isArray(node.body);

/** The index of the change that a node lies in. A statement's final `;` may stand outside it. */
function changeAround(node: Node, { module, changed }: Version): number | undefined {
  const index = firstEndingAfter(changed, startOf(node));
  const span = changed[index];
  if (!span || span.start > startOf(node)) return undefined;
  if (endOf(node) <= span.end) return index;
  const next = skipTrivia(module.text, span.end);
  return module.text[next] === ';' && endOf(node) === next + 1 ? index : undefined;
}

function childrenBesideChanges(parent: Node, version: Version): Child[] {
  const children: Child[] = [];
  for (const { field, node } of childrenOf(parent)) {
    if (node.type === 'EmptyStatement' && parent.type === 'SwitchCase') continue;
    const change = changeAround(node, version);
    if (change === undefined) children.push({ field, node });
    else if (children.at(-1)?.change !== change) children.push({ field, change });
  }
  return children;
}

/** The `.c` of `(a || {}).b.c` becomes part of an optional chain, and is still the same read. */
function kindOf(node: Node): string {
  if (isMember(node) || isCall(node)) return `${node.type.replace('Optional', '')} ${node.optional === true}`;
  return 'operator' in node ? `${node.type} ${node.operator}` : node.type;
}

/** Walks down both trees side by side, as far as the changes. */
function treeFaults(before: Version, after: Version, changes: readonly TextChange[]): FrameFault[] {
  const leavesNoCode = ({ text }: TextChange): boolean => /^;?$/.test(text.slice(skipTrivia(text, 0)).trim());
  const isUntouched = (old: Node, now: Node): boolean => {
    const next = firstEndingAfter(before.changed, startOf(old));
    const shift = (after.changed[next - 1]?.end ?? 0) - (before.changed[next - 1]?.end ?? 0);
    return (
      (before.changed[next]?.start ?? Infinity) >= endOf(old) &&
      startOf(now) === startOf(old) + shift &&
      endOf(now) === endOf(old) + shift
    );
  };
  const faults: FrameFault[] = [];
  const report = (span: Span): void =>
    void faults.push({ ...span, problem: 'the new code would run into the code around it' });

  const pending: [old: Node, now: Node][] = [[before.module.program, after.module.program]];
  for (const [old, now] of pending) {
    if (kindOf(old) !== kindOf(now)) {
      report(spanOf(old));
      continue;
    }
    if (old.type !== 'Program' && isUntouched(old, now)) continue;
    const oldChildren = childrenBesideChanges(old, before).filter(
      ({ change }) => change === undefined || !leavesNoCode(changes[change] as TextChange),
    );
    const newChildren = childrenBesideChanges(now, after);
    for (let index = 0; index < Math.max(oldChildren.length, newChildren.length); index++) {
      const was = oldChildren[index];
      const is = newChildren[index];
      if (was?.field !== is?.field || was?.change !== is?.change) {
        report(was?.node ? spanOf(was.node) : (before.changed[was?.change ?? -1] ?? spanOf(old)));
        break;
      }
      if (was?.node && is?.node) pending.push([was.node, is.node]);
    }
  }
  return faults;
}

/** A block comment may be indented anew with the code around it. */
const wordingOf = ({ value }: Comment): string => value.replace(/\n\s+/g, '\n');

function commentFaults(before: Version, after: Version): FrameFault[] {
  const unmatched = new Map<string, number>();
  for (const comment of after.module.comments)
    unmatched.set(wordingOf(comment), (unmatched.get(wordingOf(comment)) ?? 0) + 1);
  const isMissing = (comment: Comment): boolean => {
    const count = unmatched.get(wordingOf(comment)) ?? 0;
    unmatched.set(wordingOf(comment), count - 1);
    return count <= 0;
  };
  // `// eslint-disable-next-line` goes with the unused import that it is about.
  const goesWithDeclaration = (comment: Comment): boolean => {
    const index = firstEndingAfter(before.changed, comment.start);
    const old = before.changed[index];
    const now = after.changed[index];
    if (!old || !now || !contains(old, comment) || !isDirective(comment)) return false;
    return /^(;|export \{\};?)?$/.test(after.module.text.slice(now.start, now.end).trim());
  };
  const kept = before.module.comments.filter((comment) => !goesWithDeclaration(comment));
  const faults: Span[] = kept.filter(isMissing);
  if (faults.length === 0 && after.module.comments.length > before.module.comments.length)
    faults.push(spanOf(before.module.program));
  return faults.map(({ start, end }) => ({ start, end, problem: 'a comment would change' }));
}

/**
 * Empty if the new text is the old one with other code in just the places of the changes.
 * @param changes In order. They must give the new text.
 */
export function frameFaults(old: Module, now: Module, changes: readonly TextChange[]): FrameFault[] {
  const before: Version = { module: old, changed: changes };
  const after: Version = { module: now, changed: spansAfter(changes) };
  const comments = commentFaults(before, after);
  if (comments.length > 0) return comments;
  return [
    ...treeFaults(before, after, changes),
    ...lostDeclarations(old, now, changes).map(({ name, span }) => ({
      ...span,
      problem: `\`${name}\` would be read without its declaration`,
    })),
  ];
}
