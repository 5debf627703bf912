import type { Span } from '../syntax/ast.js';
import { firstIndex } from '../syntax/positions.js';

/** What the syntax trees of both compilers have in common. */
interface TreeNode<Self> {
  readonly end: number;
  getStart(): number;
  forEachChild(visit: (child: Self) => undefined): unknown;
}

const childLists = new WeakMap<object, unknown[]>();

/** Kept, so that a block of many thousand statements is searched and not walked each time. */
function childrenOf<Node extends TreeNode<Node>>(node: Node): Node[] {
  if (!childLists.has(node)) {
    const children: Node[] = [];
    node.forEachChild((child) => void children.push(child));
    childLists.set(
      node,
      children.sort((a, b) => a.end - b.end),
    );
  }
  return childLists.get(node) as Node[];
}

/** The nodes that hold the span, the innermost first. */
export function nodesAround<Node extends TreeNode<Node>>(root: Node, { start, end }: Span): Node[] {
  const nodes: Node[] = [];
  for (let node: Node | undefined = root; node;) {
    nodes.push(node);
    const children: Node[] = childrenOf(node);
    const child: Node | undefined = children[firstIndex(children, (other) => other.end >= end)];
    node = child && child.getStart() <= start ? child : undefined;
  }
  return nodes.reverse();
}

export function nodeAt<Node extends TreeNode<Node>>(root: Node, span: Span): Node | undefined {
  const [node] = nodesAround(root, span);
  return node?.end === span.end && node.getStart() === span.start ? node : undefined;
}
