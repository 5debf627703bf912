// Where an object is not known, its properties are matched with others of the same name.
import { DisjointSets } from '../../support/disjoint-sets.js';
import { addTo, groupBy } from '../../support/group-by.js';
import { Limit } from '../../support/measures.js';
import { isJavaScript } from '../../support/paths.js';
import { FALSE } from '../../verdict/values.js';
import { checked, suspectedIn } from '../abstract-value.js';
import { NONE } from '../graph.js';
import type { FlowGraph } from '../graph.js';
import { EdgeKind } from '../summary.js';
import type { NodeId } from '../summary.js';
import type { PointsTo } from './points-to.js';
import { isElementKey } from './properties.js';

/** A read or a write of a property, with the graph's node numbers. */
export interface Access {
  script: number;
  base: NodeId;
  key: string;
  /** The result of a read, or the value of a write. */
  node: NodeId;
  /** For an assignment or a field: the offset of the property's name. */
  nameAt?: number;
  hasFixedKey?: boolean;
  /** For a read: it is never matched by name. */
  isNeverByName?: boolean;
}

/** Guess: a name such as `id`, which more files than this store under, is matched within each file alone. */
const MAX_FILES_OF_RARE_NAME = new Limit(
  3,
  'files that set a property which is matched by name across files',
);

const BUILT_IN = new Set(
  [Object, Array, String, Map, Set, Promise, Function, RegExp].flatMap(({ prototype }) =>
    Object.getOwnPropertyNames(prototype),
  ),
);

const isBuiltIn = (name: string): boolean => BUILT_IN.has(name.slice(name.indexOf(' ') + 1));

/** The accesses that go by one name, in one file or in the whole project. */
interface Group {
  reads: Access[];
  writes: Access[];
  /** The nodes that gather all the writes, and those on unknown objects. */
  everyWrite?: NodeId;
  writesOnUnknown?: NodeId;
}

/** For each script, a number that it shares with all that imports connect it to. Objects travel no further. */
function componentsOf({ scripts }: FlowGraph): number[] {
  const indexes = new Map(scripts.map(({ path }, index) => [path, index]));
  const sets = new DisjointSets<number>();
  const linked = new Set<number>();
  scripts.forEach((script, index) => {
    for (const { specifier } of script.summary.imports) {
      const target = indexes.get(script.resolve(specifier) ?? '');
      if (target === undefined) continue;
      sets.join(index, target);
      linked.add(index).add(target);
    }
  });
  // The others are connected in some way that is not seen: as global scripts, or by a bundler's aliases.
  for (const index of scripts.keys()) if (!linked.has(index)) sets.join(index, scripts.length);
  return scripts.map((_, index) => sets.representativeOf(index));
}

export class FieldBasedFlow {
  /** By what `nameOf` gives. */
  private readonly reads = new Map<string, Access[]>();
  private readonly writes = new Map<string, Access[]>();
  private readonly groups = new Map<string, Map<number, Group>>();
  private readonly inLiterals = new Map<string, NodeId>();
  private readonly inAssignments = new Map<string, NodeId>();
  /** By key: the writes of false, in the whole project. */
  private readonly switches = new Map<string, Group>();
  private readonly components: number[];

  constructor(private readonly pointsTo: PointsTo) {
    this.components = componentsOf(pointsTo.graph);
  }

  /** Before any is matched. */
  note(reads: readonly Access[], writes: readonly Access[]): void {
    for (const write of writes) {
      addTo(this.writes, this.nameOf(write), write);
      if (!this.switchesOff(write)) continue;
      const group = this.switches.get(write.key) ?? { reads: [], writes: [] };
      this.switches.set(write.key, group);
      group.writes.push(write);
    }
    for (const read of reads) {
      const name = this.nameOf(read);
      if (this.writes.has(name)) addTo(this.reads, name, read);
      this.switches.get(read.key)?.reads.push(read);
    }
  }

  /** Guess: within one file, `a.rows[i]` and `b.rows[j]` are elements of one collection. */
  nameOf({ script, base, key }: Pick<Access, 'script' | 'base' | 'key'>): string {
    if (!isElementKey(key)) return `${this.components[script]} ${key}`;
    const { graph } = this.pointsTo;
    const representative = graph.representativeOf(base);
    return `${script} ${graph.scriptOf(representative)?.summary.labels.get(graph.localOf(representative)) ?? representative}[]`;
  }

  writesOf(name: string): readonly Access[] {
    return this.writes.get(name) ?? [];
  }

  /** The writes under names that the scripts of another project read. */
  sharedWrites(): Access[] {
    const ownerOf = ({ script }: Access): unknown => this.pointsTo.graph.scripts[script]?.owner;
    return [...this.reads].flatMap(([name, reads]) => {
      const [first, second] = new Set(reads.map(ownerOf));
      return this.writesOf(name).filter((write) => second ?? ownerOf(write) !== first);
    });
  }

  /** Whether a method by this name could be any of too many. In typed code two are, since the types would know which. */
  isAmbiguous(read: Access): boolean {
    const name = this.nameOf(read);
    const count = isBuiltIn(name) ? 0 : this.writesOf(name).length;
    return (
      count > 1 &&
      (!isJavaScript(this.pointsTo.graph.scripts[read.script]?.path ?? '') || !this.groupsOf(name).has(NONE))
    );
  }

  readByName(read: Access): void {
    for (const group of [...this.groupsAround(read), this.switches.get(read.key)]) {
      if (!group) continue;
      if (group.everyWrite === undefined) {
        group.everyWrite = this.pointsTo.graph.addNode();
        for (const { node } of group.writes) this.pointsTo.flow(node, group.everyWrite);
      }
      this.pointsTo.flow(group.everyWrite, read.node, EdgeKind.ByName);
    }
  }

  /** Guess: in `lost.a`, the object may be any `{ a }`. Fields and assignments are matched by their declarations. */
  readLost(read: Access): void {
    this.doubt(read, this.inLiterals, ({ nameAt }) => nameAt === undefined);
  }

  /** The compiler gives no declaration for a property in a pattern. */
  readInPattern(read: Access): void {
    this.doubt(read, this.inAssignments, ({ nameAt }) => nameAt !== undefined);
  }

  writeByName(write: Access): void {
    for (const group of [
      this.groupOf(write),
      this.switchesOff(write) ? this.switches.get(write.key) : undefined,
    ]) {
      if (!group?.reads.length) continue;
      if (group.writesOnUnknown === undefined) {
        group.writesOnUnknown = this.pointsTo.graph.addNode();
        for (const { node } of group.reads) this.pointsTo.flow(group.writesOnUnknown, node, EdgeKind.ByName);
      }
      this.pointsTo.flow(write.node, group.writesOnUnknown);
    }
  }

  private doubt(read: Access, gatherers: Map<string, NodeId>, counts: (write: Access) => boolean): void {
    const { graph } = this.pointsTo;
    const name = this.nameOf(read);
    let gatherer = gatherers.get(name);
    if (gatherer === undefined) {
      gatherers.set(name, (gatherer = graph.addNode()));
      for (const { node } of this.writesOf(name).filter(counts))
        graph.addEdge(node, gatherer, EdgeKind.Plain);
    }
    graph.addEdge(gatherer, read.node, EdgeKind.CommonName);
  }

  /** Guess: JavaScript often clears a callback with `state.timer = false`, far from where it is tested. */
  private switchesOff({ node, nameAt }: Access): boolean {
    return nameAt !== undefined && this.pointsTo.graph.entering.at(node) === checked(FALSE);
  }

  /** `a.b === 0`, or `a.b = 3`. By name alone, that says too little about another file. */
  private isHint({ node }: Access): boolean {
    const { entering, lastEdges } = this.pointsTo.graph;
    return lastEdges.at(node) === NONE && suspectedIn(entering.at(node)) !== 0;
  }

  private groupsAround(access: Access): (Group | undefined)[] {
    const name = this.nameOf(access);
    const groups = this.writes.has(name) ? this.groupsOf(name) : undefined;
    return [groups?.get(NONE), groups?.get(access.script)];
  }

  private groupOf(write: Access): Group | undefined {
    const [shared, own] = this.groupsAround(write);
    return this.isHint(write) ? own : (shared ?? own);
  }

  /** By script, and under NONE for them all. */
  private groupsOf(name: string): Map<number, Group> {
    let groups = this.groups.get(name);
    if (groups) return groups;
    this.groups.set(name, (groups = new Map()));
    const reads = this.reads.get(name) ?? [];
    const writes = this.writes.get(name) ?? [];
    const isRare =
      !MAX_FILES_OF_RARE_NAME.isExceededBy(new Set(writes.map(({ script }) => script)).size) &&
      !isBuiltIn(name);
    const byScope = groupBy(
      writes.map((write) => [isRare && !this.isHint(write) ? NONE : write.script, write]),
    );
    for (const [scope, own] of byScope)
      groups.set(scope, { reads: scope === NONE ? reads : [], writes: own });
    for (const read of reads) groups.get(read.script)?.reads.push(read);
    return groups;
  }
}
