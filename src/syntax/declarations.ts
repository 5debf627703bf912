import { closest, endOf, isFunction, isMember, keyName, parentOf, spanOf, startOf } from './ast.js';
import type { FunctionNode, Node, NodeOf, Span } from './ast.js';
import type { Module } from './module.js';
import { bindingOf, hasUnseenReaders } from './scope.js';

/** Something whose type is inferred, and so could change with an edit. */
export interface Declaration {
  /** A token at which the checker finds it: its name, `function` or `=>`. */
  position: number;
  span: Span;
  name: string;
}

type Field = NodeOf<'ClassProperty' | 'ClassPrivateProperty' | 'ClassAccessorProperty'>;
const isField = (node: Node): node is Field => /^Class\w*Property$/.test(node.type);

function declarationOf(node: FunctionNode | Field, module: Module): Declaration {
  const name = 'key' in node ? node.key : 'id' in node ? node.id : undefined;
  if (name)
    return { position: startOf(name), span: spanOf(node), name: keyName(name, false) ?? module.textOf(name) };
  const position =
    node.type === 'ArrowFunctionExpression'
      ? module.text.lastIndexOf('=>', startOf(node.body) - 2)
      : module.text.indexOf('function', startOf(node));
  return { position, span: spanOf(node), name: 'the enclosing function' };
}

const functionsWithResults = (module: Module): Set<Node | undefined> =>
  new Set(
    [...module.nodesOf('ReturnStatement'), ...module.nodesOf('YieldExpression')]
      .filter(({ argument }) => argument)
      .map((node) => closest(node, isFunction)),
  );

export function infersResult(node: FunctionNode, module: Module): boolean {
  return (
    !node.returnType && (node.body.type !== 'BlockStatement' || module.once(functionsWithResults).has(node))
  );
}

/** `this.a = …` and `exports.a = …` declare `a` in JavaScript, and can give it its type in a constructor. */
function assignedProperty(node: Node, owner: Node | undefined, module: Module): Declaration[] {
  if (module.language !== 'js' && !(owner?.type === 'ClassMethod' && owner.kind === 'constructor')) return [];
  const statement = closest(node, (ancestor) => ancestor.type.endsWith('Statement'));
  if (statement?.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression')
    return [];
  const { left } = statement.expression;
  const name = module.textOf(left);
  if (
    !isMember(left) ||
    left.computed ||
    !/^(this|exports|module)\./.test(name) ||
    startOf(node) < endOf(left)
  )
    return [];
  return [{ position: startOf(left.property), span: spanOf(statement), name }];
}

/** The inferred types that an edit at the node can reach. At the top level, that is any export too. */
export function declarationsAround(
  node: Node,
  module: Module,
): { own: Declaration[]; reachesExports: boolean } {
  const owner = closest(
    node,
    (ancestor): ancestor is FunctionNode | Field => isFunction(ancestor) || isField(ancestor),
  );
  const own = assignedProperty(node, owner, module);
  if (!owner) return { own, reachesExports: true };
  const isInferred = isField(owner)
    ? !owner.typeAnnotation
    : infersResult(owner, module) || startOf(node) < startOf(owner.body);
  return { own: isInferred ? [...own, declarationOf(owner, module)] : own, reachesExports: false };
}

function isExported(name: Node, module: Module): boolean {
  const binding = bindingOf(name, module);
  if (binding?.identifier !== name || binding.isAmbient) return false;
  return (
    hasUnseenReaders(binding, module) ||
    parentOf(binding.declaration)?.type.startsWith('Export') === true ||
    binding.reads.some((read) => parentOf(read)?.type.includes('Export'))
  );
}

const isTopLevel = (node: Node): boolean => !closest(node, isFunction);

/** The exported declarations whose types are inferred. */
export function exportedDeclarations(module: Module): Declaration[] {
  const found: Declaration[] = [];
  for (const node of module.nodesOf('VariableDeclarator')) {
    if (!node.init || ('typeAnnotation' in node.id && node.id.typeAnnotation) || !isTopLevel(node)) continue;
    const names =
      node.id.type === 'Identifier'
        ? [node.id]
        : module
            .nodesOf('Identifier')
            .filter((name) => startOf(name) >= startOf(node.id) && endOf(name) <= endOf(node.id));
    for (const name of names.filter((candidate) => isExported(candidate, module))) {
      found.push({ position: startOf(name), span: spanOf(node), name: name.name });
    }
  }
  for (const node of module.nodesOf('FunctionDeclaration')) {
    const isVisible = isTopLevel(node) && (!node.id || isExported(node.id, module));
    if (isVisible && infersResult(node, module)) found.push(declarationOf(node, module));
  }
  // A class is often reached through something else that is exported, so all of them count.
  for (const { body } of module.nodesOf('ClassBody').filter(isTopLevel)) {
    for (const member of body) {
      if (
        isField(member)
          ? member.value && !member.typeAnnotation
          : isFunction(member) && infersResult(member, module)
      ) {
        found.push(declarationOf(member as FunctionNode | Field, module));
      }
    }
  }
  for (const node of module.nodesOf('ExportDefaultDeclaration')) {
    if (node.declaration.type.endsWith('Declaration')) continue;
    found.push({
      position: module.text.indexOf('default', startOf(node)),
      span: spanOf(node),
      name: 'the default export',
    });
  }
  return found;
}
