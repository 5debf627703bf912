import { endOf, startOf } from './ast.js';
import type { Node, NodeOf, Span } from './ast.js';
import { parseWithBabel } from './parsers/babel.js';
import { parseWithOxc } from './parsers/oxc.js';
import type { Comment, Language, Parsed } from './parsers/parse.js';
import { firstIndex, isInAny } from './positions.js';

/** One parsed script, with parent links and its nodes listed by type. */
export class Module {
  readonly program: NodeOf<'Program'>;
  readonly comments: readonly Comment[];
  readonly isFlow: boolean;
  private readonly byType: Parsed['byType'];
  private readonly memos = new Map<unknown, unknown>();

  /**
   * @param host The rest of the .vue or .svelte file, which can see the script's top-level names.
   * @param focus In order, and without overlaps.
   */
  constructor(
    readonly text: string,
    readonly language: Language,
    readonly host?: string,
    private readonly focus?: readonly Span[],
  ) {
    const parsed = parseWithOxc(text, language) ?? parseWithBabel(text, language);
    ({ program: this.program, byType: this.byType, comments: this.comments, isFlow: this.isFlow } = parsed);
  }

  /** In no particular order. */
  nodesOf<Type extends Node['type']>(type: Type): readonly NodeOf<Type>[] {
    return (this.byType.get(type)?.nodes ?? []) as readonly NodeOf<Type>[];
  }

  /** Those that start in the stretches where sites are being looked for. By default, that is the whole text. */
  nodesInFocus<Type extends Node['type']>(type: Type): readonly NodeOf<Type>[] {
    return this.focus
      ? this.nodesOf(type).filter((node) => this.isInFocus(startOf(node)))
      : this.nodesOf(type);
  }

  isInFocus(offset: number): boolean {
    return !this.focus || isInAny(this.focus, offset);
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
    const known = this.memos.get(analyse);
    if (known === undefined && !this.memos.has(analyse)) this.memos.set(analyse, analyse(this));
    return (known ?? this.memos.get(analyse)) as Result;
  }
}

export function followsJsdocType(node: Node, module: Module): boolean {
  const start = startOf(node);
  if (module.language !== 'js') return false;
  const comment = module.commentsIn({ start: Math.max(0, start - 1000), end: start }).at(-1);
  return (
    comment !== undefined &&
    /@type\b/.test(comment.value) &&
    module.text.slice(comment.end, start).trim() === ''
  );
}
