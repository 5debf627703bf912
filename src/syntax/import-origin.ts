import { isMember, keyName, memberName, parentOf, unwrap } from './ast.js';
import type { Node } from './ast.js';
import type { Module } from './module.js';
import { bindingOf, isGlobal } from './scope.js';
import type { Binding } from './scope.js';

/** Where a value comes from: `_.get` may be `{ source: 'lodash', path: ['get'] }`. */
export interface Origin {
  source: string;
  /** Empty for the module itself and for its default export. */
  path: string[];
  /** The local name through which it is reached. */
  binding?: Binding;
}

function inside(origin: Origin | undefined, name: string | undefined): Origin | undefined {
  if (!origin || name === undefined) return undefined;
  return name === 'default' && origin.path.length === 0
    ? origin
    : { ...origin, path: [...origin.path, name] };
}

function originOfBinding(
  { declaration, identifier }: Binding,
  module: Module,
  depth: number,
): Origin | undefined {
  const statement = parentOf(declaration);
  if (statement?.type === 'ImportDeclaration') {
    const whole = { source: statement.source.value, path: [] };
    return declaration.type === 'ImportSpecifier'
      ? inside(whole, keyName(declaration.imported, false))
      : whole;
  }
  if (declaration.type === 'TSImportEqualsDeclaration') {
    const reference = declaration.moduleReference;
    return reference.type === 'TSExternalModuleReference'
      ? { source: reference.expression.value, path: [] }
      : undefined;
  }
  if (declaration.type !== 'VariableDeclarator' || !declaration.init) return undefined;
  const origin = originOf(declaration.init, module, depth + 1);
  if (declaration.id === identifier) return origin;
  const property = parentOf(identifier);
  const isDirect = property?.type === 'ObjectProperty' && parentOf(property) === declaration.id;
  return isDirect ? inside(origin, keyName(property.key, property.computed)) : undefined;
}

/** Follows an expression back to the `import` or `require` that gives it, under any local name. */
export function originOf(expression: Node, module: Module, depth = 0): Origin | undefined {
  const node = unwrap(expression);
  if (depth > 4) return undefined;
  if (isMember(node)) return inside(originOf(node.object, module, depth + 1), memberName(node));
  if (node.type === 'CallExpression') {
    const [source] = node.arguments;
    return source?.type === 'StringLiteral' && isGlobal(node.callee, 'require', module)
      ? { source: source.value, path: [] }
      : undefined;
  }
  const binding = bindingOf(node, module);
  const origin = binding?.writes.length === 0 ? originOfBinding(binding, module, depth) : undefined;
  return origin && { ...origin, binding };
}
