import { addTo } from '../support/group-by.js';
import { closest, contains, endOf, isFunction, parentOf, spanOf, startOf, withWrappers } from './ast.js';
import type { Node, NodeOf, Span } from './ast.js';
import type { Module } from './module.js';

type Name = NodeOf<'Identifier' | 'JSXIdentifier'>;

export interface Binding {
  identifier: Name;
  /** The declarator, the function of a parameter, the import specifier, and so on. */
  declaration: Node;
  kind: 'const' | 'variable' | 'parameter' | 'import' | 'other';
  scope: Node;
  /** Only `declare`d: it may not exist when the code runs. */
  isAmbient: boolean;
  reads: Name[];
  /** Assignments, and any further declarations. */
  writes: Name[];
}

/** Climbs from a name in a destructuring pattern to the whole pattern. */
function patternAround(name: Node): Node {
  for (let node = withWrappers(name); ;) {
    const parent = parentOf(node);
    const isPart =
      parent?.type === 'ArrayPattern' ||
      parent?.type === 'ObjectPattern' ||
      parent?.type === 'RestElement' ||
      parent?.type === 'TSParameterProperty' ||
      (parent?.type === 'AssignmentPattern' && parent.left === node) ||
      (parent?.type === 'ObjectProperty' &&
        parent.value === node &&
        parentOf(parent)?.type === 'ObjectPattern');
    if (!isPart) return node;
    node = parent;
  }
}

/** Whether the expression is assigned to, counted up or down, or filled by a loop or a pattern. */
export function isWriteTarget(expression: Node): boolean {
  const target = patternAround(expression);
  const parent = parentOf(target);
  switch (parent?.type) {
    case 'AssignmentExpression':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === target;
    default:
      return parent?.type === 'UpdateExpression';
  }
}

const VAR_SCOPES = new Set(['Program', 'StaticBlock', 'TSModuleBlock']);
const BLOCKS = new Set([
  'BlockStatement',
  'SwitchStatement',
  'ForStatement',
  'ForInStatement',
  'ForOfStatement',
]);
const isVarScope = (node: Node): boolean => isFunction(node) || VAR_SCOPES.has(node.type);
// A function's body counts as the function, so that `var a` meets the parameter `a`.
const isBlockScope = (node: Node): boolean =>
  isVarScope(node) || (BLOCKS.has(node.type) && !isFunction(parentOf(node)));
const isDeclareOnly = (node: Node): boolean => 'declare' in node && node.declare === true;

function declaredBy(identifier: Name, program: Node): Binding | undefined {
  const pattern = patternAround(identifier);
  const declaration = parentOf(pattern) ?? program;
  const bind = (kind: Binding['kind'], scope: Node = program): Binding => ({
    identifier,
    declaration,
    kind,
    scope,
    isAmbient: declaration.type === 'TSDeclareFunction' || closest(identifier, isDeclareOnly) !== undefined,
    reads: [],
    writes: [],
  });
  if (isFunction(declaration) && (declaration.params as Node[]).includes(pattern))
    return bind('parameter', declaration);
  switch (declaration.type) {
    case 'VariableDeclarator': {
      if (declaration.id !== pattern) return undefined;
      const { kind } = parentOf(declaration) as NodeOf<'VariableDeclaration'>;
      const scope = closest(declaration, kind === 'var' ? isVarScope : isBlockScope);
      return bind(
        kind === 'var' || kind === 'let' ? 'variable' : kind === 'const' ? 'const' : 'other',
        scope,
      );
    }
    case 'CatchClause':
      return bind('other', declaration);
    case 'FunctionExpression':
    case 'ClassExpression':
      return declaration.id === pattern ? bind('other', declaration) : undefined;
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
    case 'TSDeclareFunction':
    case 'TSEnumDeclaration':
    case 'TSModuleDeclaration':
      return declaration.id === pattern ? bind('other', closest(declaration, isBlockScope)) : undefined;
    case 'TSImportEqualsDeclaration':
      return declaration.id === pattern ? bind('import') : undefined;
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier':
      return bind('import');
    default:
      return undefined;
  }
}

/** False for names that are no variables: `b` in `a.b`, `{ b: 1 }`, `break b` and `import { b as c }`. */
function namesVariable(name: Name): boolean {
  const parent = parentOf(name) as unknown as Record<string, unknown>;
  if (parent.property === name || parent.key === name) return parent.computed === true;
  if (parent.type === 'PrivateName' || parent.type === 'JSXAttribute') return false;
  return parent.label !== name && parent.imported !== name && parent.exported !== name;
}

interface NameIndex {
  mentions: Map<string, Name[]>;
  resolved: Set<string>;
  bindings: Map<Node, Binding>;
}

function indexNames(module: Module): NameIndex {
  const mentions = new Map<string, Name[]>();
  for (const type of ['Identifier', 'JSXIdentifier'] as const)
    for (const name of module.nodesOf(type)) if (namesVariable(name)) addTo(mentions, name.name, name);
  return { mentions, resolved: new Set(), bindings: new Map() };
}

/** Each place where a variable of that name is declared, read or written. */
export const variablesNamed = (name: string, module: Module): readonly Name[] =>
  module.once(indexNames).mentions.get(name) ?? [];

/** Where a variable can be seen. In `function f(a = b) { var b; }` and `switch (b) { default: let b; }`, the first `b` is another. */
function visibleIn({ scope, kind, declaration }: Binding): Span {
  if (scope.type === 'Program') return { start: -1, end: Infinity };
  if (scope.type === 'SwitchStatement') return { start: endOf(scope.discriminant), end: endOf(scope) };
  if (!isFunction(scope) || (kind !== 'parameter' && declaration === scope)) return spanOf(scope);
  return { start: startOf(kind === 'parameter' ? (scope.params[0] as Node) : scope.body), end: endOf(scope) };
}

/** Most names stand in one of these, which neither declare nor assign them. */
const READERS = new Set([
  'MemberExpression',
  'CallExpression',
  'BinaryExpression',
  'LogicalExpression',
  'ReturnStatement',
  'TSTypeReference',
  'IfStatement',
  'UnaryExpression',
]);
const isSurelyRead = (name: Name): boolean => READERS.has(parentOf(name)?.type ?? '');

function noteUse(name: Name, binding: Binding): void {
  const isWritten = !isSurelyRead(name) && isWriteTarget(name);
  const parent = isWritten ? parentOf(withWrappers(name)) : undefined;
  const isUpdated =
    parent?.type === 'UpdateExpression' ||
    (parent?.type === 'AssignmentExpression' && parent.operator !== '=');
  if (isWritten) binding.writes.push(name);
  if (!isWritten || isUpdated) binding.reads.push(name);
}

function resolveAll(names: readonly Name[], program: Node, bindings: Map<Node, Binding>): void {
  const byScope = new Map<Node, Binding>();
  const uses: Name[] = [];
  for (const name of names) {
    const declared = isSurelyRead(name) ? undefined : declaredBy(name, program);
    if (!declared) {
      uses.push(name);
      continue;
    }
    const earlier = byScope.get(declared.scope);
    if (earlier) earlier.writes.push(name);
    else byScope.set(declared.scope, declared);
    bindings.set(name, earlier ?? declared);
  }
  if (byScope.size === 0) return;
  // Down the file, with the scopes that are open at each use: far quicker than climbing the tree from each.
  const scopes = [...byScope.values()]
    .map((binding) => ({ binding, ...visibleIn(binding) }))
    .sort((a, b) => b.start - a.start || a.end - b.end);
  const open: typeof scopes = [];
  for (const name of uses.sort((a, b) => startOf(a) - startOf(b))) {
    const at = startOf(name);
    while ((scopes.at(-1)?.start ?? Infinity) <= at) open.push(scopes.pop() as (typeof scopes)[number]);
    while ((open.at(-1)?.end ?? Infinity) <= at) open.pop();
    const binding = open.at(-1)?.binding;
    if (!binding) continue;
    bindings.set(name, binding);
    noteUse(name, binding);
  }
}

/** Resolves one name at a time, on demand: most names in a file are never asked about. */
export function bindingOf(node: Node, module: Module): Binding | undefined {
  if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier') return undefined;
  const { mentions, resolved, bindings } = module.once(indexNames);
  const known = bindings.get(node);
  if (known) return known;
  if (!resolved.has(node.name)) {
    resolved.add(node.name);
    resolveAll(mentions.get(node.name) ?? [], module.program, bindings);
  }
  return bindings.get(node);
}

/** Whether the node is the built-in of that name, and not a local that hides it. */
export function isGlobal(node: Node, name: string, module: Module): boolean {
  return node.type === 'Identifier' && node.name === name && (bindingOf(node, module)?.isAmbient ?? true);
}

/** What a variable is set to, where it is set once and in its declaration. */
export function initializerOf(binding: Binding | undefined): Node | undefined {
  if (binding?.declaration.type !== 'VariableDeclarator' || binding.writes.length > 0) return undefined;
  return binding.declaration.id === binding.identifier ? (binding.declaration.init ?? undefined) : undefined;
}

/** A `var` can be read before its declaration, and is then undefined. */
export function isVar({ declaration }: Binding): boolean {
  const statement = parentOf(declaration);
  return statement?.type === 'VariableDeclaration' && statement.kind === 'var';
}

/** JSX reads a name that it does not spell, such as `React` or `h`. */
export const hasJsxIn = (span: Span, module: Module): boolean =>
  [...module.nodesOf('JSXElement'), ...module.nodesOf('JSXFragment')].some((node) =>
    contains(span, spanOf(node)),
  );

/** The function that a callee names, where it is declared in this file. */
export function localFunction(callee: Node, module: Module): Node | undefined {
  const binding = bindingOf(callee, module);
  return binding?.kind === 'other' ? binding.declaration : initializerOf(binding);
}

export const isImportOrExport = (statement: Node): boolean =>
  /^(Import|Export|TSImportEquals|TSExportAssignment)/.test(statement.type);

/** Only a statement that would throw in a browser's script counts: one under a test of `module` does not. */
const isCommonJs = (statement: Node, module: Module): boolean =>
  module.language === 'js' &&
  /^((module\.)?exports\b[\w$.]*\s*=|(const|let|var)\s[^=;]+=\s*require\(|Object\.defineProperty\(exports,)/.test(
    module.text.slice(startOf(statement), startOf(statement) + 200),
  );

/** In a script, or in a component with a template, other code sees the top-level names. */
const sharesTopLevel = (module: Module): boolean =>
  module.host !== undefined ||
  !module.program.body.some((statement) => isImportOrExport(statement) || isCommonJs(statement, module));

const usesEval = (module: Module): boolean =>
  module
    .nodesOf('CallExpression')
    .some(({ callee }) => callee.type === 'Identifier' && callee.name === 'eval');

/** Whether code that `reads` does not list can get at the variable. */
export function hasUnseenReaders(binding: Binding, module: Module): boolean {
  const statement = parentOf(binding.declaration);
  return (
    (statement !== undefined && parentOf(statement)?.type === 'ExportNamedDeclaration') ||
    (binding.scope === module.program && module.once(sharesTopLevel)) ||
    module.once(usesEval)
  );
}
