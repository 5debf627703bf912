// In typed code, a read of a property finds what any assignment to the same declaration has put there.
import { groupBy } from '../../support/group-by.js';
import { perPath, textAt } from '../../support/lookup.js';
import { UNDEFINED } from '../../verdict/values.js';
import { smuggled } from '../cargo.js';
import type { FlowGraph, GraphScript } from '../graph.js';
import type { Access, Namesakes } from '../objects/namesakes.js';
import { EdgeKind } from '../summary.js';
import type { NodeId } from '../summary.js';
import type { NodeTypes } from './node-types.js';

export class DeclaredProperties {
  /** By key, and then by declaration: the node that gathers the assignments. */
  private readonly gatherers = new Map<string, Promise<Map<string, NodeId>>>();
  private readonly ownPaths: ReadonlySet<string>;
  private readonly augments = perPath(
    (file) => !/\/node_modules\/|\/lib\.[\w.]+$/.test(file) && AUGMENTS.test(textAt(file)),
  );

  constructor(
    private readonly graph: FlowGraph,
    private readonly namesakes: Namesakes,
    private readonly types: NodeTypes,
  ) {
    this.ownPaths = new Set(graph.scripts.map(({ path }) => path.toLowerCase()));
  }

  /** Adds the edges into some typed reads. */
  async link(reads: readonly NodeId[]): Promise<void> {
    const { graph } = this;
    const keyOf = (node: NodeId): string =>
      this.namesakes.nameOf({
        script: graph.scriptIndexes.at(node),
        base: node,
        key: graph.scriptOf(node)?.summary.labels.get(graph.localOf(node)) ?? '',
      });
    const fresh = new Set(reads.map(keyOf).filter((key) => !this.gatherers.has(key)));
    const gathered = this.gather([...fresh].flatMap((key) => this.namesakes.writesOf(key)));
    for (const key of fresh) this.gatherers.set(key, gathered);
    const [declarations] = await Promise.all([
      this.declarationsOf(
        reads.map((node) => ({ script: graph.scriptIndexes.at(node), nameAt: graph.offsetOf(node) })),
      ),
      gathered,
    ]);
    for (const [index, node] of reads.entries()) {
      const declaration = declarations[index];
      // The compiler takes an index signature to find something, and what is added to a library's type to be set.
      if (declaration === undefined || declaration.endsWith(ADDED)) graph.enter(node, smuggled(UNDEFINED));
      const gatherer = (await this.gatherers.get(keyOf(node)))?.get(declaration ?? '');
      if (gatherer !== undefined) graph.addEdge(gatherer, node, EdgeKind.Plain);
    }
  }

  private async gather(writes: readonly Access[]): Promise<Map<string, NodeId>> {
    const assignments = writes.filter(({ nameAt }) => nameAt !== undefined);
    const gatherers = new Map<string, NodeId>();
    (await this.declarationsOf(assignments)).forEach((declaration, index) => {
      if (declaration === undefined) return;
      const gatherer = gatherers.get(declaration) ?? this.graph.addNode();
      gatherers.set(declaration, gatherer);
      // An assignment can come between a test and the read that the compiler has narrowed by it.
      const kind = declaration.startsWith(LIBRARY) ? EdgeKind.Plain : EdgeKind.Hole;
      this.graph.addEdge((assignments[index] as Access).node, gatherer, kind);
    });
    return gatherers;
  }

  private async declarationsOf(
    names: readonly Pick<Access, 'script' | 'nameAt'>[],
  ): Promise<(string | undefined)[]> {
    const found: (string | undefined)[] = names.map(() => undefined);
    const ask = async ([script, indexes]: [number, number[]]): Promise<void> => {
      const offsets = indexes.map((index) => names[index]?.nameAt ?? 0);
      (await this.types.declarationsAt(this.graph.scripts[script] as GraphScript, offsets)).forEach(
        (declared, at) => {
          // A library's `current` or `value` serves unrelated objects all over the project.
          const scope =
            declared && this.ownPaths.has(declared.file.toLowerCase()) ? '' : `${LIBRARY}${script}`;
          found[indexes[at] as number] =
            declared &&
            `${scope} ${declared.file}:${declared.id}${this.augments(declared.file) ? ADDED : ''}`;
        },
      );
    };
    await Promise.all([...groupBy(names.map(({ script }, index) => [script, index]))].map(ask));
    return found;
  }
}

const LIBRARY = 'library ';
const ADDED = ' added';
const AUGMENTS =
  /^\s*(declare (global\b|module\s*['"])|(declare )?(interface Window|namespace (Express|NodeJS))\b)/m;
