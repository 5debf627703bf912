import type { Piece } from '../src/edit/edited-text.js';
import { withOptionalLinks } from '../src/edit/optional-links.js';
import { asChainStart } from '../src/edit/precedence.js';
import { replacePart } from '../src/edit/replace.js';
import { forJscodeshift } from '../src/jscodeshift/adapter.js';
import { guardOf, stepOf } from '../src/patterns/guarded-chain.js';
import { operandOf } from '../src/patterns/operands.js';
import type { Proposal, Transform } from '../src/patterns/proposal.js';
import { useOf } from '../src/patterns/result-use.js';
import {
  endOf,
  isCall,
  isMember,
  memberName,
  parentOf,
  spanOf,
  startOf,
  unwrap,
  withoutAssertions,
  withWrappers,
} from '../src/syntax/ast.js';
import type { Member, Node, NodeOf } from '../src/syntax/ast.js';
import { isInert } from '../src/syntax/effects.js';
import type { Module } from '../src/syntax/module.js';
import { readReference, throwsIfMissing, wholeChainFrom } from '../src/syntax/reference.js';
import { isWriteTarget } from '../src/syntax/scope.js';
import type { Premise } from '../src/verdict/model.js';
import { ANYTHING, NULLISH, TRUTHY, UNDEFINED } from '../src/verdict/values.js';

/** An optional chain cannot be assigned to, constructed, or used as a tag or a decorator. */
function takesOptionalChain(member: Member): boolean {
  const chain = wholeChainFrom(member);
  const parent = parentOf(chain);
  if (parent?.type === 'NewExpression') return parent.callee !== chain;
  if (parent?.type === 'UnaryExpression') return parent.operator !== 'delete';
  return !isWriteTarget(chain) && parent?.type !== 'TaggedTemplateExpression' && parent?.type !== 'Decorator';
}

/** `({}).b` is undefined, unless every object inherits `b`. */
function readFromObject(member: Member): Node | undefined {
  const name = memberName(member);
  const isAbsent = name === undefined ? isInert(member.property) : !(name in Object.prototype);
  return isAbsent && member.property.type !== 'PrivateName' ? member : undefined;
}

/** `[].forEach(f)` does nothing and gives undefined. */
function readFromArray(member: Member): Node | undefined {
  const call = parentOf(member);
  const isLoop = memberName(member) === 'forEach' && isCall(call) && call.callee === member;
  return isLoop && call.arguments.every(isInert) ? call : undefined;
}

/** `(a ?? {}).b.c` throws where `a` is missing, and `a?.b.c` does not. `(a ?? {}).b?.c` does not either. */
function isReadOn(read: Node): boolean {
  const next = readReference(wholeChainFrom(read)).links[readReference(read).links.length];
  return next !== undefined && !next.isOptional;
}

function keyPremises(member: Member, module: Module): Premise[] {
  if (memberName(member) !== undefined) return [];
  const operand = operandOf(member.property, module);
  const message = `The types do not say that ${operand.name} never names what every object inherits, such as 'constructor'.`;
  const finding = { reason: 'untyped', message } as const;
  return [{ operand, holdsFor: ['number', 'bigint', 'boolean'], ifUntyped: finding, ifFalse: finding }];
}

/** `a` for `(a || {})`, and `(a as T)` for `((a || {}) as T)`. */
function newStart(node: NodeOf<'LogicalExpression'>, object: Node, module: Module): Piece[] {
  const left = asChainStart(node.left, module);
  if (withoutAssertions(object) === node) return left;
  const parent = parentOf(node);
  const inner = parent?.type === 'ParenthesizedExpression' ? parent : node;
  return [
    { start: startOf(object), end: startOf(inner) },
    ...left,
    { start: endOf(inner), end: endOf(object) },
  ];
}

function propose(node: NodeOf<'LogicalExpression'>, module: Module): Proposal[] {
  const empty = unwrap(node.right);
  const isObject = empty.type === 'ObjectExpression' && empty.properties.length === 0;
  const isArray = empty.type === 'ArrayExpression' && empty.elements.length === 0;
  if (node.operator === '&&' || !(isObject || isArray)) return [];
  const object = withWrappers(node);
  const member = parentOf(object);
  if (!isMember(member) || member.object !== object || !takesOptionalChain(member)) return [];
  const whole = isObject ? readFromObject(member) : readFromArray(member);
  if (!whole || throwsIfMissing(wholeChainFrom(whole))) return [];

  const links = readReference(whole).links;
  const optional = links.map((link, index) => index === 0 || link.isOptional);
  const pieces = [
    ...newStart(node, object, module),
    ...withOptionalLinks(whole, links, optional, module, endOf(object)),
  ];
  const holds = node.operator === '||' ? TRUTHY : ANYTHING & ~NULLISH;
  const guard = guardOf({ kind: 'value', subject: node.left, holds }, 0, UNDEFINED, module);
  const steps = links.map((link, index) => stepOf(link, optional[index] === true, module));
  return [
    {
      ...replacePart(whole, spanOf(whole), pieces, module),
      reads: [{ steps, guards: [guard], use: useOf(whole, module) }],
      premises: keyPremises(member, module),
      // It relies on what `[].forEach` does.
      isInexact: isArray,
      losesTypeError: isReadOn(whole),
    },
  ];
}

export const transform: Transform = {
  name: 'empty-object',
  example: '(a || {}).b → a?.b',
  propose: (module) => module.nodesInFocus('LogicalExpression').flatMap((node) => propose(node, module)),
};

export default forJscodeshift(transform);
