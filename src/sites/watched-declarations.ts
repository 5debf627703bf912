// Which declarations rule 2 has to watch for an edit.
import { useOfResult } from '../patterns/result-use.js';
import { addTo } from '../support/group-by.js';
import {
  closest,
  isCall,
  isConstructor,
  isField,
  isFunction,
  isMember,
  isTopLevel,
  parentOf,
  spanOf,
  startOf,
} from '../syntax/ast.js';
import type { Field, FunctionNode, Node } from '../syntax/ast.js';
import type { Module } from '../syntax/module.js';
import { bindingOf, hasUnseenReaders, localFunction } from '../syntax/scope.js';
import { isOnlyTested } from '../verdict/use.js';
import {
  assignedProperty,
  declarationOf,
  inferredMembers,
  infersResult,
  isAssignedItsType,
  queriedName,
  untypedNames,
  untypedParameters,
} from './declarations.js';
import type { Declaration } from './declarations.js';

/** By function: what its local classes and types take from its variables, and its result may hold by name. */
function localTypeParts(module: Module): Map<Node, Declaration[]> {
  const parts = new Map<Node, Declaration[]>();
  if (module.language === 'js') return parts;
  for (const node of [...module.nodesOf('ClassBody'), ...module.nodesOf('TSTypeQuery')]) {
    const own = node.type === 'ClassBody' ? inferredMembers(node, module) : [queriedName(node, module)];
    for (let owner = closest(node, isFunction); owner; owner = closest(owner, isFunction))
      for (const declaration of own) addTo(parts, owner, declaration);
  }
  return parts;
}

/** The fields of a class that its constructor gives their types. */
function fieldsTypedBy(owner: Node): Field[] {
  const members = isConstructor(owner) ? parentOf(owner) : undefined;
  return members?.type === 'ClassBody' ? members.body.filter(isAssignedItsType) : [];
}

function freedomOf(owner: FunctionNode, module: Module): Declaration['mayChange'] {
  if (!isOnlyTested(useOfResult(owner, module))) return undefined;
  return isCall(parentOf(owner)) && !isTopLevel(owner) ? 'in place' : 'for its callers';
}

function watchedIn(owner: FunctionNode, node: Node, module: Module): Declaration[] {
  const isInParameters = startOf(node) < startOf(owner.body);
  const isInferred = infersResult(owner, module);
  return [
    isInferred || isInParameters
      ? [
          {
            ...declarationOf(owner, module),
            mayChange: isInParameters ? undefined : freedomOf(owner, module),
          },
        ]
      : [],
    isInParameters ? untypedParameters(owner) : [],
    isInferred ? (module.once(localTypeParts).get(owner) ?? []) : [],
    fieldsTypedBy(owner).map((field) => declarationOf(field, module)),
  ].flat();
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
  // `this.a = …` and `exports.a = …` declare `a` in JavaScript.
  const assigned = module.language === 'js' ? assignedProperty(node, module) : undefined;
  const own = assigned && /^(this|exports|module)\./.test(assigned.name) ? [assigned] : [];
  if (!owner) return { own, reachesExports: true };
  if (!isField(owner)) own.push(...watchedIn(owner, node, module));
  else if (!owner.typeAnnotation) own.push(declarationOf(owner, module));
  return { own, reachesExports: false };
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

/** How a top-level variable that is not exported gets into a type that is: `typeof a`, `(b = a) =>`, `f.c = a`. */
function typesFromVariables(module: Module): Declaration[] {
  const isInSignature = (node: Node): boolean => {
    const block = closest(node, ({ type }) => type === 'BlockStatement');
    return !block || isTopLevel(block);
  };
  const owners = new Set(
    module
      .nodesOf('AssignmentPattern')
      .filter(isInSignature)
      .flatMap((node) => closest(node, isFunction) ?? []),
  );
  const expandos = module
    .nodesOf('AssignmentExpression')
    .filter(
      ({ left }) => isMember(left) && isTopLevel(left) && isFunction(localFunction(left.object, module)),
    );
  return [
    module
      .nodesOf('TSTypeQuery')
      .filter(isInSignature)
      .map((query) => queriedName(query, module)),
    [...owners].flatMap(untypedParameters),
    expandos.flatMap(({ right }) => assignedProperty(right, module) ?? []),
  ].flat();
}

/** The exported declarations whose types are inferred. */
export function exportedDeclarations(module: Module): Declaration[] {
  const found: Declaration[] = [];
  for (const node of module.nodesOf('VariableDeclarator')) {
    if (!node.init || !isTopLevel(node)) continue;
    for (const name of untypedNames(node.id).filter((candidate) => isExported(candidate, module)))
      found.push({ position: startOf(name), span: spanOf(node), name: name.name });
  }
  for (const node of module.nodesOf('FunctionDeclaration')) {
    const isVisible = isTopLevel(node) && (!node.id || isExported(node.id, module));
    if (isVisible && infersResult(node, module)) found.push(declarationOf(node, module));
  }
  // A class is often reached through something else that is exported, so all of them count.
  for (const body of module.nodesOf('ClassBody').filter(isTopLevel))
    found.push(...inferredMembers(body, module));
  for (const node of module.nodesOf('ExportDefaultDeclaration')) {
    if (node.declaration.type.endsWith('Declaration')) continue;
    found.push({
      position: module.text.indexOf('default', startOf(node)),
      span: spanOf(node),
      name: 'the default export',
    });
  }
  return module.language === 'js' ? found : found.concat(typesFromVariables(module));
}
