// What other tools make of the target of `??=`.
import { groupBy } from '../support/group-by.js';
import { closest, isFunction, isMember, keyName, memberName, parentOf, unwrap } from '../syntax/ast.js';
import type { Field, Member, Node, NodeOf } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf, hasUnseenReaders, initializerOf, isWriteTarget } from '../syntax/scope.js';
import { membersByName } from './callers.js';
import type { AssignmentTraits } from './proposal.js';

const fieldsByName = (module: Module): Map<string, Field[]> =>
  groupBy(
    [...module.nodesOf('ClassProperty'), ...module.nodesOf('ClassPrivateProperty')].map((field) => [
      keyName(field.key, false),
      field,
    ]),
  );

const statementOf = (node: Node): Node | undefined =>
  closest(node, ({ type }) => /(Statement|Declaration)$/.test(type));

/** Whether each read stands in the statement of a write, or in the `if` around it. */
function areAllDefaults(reads: readonly Node[], writes: readonly Node[]): boolean {
  const owners = new Set(
    writes.flatMap((write) => {
      const statement = statementOf(write);
      const outer = statement && closest(statement, ({ type }) => type !== 'BlockStatement');
      return statement?.type === 'ExpressionStatement'
        ? [statement, outer?.type === 'IfStatement' ? outer : statement]
        : [];
    }),
  );
  return reads.every((read) => owners.has(statementOf(read) as NodeOf<'IfStatement'>));
}

/** `this`, or a variable that was given it. */
function isSelf(node: Node, module: Module): boolean {
  const binding = bindingOf(node, module);
  return ((binding && initializerOf(binding)) ?? node).type === 'ThisExpression';
}

export function traitsOf(written: Node, module: Module): AssignmentTraits {
  const target = unwrap(written);
  if (!isMember(target)) {
    const binding = bindingOf(target, module);
    const declared =
      binding?.declaration.type === 'VariableDeclarator' ? binding.declaration.init : undefined;
    const isRune = declared && /^\$(state|derived|props)\b/.test(module.textOf(declared));
    return {
      isOnlyRead:
        binding && !hasUnseenReaders(binding, module) && areAllDefaults(binding.reads, binding.writes),
      isShared: !binding || binding.scope === module.program || Boolean(isRune),
    };
  }
  const name = memberName(target) ?? '';
  const mentions = module.once(membersByName).get(name) ?? [];
  const fields = module.once(fieldsByName).get(name) ?? [];
  const writes = mentions.filter(isWriteTarget);
  const isPrivate =
    name.startsWith('#') ||
    fields.some((field) => 'accessibility' in field && field.accessibility === 'private');
  const isSetAtOnce = (write: Member): boolean =>
    write.object.type === 'ThisExpression' &&
    isFunction(parentOf(parentOf(statementOf(write) ?? write) ?? write)) &&
    write !== target &&
    closest(write, ({ type }) => type === 'ClassBody') ===
      closest(target, ({ type }) => type === 'ClassBody') &&
    parentOf(parentOf(write) ?? write)?.type === 'ExpressionStatement';
  return {
    isOnlyRead:
      isPrivate &&
      areAllDefaults(
        mentions.filter((mention) => !writes.includes(mention)),
        writes,
      ),
    mayDeclare: isSelf(target.object, module) && fields.length === 0 && !writes.some(isSetAtOnce),
    isShared: true,
  };
}
