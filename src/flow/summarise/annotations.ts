// What a type annotation says without a compiler.
import { parentOf } from '../../syntax/ast.js';
import type { Node } from '../../syntax/ast.js';
import { bindingOf } from '../../syntax/scope.js';
import type { Binding } from '../../syntax/scope.js';
import { falsyOfType } from '../../verdict/values.js';
import { suspected } from '../abstract-value.js';
import { EdgeKind, INSTANCE } from '../summary.js';
import type { NodeId } from '../summary.js';
import type { Walk } from './walk.js';

const instanceNodes = (): Map<Binding, NodeId> => new Map();

function instancesOf(name: Node, walk: Walk): NodeId | undefined {
  const binding = bindingOf(name, walk.module);
  if (binding?.kind !== 'import' && binding?.declaration.type !== 'ClassDeclaration') return undefined;
  const known = walk.module.once(instanceNodes);
  const node = known.get(binding) ?? walk.graph.load(walk.variables.nodeOf(binding), INSTANCE, true);
  known.set(binding, node);
  return node;
}

export const isAnyType = (annotation: Node | null | undefined): boolean =>
  annotation?.type === 'TSTypeAnnotation' && /^TS(Any|Unknown)Keyword$/.test(annotation.typeAnnotation.type);

/** `put(value: T)` in a `class Box<T>`. */
export function hasTypeOfContents(parameter: Node, method: Node, { module }: Walk): boolean {
  const owner = method.type === 'ClassMethod' ? parentOf(parentOf(method) as Node) : undefined;
  const declared = owner && 'typeParameters' in owner ? owner.typeParameters : undefined;
  const [, type] = (declared && /:\s*(\w+)/.exec(module.textOf(parameter))) ?? [];
  return type !== undefined && new RegExp(`[<,]\\s*${type}\\b`).test(module.textOf(declared as Node));
}

/**
 * Guess: `store: Store` holds the instances of `Store`, even if they are injected or come from outside.
 * A Flow annotation such as `?string` is not checked, but it shows intent.
 */
export function annotate(slot: NodeId, type: Node | null | undefined, walk: Walk): void {
  if (!type) return;
  switch (type.type) {
    case 'TSTypeAnnotation':
    case 'TypeAnnotation':
    case 'NullableTypeAnnotation':
      return annotate(slot, type.typeAnnotation, walk);
    case 'TSUnionType':
    case 'UnionTypeAnnotation':
      return type.types.forEach((member: Node) => annotate(slot, member, walk));
    case 'TSTypeReference': {
      const instances = instancesOf(type.typeName, walk);
      if (instances !== undefined) walk.graph.flow(instances, slot, EdgeKind.Objects);
      return;
    }
    default: {
      const primitive = /^(String|Number|Boolean)(Literal)?TypeAnnotation$/.exec(type.type)?.[1];
      if (primitive) walk.graph.enter(slot, suspected(falsyOfType(primitive.toLowerCase())));
    }
  }
}
