// One walk over a new tree, which gives each node its parent and lists it by type.
// It meets every node of every file, so it is written for speed: few calls, and one lookup for each node.
import { startOf } from '../ast.js';
import type { LinkedNode, Node, NodeOf } from '../ast.js';
import { MAX_DEPTH, ParseError, tooDeep } from './parse.js';

/** How to walk the nodes of one type. */
export interface Layout {
  /** The fields that may hold a child or a list of them. Without these, all are searched. */
  fields?: readonly string[];
  /** Gives the node to put in this one's place. */
  reshape?: (node: never, text: string) => object;
}

interface Group extends Layout {
  nodes: Node[];
  /** `a && b && c`, `a + b + c` and `else if` are flat to a reader, however long. */
  isFlat: boolean;
}

type Fields = Record<string, Node | (Node | null)[] | null | undefined>;

const FLAT = new Set(['LogicalExpression', 'BinaryExpression', 'IfStatement']);
/** The compiler's time grows with the square of a run's length. */
const MAX_RUN = 10_000;

class TreeIndexer {
  readonly groups = new Map<string, Group>();
  private readonly identifiers: Node[];
  /** In place of recursion: a flat run may be thousands long. */
  private readonly pending: { node: Node; group: Group; depth: number; length: number }[] = [];
  /** Of the run that is being walked, so far. */
  private runLength = 0;

  constructor(
    private readonly text: string,
    private readonly layouts: ReadonlyMap<string, Layout>,
  ) {
    this.identifiers = this.newGroup('Identifier').nodes;
  }

  walk(program: Node): void {
    this.visit(program, this.newGroup('Program'), 0);
    for (let next = this.pending.pop(); next; next = this.pending.pop()) {
      this.runLength = next.length;
      if (next.length > MAX_RUN)
        throw new ParseError(`more than ${MAX_RUN} operands or branches in a row`, startOf(next.node));
      this.visit(next.node, next.group, next.depth);
    }
  }

  private visit(node: Node, group: Group, depth: number): void {
    if (depth > MAX_DEPTH) throw tooDeep(startOf(node));
    group.nodes.push(node);
    const values = node as unknown as Fields;
    const fields = group.fields ?? Object.keys(node).filter((field) => field !== 'parent');
    for (let at = 0; at < fields.length; at++) {
      const field = fields[at] as string;
      const value = values[field];
      if (typeof value !== 'object' || value === null) continue;
      if (Array.isArray(value)) {
        for (let index = 0; index < value.length; index++) {
          const item = value[index];
          if (item) value[index] = this.adopt(item, node, group, depth);
        }
      } else {
        const child = this.adopt(value, node, group, depth);
        if (child !== value) values[field] = child;
      }
    }
  }

  private adopt(found: Node, parent: Node, outer: Group, depth: number): Node {
    const type = found.type as string | undefined;
    if (
      type === undefined ||
      (type === 'Identifier' && this.adoptName(found as NodeOf<'Identifier'>, parent))
    )
      return found;
    let node: LinkedNode = found;
    let group = this.groups.get(type) ?? this.newGroup(type);
    if (group.reshape) {
      node = group.reshape(found as never, this.text) as Node;
      group = this.groups.get(node.type) ?? this.newGroup(node.type);
    }
    node.parent = parent;
    if (group === outer && group.isFlat)
      this.pending.push({ node, group, depth, length: this.runLength + 1 });
    else this.visit(node, group, depth + 1);
    return node;
  }

  /** Nearly half of all nodes are names with no children. */
  private adoptName(name: LinkedNode & NodeOf<'Identifier'>, parent: Node): boolean {
    if (name.typeAnnotation || name.decorators?.length) return false;
    name.parent = parent;
    this.identifiers.push(name);
    return true;
  }

  private newGroup(type: string): Group {
    const layout = this.layouts.get(type);
    const group = { fields: layout?.fields, reshape: layout?.reshape, nodes: [], isFlat: FLAT.has(type) };
    this.groups.set(type, group);
    return group;
  }
}

export function indexTree(
  program: Node,
  text: string,
  layouts: ReadonlyMap<string, Layout> = new Map(),
): ReadonlyMap<string, { nodes: readonly Node[] }> {
  const indexer = new TreeIndexer(text, layouts);
  indexer.walk(program);
  return indexer.groups;
}
