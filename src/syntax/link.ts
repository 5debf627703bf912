// One walk over a new tree, which gives each node its parent and lists it by type.
import { startOf } from './ast.js';
import type { LinkedNode, Node } from './ast.js';
import { MAX_DEPTH, tooDeep } from './parse.js';

/** How to walk the trees of one parser. */
export interface TreeShape {
  /** The fields that may hold a child or a list of them. */
  fieldsOf(type: string): readonly string[] | undefined;
  /** The node to put in the child's place. */
  adopt(child: Node): Node;
}

type Fields = Record<string, Node | (Node | null)[] | null | undefined>;

/** `a && b && c`, `a + b + c` and `else if` are flat to a reader, however long. */
const isFlat = (type: string): boolean =>
  type === 'LogicalExpression' || type === 'BinaryExpression' || type === 'IfStatement';

/** Without recursion: a flat run may be thousands long. */
export function link(program: Node, shape: TreeShape): Map<string, Node[]> {
  const byType = new Map<string, Node[]>();
  const pending: Node[] = [program];
  const depths = [0];
  const adopt = (found: Node, parent: Node, depth: number): Node => {
    const child: LinkedNode = shape.adopt(found);
    child.parent = parent;
    pending.push(child);
    depths.push(child.type === parent.type && isFlat(child.type) ? depth : depth + 1);
    return child;
  };
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { type } = node;
    const depth = depths.pop() ?? 0;
    if (depth > MAX_DEPTH) throw tooDeep(startOf(node));
    const others = byType.get(type);
    if (others) others.push(node);
    else byType.set(type, [node]);
    const fields = node as unknown as Fields;
    for (const field of shape.fieldsOf(type) ?? Object.keys(node)) {
      const value = fields[field];
      if (typeof value !== 'object' || value === null || field === 'parent') continue;
      if (Array.isArray(value)) {
        for (let index = 0; index < value.length; index++) {
          const item = value[index];
          if (item?.type) value[index] = adopt(item, node, depth);
        }
      } else if (value.type) {
        const child = adopt(value, node, depth);
        if (child !== value) fields[field] = child;
      }
    }
  }
  return byType;
}
