import { endOf, forEachChild, startOf } from './ast.js';
import type { LinkedNode, Node, NodeOf, Span } from './ast.js';
import { MAX_DEPTH, parse, tooDeep } from './parse.js';
import type { Comment, Language } from './parse.js';
import { firstIndex } from './positions.js';

/** One parsed script, with parent links and its nodes listed by type. */
export class Module {
  readonly program: NodeOf<'Program'>;
  readonly comments: readonly Comment[];
  readonly isFlow: boolean;
  private readonly byType = new Map<string, Node[]>();
  private readonly memos = new Map<unknown, unknown>();

  /** @param host The rest of the .vue or .svelte file, which can see the script's top-level names. */
  constructor(
    readonly text: string,
    readonly language: Language,
    readonly host?: string,
  ) {
    ({ program: this.program, comments: this.comments, isFlow: this.isFlow } = parse(text, language));
    this.index();
  }

  /** In no particular order. */
  nodesOf<Type extends Node['type']>(type: Type): readonly NodeOf<Type>[] {
    return (this.byType.get(type) ?? []) as NodeOf<Type>[];
  }

  textOf(node: Node): string {
    return this.text.slice(startOf(node), endOf(node));
  }

  commentsIn({ start, end }: Span): Comment[] {
    return this.comments.slice(
      firstIndex(this.comments, (comment) => comment.start >= start),
      firstIndex(this.comments, (comment) => comment.start >= end),
    );
  }

  /** Runs an analysis of the whole module once, when it is first needed. */
  once<Result>(analyse: (module: Module) => Result): Result {
    if (!this.memos.has(analyse)) this.memos.set(analyse, analyse(this));
    return this.memos.get(analyse) as Result;
  }

  private index(): void {
    const pending: Node[] = [this.program];
    const depths = [0];
    let parent: Node = this.program;
    let depth = 0;
    const link = (child: LinkedNode): void => {
      child.parent = parent;
      pending.push(child);
      // `a && b && c`, `a + b + c` and `else if` are flat to a reader, however long.
      const isFlat = child.type === parent.type && FLAT.has(child.type);
      depths.push(isFlat ? depth : depth + 1);
    };
    for (let node = pending.pop(); node; node = pending.pop()) {
      depth = depths.pop() ?? 0;
      if (depth > MAX_DEPTH) throw tooDeep(startOf(node));
      const others = this.byType.get(node.type);
      if (others) others.push(node);
      else this.byType.set(node.type, [node]);
      parent = node;
      forEachChild(node, link);
    }
  }
}

const FLAT = new Set(['LogicalExpression', 'BinaryExpression', 'IfStatement']);
