// Code that the run does not interpret. It is one step of the trace, and is known by its text.
import { forEachChild } from '../syntax/ast.js';
import type { Node } from '../syntax/ast.js';
import { isInert } from '../syntax/effects.js';
import type { Module } from '../syntax/module.js';
import type { Machine } from './machine.js';
import type { Value } from './path.js';

const MAKES_OBJECT = /^(Object|Array|Function|ArrowFunction|Class|New)Expression$|^RegExpLiteral$/;

/** The code's text without its indentation, which a rewrite may shift. In a template, indentation counts. */
export function fingerprintOf(code: Node, module: Module): string {
  const text = module.textOf(code);
  if (!text.includes('\n')) return text;
  const parts = [text.replace(/\n[ \t]+/g, '\n')];
  const pending = [code];
  for (const node of pending) {
    if (node.type === 'TemplateElement') parts.push(node.value.raw);
    else if (node.type === 'StringLiteral') parts.push(node.value);
    else forEachChild(node, (child) => pending.push(child));
  }
  return parts.join('\0');
}

/** The same nodes come up on every path. */
const descriptions = new WeakMap<Node, { text: string; isIdle: boolean }>();

/** It may throw or jump. That needs no path of its own: if the whole traces are equal, so are their starts. */
export function runOpaque(node: Node, module: Module, machine: Machine): Value {
  const { text, isIdle } = descriptions.get(node) ?? {
    text: fingerprintOf(node, module),
    isIdle: !/(Statement|Declaration)$/.test(node.type) && isInert(node),
  };
  descriptions.set(node, { text, isIdle });
  const result = isIdle ? machine.idleStep(text, text) : machine.effect(text, [], text);
  return { ...result, isObject: MAKES_OBJECT.test(node.type) };
}
