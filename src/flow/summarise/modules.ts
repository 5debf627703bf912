// Imports, exports and namespaces.
import { literalOf } from '../../patterns/literals.js';
import { forEachChild, keyName } from '../../syntax/ast.js';
import type { Node, NodeOf } from '../../syntax/ast.js';
import { bindingOf, initializerOf } from '../../syntax/scope.js';
import type { Binding } from '../../syntax/scope.js';
import { valueSetOf } from '../../verdict/values.js';
import { EdgeKind, EXPORTS, GLOBALS } from '../summary.js';
import { readClass, readFunction } from './functions.js';
import { assign, exportWhole } from './references.js';
import type { Walk } from './walk.js';

const nameIn = (key: Node): string => keyName(key, false) ?? 'default';

function namesIn(declaration: Node, walk: Walk): Binding[] {
  if (declaration.type === 'VariableDeclaration')
    return declaration.declarations.flatMap(({ id }) => namesIn(id, walk));
  if ('id' in declaration && declaration.id) return namesIn(declaration.id, walk);
  const binding = bindingOf(declaration, walk.module);
  if (binding)
    return binding.identifier === declaration || binding.writes.includes(declaration as never)
      ? [binding]
      : [];
  const found: Binding[] = [];
  if (/(Pattern|Property|RestElement)$/.test(declaration.type))
    forEachChild(declaration, (part) => found.push(...namesIn(part, walk)));
  return found;
}

function noteConstant(name: string, binding: Binding | undefined, { graph, module, exports }: Walk): void {
  const value = exports === EXPORTS && binding?.kind === 'const' ? initializerOf(binding) : undefined;
  const literal = value && literalOf(value, module);
  if (literal) graph.summary.constants.set(name, valueSetOf(literal.value));
}

function runExport({ declaration, specifiers, source }: NodeOf<'ExportNamedDeclaration'>, walk: Walk): void {
  const { graph, variables } = walk;
  if (declaration) walk.run(declaration);
  for (const binding of declaration ? namesIn(declaration, walk) : []) {
    noteConstant(binding.identifier.name, binding, walk);
    // The other blocks of a namespace see its exports as they see globals.
    for (const owner of walk.exports === EXPORTS ? [EXPORTS] : [walk.exports, GLOBALS])
      graph.store(owner, binding.identifier.name, variables.nodeOf(binding));
    // Unlike a module's, a namespace's variable can be set from outside: `Config.debug = false`.
    if (walk.exports !== EXPORTS && binding.kind === 'variable')
      graph.flow(
        graph.load(walk.exports, binding.identifier.name, true),
        variables.nodeOf(binding),
        EdgeKind.Hole,
      );
  }
  const from = source && graph.imported(source.value);
  for (const specifier of specifiers) {
    const local = specifier.type === 'ExportSpecifier' ? specifier.local : undefined;
    const binding = local && !source ? bindingOf(local, walk.module) : undefined;
    const value =
      typeof from === 'number'
        ? local
          ? graph.load(from, nameIn(local))
          : from
        : binding && variables.nodeOf(binding);
    const name = nameIn(specifier.exported);
    if (value !== undefined) graph.store(walk.exports, name, value);
    noteConstant(name, binding, walk);
    if (source && local)
      graph.summary.reexports.push({ specifier: source.value, name, original: nameIn(local) });
  }
}

function runNamespace({ id, body }: NodeOf<'TSModuleDeclaration'>, walk: Walk): void {
  const outer = walk.exports;
  walk.exports = walk.graph.allocate('object');
  assign(id, walk.exports, walk);
  if (body) walk.run(body);
  walk.exports = outer;
}

/** @returns Whether the statement is one of these. */
export function runModuleStatement(node: Node, walk: Walk): boolean {
  const { graph } = walk;
  switch (node.type) {
    case 'ImportDeclaration': {
      const source = graph.imported(node.source.value);
      for (const specifier of node.specifiers) {
        const key = specifier.type === 'ImportSpecifier' ? nameIn(specifier.imported) : 'default';
        assign(
          specifier.local,
          specifier.type === 'ImportNamespaceSpecifier' ? source : graph.load(source, key, key === 'default'),
          walk,
        );
      }
      return true;
    }
    case 'TSImportEqualsDeclaration':
      if (node.moduleReference.type === 'TSExternalModuleReference')
        assign(node.id, graph.imported(node.moduleReference.expression.value), walk);
      return true;
    case 'ExportNamedDeclaration':
      runExport(node, walk);
      return true;
    case 'ExportAllDeclaration': {
      const source = graph.imported(node.source.value);
      const { exported } = node as { exported?: Node | null };
      if (exported) graph.store(EXPORTS, nameIn(exported), source);
      else {
        graph.inherit(EXPORTS, source);
        graph.summary.reexports.push({ specifier: node.source.value });
      }
      return true;
    }
    case 'ExportDefaultDeclaration': {
      const { declaration } = node;
      const value =
        declaration.type === 'ClassDeclaration'
          ? readClass(declaration, walk)
          : declaration.type === 'FunctionDeclaration'
            ? readFunction(declaration, walk).node
            : walk.value(declaration);
      if (declaration.type === 'FunctionDeclaration' && declaration.id) assign(declaration.id, value, walk);
      graph.store(EXPORTS, 'default', value);
      return true;
    }
    case 'TSExportAssignment':
      exportWhole(walk.value(node.expression), walk);
      return true;
    case 'TSModuleDeclaration':
      if (!node.declare) runNamespace(node, walk);
      return true;
    default:
      return false;
  }
}
