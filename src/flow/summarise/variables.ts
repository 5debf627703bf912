import { closest, isFunction, parentOf } from '../../syntax/ast.js';
import type { Node } from '../../syntax/ast.js';
import { isSwitchWithoutDefault } from '../../syntax/completion.js';
import type { Module } from '../../syntax/module.js';
import { hasUnseenReaders } from '../../syntax/scope.js';
import type { Binding } from '../../syntax/scope.js';
import type { NodeId } from '../summary.js';
import type { SummaryBuilder } from './builder.js';

const ownerOf = (node: Node): Node | undefined => closest(node, isFunction);

/** The node of each variable of a script. */
export class Variables {
  private readonly nodes = new Map<Binding, NodeId>();
  private readonly exposed = new Map<Binding, boolean>();

  constructor(
    private readonly graph: SummaryBuilder,
    private readonly module: Module,
  ) {}

  nodeOf(binding: Binding): NodeId {
    const node = this.nodes.get(binding) ?? this.graph.node();
    this.nodes.set(binding, node);
    return node;
  }

  /** A top-level variable of a component, which its parent or its template may set. */
  isBound({ kind, scope, identifier, declaration }: Binding): boolean {
    const { host, program } = this.module;
    if (
      host === undefined ||
      kind !== 'variable' ||
      scope !== program ||
      parentOf(identifier) !== declaration
    )
      return false;
    return (
      host.includes(identifier.name) ||
      parentOf(parentOf(declaration) ?? program)?.type === 'ExportNamedDeclaration'
    );
  }

  /** Another function assigns it, so in `if (a) { reset(); a.b }` the call can undo the narrowing. */
  isSetElsewhere(binding: Binding): boolean {
    if (binding.writes.length === 0) return false;
    const isExposed = this.exposed.get(binding) ?? this.isMentionedElsewhere(binding, binding.writes);
    this.exposed.set(binding, isExposed);
    return isExposed;
  }

  /** The compiler takes it to be set in another function or file, and after a `switch` over all of a type's members. */
  mayBeReadUnset(binding: Binding): boolean {
    return (
      this.isMentionedElsewhere(binding, binding.reads) ||
      hasUnseenReaders(binding, this.module) ||
      binding.reads.some((read) => parentOf(read)?.type === 'ExportSpecifier') ||
      binding.writes.some((write) => closest(write, isSwitchWithoutDefault))
    );
  }

  /** The compiler follows a variable's assignments within one function alone. */
  private isMentionedElsewhere(binding: Binding, mentions: readonly Node[]): boolean {
    const owner = ownerOf(binding.identifier);
    return mentions.some((mention) => ownerOf(mention) !== owner);
  }
}
