// Part of the frame check: a change may remove a declaration only if nothing reads the name any more.
import { contains, forEachChild, overlap, spanOf } from '../syntax/ast.js';
import type { Node, NodeOf, Span } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf, hasJsxIn, variablesNamed } from '../syntax/scope.js';
import type { Binding } from '../syntax/scope.js';
import { firstEndingAfter, isWithinAny, spansAfter } from './changes.js';
import type { TextChange } from './changes.js';

const DECLARERS = [
  'VariableDeclarator',
  'ImportSpecifier',
  'ImportDefaultSpecifier',
  'ImportNamespaceSpecifier',
  'TSImportEqualsDeclaration',
] as const;

/** `<a />` is compiled to a call of one of these, or of the name that a `@jsx` comment gives. */
const JSX_FACTORY = /^(React|Preact|preact|h|m|jsx|createElement|Fragment)$/;

function namesIn(pattern: Node): NodeOf<'Identifier'>[] {
  if (pattern.type === 'Identifier') return [pattern];
  const names: NodeOf<'Identifier'>[] = [];
  forEachChild(pattern, (part) => names.push(...namesIn(part)));
  return names;
}

function bindingsDeclaredIn(changes: readonly Span[], module: Module): Binding[] {
  const isNearChange = (node: Node): boolean => {
    const change = changes[firstEndingAfter(changes, spanOf(node).start)];
    return change !== undefined && overlap(change, spanOf(node));
  };
  return DECLARERS.flatMap((type): readonly NodeOf<(typeof DECLARERS)[number]>[] => module.nodesOf(type))
    .map((declarer) => ('local' in declarer ? declarer.local : declarer.id))
    .filter(isNearChange)
    .flatMap(namesIn)
    .filter((name) => isWithinAny(changes, spanOf(name)))
    .flatMap((name) => {
      const binding = bindingOf(name, module);
      return binding?.identifier === name ? binding : [];
    });
}

const isJsxFactory = (name: string, { comments }: Module): boolean =>
  JSX_FACTORY.test(name) ||
  comments.some(({ value }) =>
    Array.from(value.matchAll(/@jsx(?:Frag)?\s+([\w$]+)/g), ([, factory]) => factory).includes(name),
  );

/** The declarations in the changes whose names the new text still reads, but no longer declares. */
export function lostDeclarations(
  old: Module,
  now: Module,
  changes: readonly TextChange[],
): { name: string; span: Span }[] {
  const changed = spansAfter(changes);
  const moved = (offset: number, side: 'start' | 'end'): number => {
    const next = firstEndingAfter(changes, offset);
    if ((changes[next]?.start ?? Infinity) < offset) return (changed[next] as Span)[side];
    return offset + (changed[next - 1]?.end ?? 0) - (changes[next - 1]?.end ?? 0);
  };
  return bindingsDeclaredIn(changes, old).flatMap(({ identifier, scope }) => {
    const { name } = identifier;
    const { start, end } = spanOf(scope);
    const region =
      scope === old.program
        ? { start: 0, end: now.text.length }
        : { start: moved(start, 'start'), end: moved(end, 'end') };
    const isDeclaredInRegion = (mention: Node): boolean => {
      const binding = bindingOf(mention, now);
      return binding !== undefined && contains(region, spanOf(binding.identifier));
    };
    const mentions = variablesNamed(name, now).filter((mention) => contains(region, spanOf(mention)));
    const isReadByJsx = mentions.length === 0 && isJsxFactory(name, now) && hasJsxIn(region, now);
    return isReadByJsx || !mentions.every(isDeclaredInRegion) ? { name, span: spanOf(identifier) } : [];
  });
}
