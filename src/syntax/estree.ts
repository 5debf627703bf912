// From oxc's ESTree nodes to Babel's, wherever the rest of the program could tell them apart.
import type * as Estree from 'oxc-parser';
import type { Node } from './ast.js';

type NodeOf<Type> = Extract<Estree.Node, { type: Type }>;
type Method = Estree.MethodDefinition | Estree.ObjectProperty;

/** The tree has lost something that Babel's keeps. */
export class Inexpressible extends Error {}

const METHOD_FIELDS = ['decorators', 'key', 'typeParameters', 'params', 'returnType', 'body'];
const PROPERTY_FIELDS = ['decorators', 'key', 'typeAnnotation', 'value'];

/** The children of the nodes that ESTree lacks, or has in another form. */
export const BABEL_FIELDS: Record<string, string[]> = {
  StringLiteral: [],
  NumericLiteral: [],
  BooleanLiteral: [],
  NullLiteral: [],
  BigIntLiteral: [],
  RegExpLiteral: [],
  Import: [],
  PrivateName: ['id'],
  ObjectProperty: ['key', 'value'],
  ObjectMethod: METHOD_FIELDS,
  ClassMethod: METHOD_FIELDS,
  ClassPrivateMethod: METHOD_FIELDS,
  TSDeclareMethod: METHOD_FIELDS,
  ClassProperty: PROPERTY_FIELDS,
  ClassPrivateProperty: PROPERTY_FIELDS,
  ClassAccessorProperty: PROPERTY_FIELDS,
  OptionalMemberExpression: ['object', 'property'],
  OptionalCallExpression: ['callee', 'typeArguments', 'arguments'],
  // In Babel, the name that these two declare is no identifier.
  TSTypeParameter: ['constraint', 'default'],
  TSMappedType: ['constraint', 'nameType', 'typeAnnotation'],
};

const renamed = (node: object, type: Node['type']): object => Object.assign(node, { type });

function literal(node: NodeOf<'Literal'>): object {
  const { value, start, end } = node;
  if (typeof value === 'string') return { type: 'StringLiteral', value, start, end };
  if (typeof value === 'number') return { type: 'NumericLiteral', value, start, end };
  if (typeof value === 'boolean') return { type: 'BooleanLiteral', value, start, end };
  if ('regex' in node) return { type: 'RegExpLiteral', ...node.regex, start, end };
  if ('bigint' in node) return { type: 'BigIntLiteral', value: node.bigint, start, end };
  return { type: 'NullLiteral', start, end };
}

function method(node: Method, type: Node['type']): object {
  const { key, computed, start, end } = node;
  const { typeParameters, params, returnType, body, async, generator } = node.value as Estree.Function;
  const kind = node.kind === 'init' ? 'method' : node.kind;
  const decorators = node.type === 'Property' ? undefined : node.decorators;
  const name = { kind, decorators, key, computed };
  return { type, start, end, ...name, async, generator, typeParameters, params, returnType, body };
}

/** Babel marks each link from the first `?.` on, where ESTree wraps the whole chain. */
function chain({ expression }: Estree.ChainExpression): object {
  const links: (Estree.MemberExpression | Estree.CallExpression)[] = [];
  for (let node: Estree.Node = expression; ;) {
    if (node.type === 'TSNonNullExpression') node = node.expression;
    else if (node.type === 'MemberExpression' || node.type === 'CallExpression') {
      links.push(node);
      node = node.type === 'CallExpression' ? node.callee : node.object;
    } else break;
  }
  for (const link of links.slice(0, links.findLastIndex(({ optional }) => optional) + 1))
    renamed(link, `Optional${link.type}`);
  return expression;
}

function withDirectives(node: Estree.Program | Estree.BlockStatement): object {
  const isDirective = (statement: Estree.Node | undefined): boolean =>
    statement?.type === 'ExpressionStatement' && typeof statement.directive === 'string';
  let count = 0;
  while (isDirective(node.body[count])) count++;
  const directives = count > 0 && node.body.splice(0, count);
  return directives ? Object.assign(node, { directives }) : node;
}

function reshaped(node: Estree.Node): object {
  switch (node.type) {
    case 'Literal':
      return literal(node);
    case 'Program':
    case 'BlockStatement':
      return withDirectives(node);
    case 'Property':
      return node.method || node.kind !== 'init'
        ? method(node as Method, 'ObjectMethod')
        : renamed(node, 'ObjectProperty');
    case 'MethodDefinition':
    case 'TSAbstractMethodDefinition':
      if (!node.value.body) return method(node, 'TSDeclareMethod');
      return method(node, node.key.type === 'PrivateIdentifier' ? 'ClassPrivateMethod' : 'ClassMethod');
    case 'PropertyDefinition':
    case 'TSAbstractPropertyDefinition':
      return renamed(node, node.key.type === 'PrivateIdentifier' ? 'ClassPrivateProperty' : 'ClassProperty');
    case 'AccessorProperty':
    case 'TSAbstractAccessorProperty':
      return renamed(node, 'ClassAccessorProperty');
    case 'PrivateIdentifier': {
      const { name, start, end } = node;
      return { type: 'PrivateName', id: { type: 'Identifier', name, start: start + 1, end }, start, end };
    }
    case 'ChainExpression':
      return chain(node);
    case 'ImportExpression': {
      const { source, options, start, end } = node;
      const callee = { type: 'Import', start, end: start + 'import'.length };
      return {
        type: 'CallExpression',
        callee,
        arguments: options ? [source, options] : [source],
        start,
        end,
      };
    }
    case 'RestElement': {
      const { type, decorators, argument, typeAnnotation, start, end } = node;
      return { type, decorators, argument, typeAnnotation, start, end };
    }
    case 'AssignmentExpression':
      // oxc drops the parentheses of `(a as T) = b`.
      if (node.left.start !== node.start) throw new Inexpressible();
      return node;
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration': {
      const { decorators } = (node.declaration ?? {}) as Partial<Estree.Class>;
      node.start = Math.min(node.start, decorators?.[0]?.start ?? Infinity);
      return node;
    }
    case 'TSModuleDeclaration':
      // `namespace A.B` declares `A`.
      if (node.id.type === 'TSQualifiedName') throw new Inexpressible();
      return node;
    default:
      return node;
  }
}

/** One node in Babel's shape. Its children are left for their own turn. */
export const toBabel = (node: object): Node => reshaped(node as Estree.Node) as Node;
