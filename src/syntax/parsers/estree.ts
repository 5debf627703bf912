// From oxc's ESTree nodes to Babel's, wherever the rest of the program could tell them apart.
import type * as Estree from 'oxc-parser';
import type { Node } from '../ast.js';
import { skipTrivia } from '../positions.js';
import type { Layout } from './index-tree.js';

type NodeOf<Type> = Extract<Estree.Node, { type: Type }>;
type Method = Estree.MethodDefinition | Estree.ObjectProperty;

const METHOD_FIELDS = ['decorators', 'key', 'typeParameters', 'params', 'returnType', 'body'];
const PROPERTY_FIELDS = ['decorators', 'key', 'typeAnnotation', 'value'];

/** The children of the nodes that ESTree lacks, or has in another form. */
const BABEL_FIELDS: Record<string, string[]> = {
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

function renamed(node: { type: string }, type: Node['type']): object {
  node.type = type;
  return node;
}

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
  const member = node.type === 'Property' ? undefined : node;
  return {
    type,
    start,
    end,
    kind,
    static: member?.static,
    accessibility: member?.accessibility,
    decorators: member?.decorators,
    key,
    computed,
    async,
    generator,
    typeParameters,
    params,
    returnType,
    body,
  };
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

export function withDirectives(node: Estree.Program | Estree.BlockStatement): object {
  const body: Estree.Node[] = node.body;
  let count = 0;
  while (typeof (body[count] as Partial<Estree.Directive> | undefined)?.directive === 'string') count++;
  return count > 0 ? Object.assign(node, { directives: body.splice(0, count) }) : node;
}

function classMethod(node: Estree.MethodDefinition): object {
  if (!node.value.body) return method(node, 'TSDeclareMethod');
  return method(node, node.key.type === 'PrivateIdentifier' ? 'ClassPrivateMethod' : 'ClassMethod');
}

const classProperty = (node: Estree.PropertyDefinition): object =>
  renamed(node, node.key.type === 'PrivateIdentifier' ? 'ClassPrivateProperty' : 'ClassProperty');

const accessor = (node: Estree.AccessorProperty): object => renamed(node, 'ClassAccessorProperty');

/** In Babel, `@sealed export class` starts at its decorator. */
function exported(node: Estree.ExportNamedDeclaration | Estree.ExportDefaultDeclaration): object {
  const { declaration } = node;
  const decorator = declaration?.type === 'ClassDeclaration' ? declaration.decorators[0] : undefined;
  if (declaration && decorator && decorator.start < node.start)
    node.start = declaration.start = decorator.start;
  return node;
}

/** oxc drops the parentheses of `(a as T) = b`. */
function assignment(node: Estree.AssignmentExpression, text: string): object {
  const from = (start: number): { start: number; end: number } => {
    if (start === node.left.start) return node.left;
    const expression = from(skipTrivia(text, start + 1));
    const end = skipTrivia(text, expression.end) + 1;
    return Object.assign({ type: 'ParenthesizedExpression', expression }, { start, end });
  };
  if (node.left.start !== node.start) node.left = from(node.start) as Estree.AssignmentTarget;
  return node;
}

const RESHAPERS: Record<string, Layout['reshape']> = {
  Literal: literal,
  BlockStatement: withDirectives,
  ChainExpression: chain,
  MethodDefinition: classMethod,
  TSAbstractMethodDefinition: classMethod,
  PropertyDefinition: classProperty,
  TSAbstractPropertyDefinition: classProperty,
  AccessorProperty: accessor,
  TSAbstractAccessorProperty: accessor,
  ExportNamedDeclaration: exported,
  ExportDefaultDeclaration: exported,
  Property: (node: Estree.ObjectProperty) =>
    node.method || node.kind !== 'init' ? method(node, 'ObjectMethod') : renamed(node, 'ObjectProperty'),
  PrivateIdentifier({ name, start, end }: Estree.PrivateIdentifier) {
    return { type: 'PrivateName', id: { type: 'Identifier', name, start: start + 1, end }, start, end };
  },
  ImportExpression({ source, options, start, end }: Estree.ImportExpression) {
    const callee = { type: 'Import', start, end: start + 'import'.length };
    return { type: 'CallExpression', callee, arguments: options ? [source, options] : [source], start, end };
  },
  // Without ESTree's empty `value`, by which a property is told from a rest element.
  RestElement({ type, decorators, argument, typeAnnotation, start, end }: Estree.FormalParameterRest) {
    return { type, decorators, argument, typeAnnotation, start, end };
  },
  AssignmentExpression: assignment,
  // `namespace A.B` declares `A`.
  TSModuleDeclaration(node: { id: Estree.Node }) {
    while (node.id.type === 'TSQualifiedName') node.id = node.id.left;
    return node;
  },
};

/** @param estreeFields The fields that hold children, for each type of oxc's. */
export function layoutsFor(estreeFields: Record<string, readonly string[]>): Map<string, Layout> {
  // Copied, because V8 reads a frozen array slowly.
  return new Map(
    Object.entries({ ...estreeFields, ...BABEL_FIELDS }).map(([type, fields]) => [
      type,
      { fields: [...fields], reshape: RESHAPERS[type] },
    ]),
  );
}
