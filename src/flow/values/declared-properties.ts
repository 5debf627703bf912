// In typed code, a read of a property finds what any assignment to the same declaration has put there.
import { groupBy } from '../../support/group-by.js';
import { perPath, textAt } from '../../support/lookup.js';
import { UNDEFINED } from '../../verdict/values.js';
import { unchecked } from '../abstract-value.js';
import type { FlowGraph, GraphScript, TypeSource } from '../graph.js';
import type { Access, FieldBasedFlow } from '../objects/field-based.js';
import { EdgeKind } from '../summary.js';
import type { NodeId } from '../summary.js';
import type { NodeTypes } from './node-types.js';

interface Declaration {
  /** The node that gathers the assignments to it. */
  node: NodeId;
  file: string;
  isOwn: boolean;
}

const AUGMENTS =
  /^\s*(declare (global\b|module\s*['"])|(declare )?(interface Window|namespace (Express|NodeJS))\b)/m;

export class DeclaredProperties {
  private readonly declarations = new Map<string, Declaration>();
  private readonly linked = new Set<Access>();
  private readonly ownPaths: ReadonlySet<string>;
  private readonly augments = perPath(
    (file) => !/\/node_modules\/|\/lib\.[\w.]+$/.test(file) && AUGMENTS.test(textAt(file)),
  );

  constructor(
    private readonly graph: FlowGraph,
    private readonly fieldBased: FieldBasedFlow,
    private readonly types: NodeTypes,
  ) {
    this.ownPaths = new Set(graph.scripts.map(({ path }) => path.toLowerCase()));
  }

  /** Adds the edges into some typed reads of one project, from that project's assignments. */
  async linkReads(reads: readonly NodeId[], owner: TypeSource): Promise<void> {
    const { graph, fieldBased } = this;
    const places = reads.map((node) => ({
      script: graph.scriptIndexes.at(node),
      nameAt: graph.offsetOf(node),
    }));
    const names = reads.map((base) =>
      fieldBased.nameOf({
        script: graph.scriptIndexes.at(base),
        base,
        key: graph.scriptOf(base)?.summary.labels.get(graph.localOf(base)) ?? '',
      }),
    );
    const writes = [...new Set(names)].flatMap((name) => fieldBased.writesOf(name));
    const [declarations] = await Promise.all([this.declarationsOf(places), this.linkWrites(writes, owner)]);
    reads.forEach((node, index) => {
      const declaration = declarations[index];
      // The compiler takes `table.key` to find something, and `interface Window { app: App }` to be set.
      if (!declaration || this.augments(declaration.file)) graph.enter(node, unchecked(UNDEFINED));
      if (declaration) graph.addEdge(declaration.node, node, EdgeKind.Plain);
    });
  }

  /** Adds the edges from those of some writes that are one project's assignments. @returns The nodes that they lead to. */
  async linkWrites(writes: readonly Access[], owner: TypeSource): Promise<NodeId[]> {
    const fresh = writes.filter(
      (write) =>
        write.nameAt !== undefined &&
        this.graph.scripts[write.script]?.owner === owner &&
        !this.linked.has(write),
    );
    const declarations = await this.declarationsOf(fresh);
    return fresh.flatMap((write, index) => {
      const declaration = declarations[index];
      this.linked.add(write);
      // In `if (a.b) { reset(); a.b.c }`, an assignment can come between the test and the narrowed read.
      if (declaration)
        this.graph.addEdge(write.node, declaration.node, declaration.isOwn ? EdgeKind.Hole : EdgeKind.Plain);
      return declaration?.node ?? [];
    });
  }

  private async declarationsOf(
    names: readonly Pick<Access, 'script' | 'nameAt'>[],
  ): Promise<(Declaration | undefined)[]> {
    const found: (Declaration | undefined)[] = names.map(() => undefined);
    const ask = async ([script, indexes]: [number, number[]]): Promise<void> => {
      const offsets = indexes.map((index) => names[index]?.nameAt ?? 0);
      (await this.types.declarationsAt(this.graph.scripts[script] as GraphScript, offsets)).forEach(
        (declared, at) => {
          if (!declared) return;
          const isOwn = this.ownPaths.has(declared.file.toLowerCase());
          // A library's `current` or `value` serves unrelated objects all over the project.
          const key = `${isOwn ? '' : script} ${declared.file}:${declared.id}`;
          if (!this.declarations.has(key))
            this.declarations.set(key, { node: this.graph.addNode(), file: declared.file, isOwn });
          found[indexes[at] as number] = this.declarations.get(key);
        },
      );
    };
    await Promise.all([...groupBy(names.map(({ script }, index) => [script, index]))].map(ask));
    return found;
  }
}
