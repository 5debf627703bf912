import { endOf, neighbourOf, parentOf, siblingsOf, spanOf, startOf } from '../syntax/ast.js';
import type { Node, Span } from '../syntax/ast.js';
import { commentsBefore, isAboutNext } from '../syntax/directives.js';
import type { Module } from '../syntax/module.js';
import { skipTrivia } from '../syntax/positions.js';
import { bindingOf, isImportOrExport } from '../syntax/scope.js';
import type { Binding } from '../syntax/scope.js';
import { render } from './edited-text.js';
import type { Edit } from './edited-text.js';
import { continuesALine, isOpenEnded } from './statement-ends.js';

/** A name with the number of its uses, or a comma-separated list of such parts. */
interface Part extends Span {
  uses?: number;
  parts?: Part[];
}

/** An `import`, `require` or `var` statement, as plain data that outlives the syntax tree. */
export interface DeclaringStatement extends Part {
  comments: Span[];
  /** The statement with the directives that are about it alone, and go when it goes. */
  whole: Span;
  /** Set in a TypeScript file, where a file with no import or export left would turn into a global script. */
  moduleStatements?: number;
  /** With it gone, and the declarations right above it, the statement before would have no semicolon. */
  followsOpenStatement: boolean;
}

/** One use of a declared name, which a rewrite takes away. */
export interface Release {
  statement: DeclaringStatement;
  /** The start of the part that declares the name. */
  part: number;
}

function namePart(node: Node, name: Node, module: Module): Part {
  const binding = bindingOf(name, module);
  const isInTemplate = name.type === 'Identifier' && module.host?.split(/[^\w$]+/).includes(name.name);
  return { ...spanOf(node), uses: isInTemplate ? undefined : binding?.reads.length };
}

function partsOf(statement: Node, module: Module): Part[] {
  if (statement.type === 'TSImportEqualsDeclaration') return [namePart(statement, statement.id, module)];
  if (statement.type === 'VariableDeclaration') {
    return statement.declarations.map((declarator) => {
      const { id } = declarator;
      if (id.type !== 'ObjectPattern') return namePart(declarator, id, module);
      const parts = id.properties.map((property) =>
        namePart(property, 'value' in property ? property.value : property, module),
      );
      return { ...spanOf(declarator), parts };
    });
  }
  if (statement.type !== 'ImportDeclaration') return [];
  const parts = (named: boolean): Part[] =>
    statement.specifiers
      .filter((specifier) => (specifier.type === 'ImportSpecifier') === named)
      .map((specifier) => namePart(specifier, specifier.local, module));
  const named = parts(true);
  if (named.length === 0) return parts(false);
  const { text } = module;
  const braces = {
    start: text.indexOf('{', startOf(statement)),
    end: text.lastIndexOf('}', startOf(statement.source)) + 1,
  };
  return [...parts(false), { ...braces, parts: named }];
}

function withDirectives({ start, end }: Span, module: Module): Span {
  const above = commentsBefore(start, module);
  const count = above.findIndex((comment) => !isAboutNext(comment));
  const [beside] = module.commentsIn({ start: end, end: end + 200 });
  const isBeside =
    beside &&
    /^[ \t]*$/.test(module.text.slice(end, beside.start)) &&
    /^\s*\w+-disable-line/.test(beside.value);
  return {
    start: above[(count < 0 ? above.length : count) - 1]?.start ?? start,
    end: isBeside ? beside.end : end,
  };
}

function followsOpenStatement(statement: Node, module: Module): boolean {
  for (let above = neighbourOf(statement, -1); above; above = neighbourOf(above, -1)) {
    if (isOpenEnded(above, module)) return true;
    if (!/^(Variable|Import|TSImportEquals)Declaration$/.test(above.type)) break;
  }
  return false;
}

const statementCache = (): Map<Node, DeclaringStatement> => new Map();

/** Empty where the declaration cannot go: it is exported, or not a statement of its own. */
export function releaseOf(binding: Binding | undefined, module: Module): Release[] {
  if (!binding) return [];
  const { declaration, identifier } = binding;
  const node = declaration.type === 'TSImportEqualsDeclaration' ? declaration : parentOf(declaration);
  if (!node || !siblingsOf(node) || ('isExport' in node && node.isExport)) return [];
  const cache = module.once(statementCache);
  // In code without semicolons, one that opens the next line belongs to that line.
  const end = endOf(node) - (/\s*\n\s*;$/.exec(module.textOf(node))?.[0].length ?? 0);
  const statement = cache.get(node) ?? {
    start: startOf(node),
    end,
    whole: withDirectives({ start: startOf(node), end }, module),
    parts: partsOf(node, module),
    followsOpenStatement: followsOpenStatement(node, module),
    comments: module.commentsIn({ start: startOf(node), end }),
    moduleStatements:
      module.language !== 'js' && module.host === undefined && isImportOrExport(node)
        ? module.program.body.filter(isImportOrExport).length
        : undefined,
  };
  cache.set(node, statement);
  const property = parentOf(identifier);
  return [{ statement, part: startOf(property?.type === 'ObjectProperty' ? property : declaration) }];
}

/** The spans to cut from a list, commas included. */
function cutsIn(parts: Part[], isDead: (part: Part) => boolean): Span[] {
  const lastKept = parts.findLastIndex((part) => !isDead(part));
  return parts.flatMap((part, index): Span[] => {
    if (!isDead(part)) return cutsIn(part.parts ?? [], isDead);
    if (index < lastKept) return [{ start: part.start, end: (parts[index + 1] as Part).start }];
    return [{ start: (parts[index - 1] as Part).end, end: part.end }];
  });
}

/** The statement with its line, if it has one to itself, and with a blank line that would be left doubled. */
function withItsLine({ start, end }: Span, text: string): Span {
  const lineStart = start === 0 ? 0 : text.lastIndexOf('\n', start - 1) + 1;
  const [, spaces = '', lineBreak = '', blankLine = ''] =
    /^([ \t]*)(\r?\n)?((?:[ \t]*\r?\n)?)/.exec(text.slice(end)) ?? [];
  if (!lineBreak || text.slice(lineStart, start).trim() !== '') return { start, end: end + spaces.length };
  const followsBlank = lineStart === 0 || /\n\r?\n$/.test(text.slice(Math.max(0, lineStart - 3), lineStart));
  return {
    start: lineStart,
    end: end + spaces.length + lineBreak.length + (followsBlank ? blankLine.length : 0),
  };
}

/** The edits that remove the declarations which lose their last use in some rewrites. */
export function removeUnusedDeclarations(
  released: readonly Release[],
  rewrites: readonly Edit[],
  text: string,
): Edit[] {
  const counts = new Map<number, number>();
  for (const { part } of released) counts.set(part, (counts.get(part) ?? 0) + 1);
  const isDead = (part: Part): boolean =>
    part.parts
      ? part.parts.length > 0 && part.parts.every(isDead)
      : part.uses === (counts.get(part.start) ?? -1);
  /** Its `;` stays where nothing else parts the statement above from a line that starts with a bracket. */
  const wholeOf = ({ whole, end, followsOpenStatement: isExposed }: DeclaringStatement): Span => {
    const next = skipTrivia(text, end);
    const rewrite = isExposed ? rewrites.find(({ start }) => start === next) : undefined;
    const isContinued = rewrite ? continuesALine(render(text, rewrite.pieces)) : continuesALine(text, next);
    const keepsSemicolon = isExposed && isContinued && text[end - 1] === ';';
    return keepsSemicolon ? { start: whole.start, end: end - 1 } : withItsLine(whole, text);
  };

  const statements = [...new Set(released.map(({ statement }) => statement))];
  const gone = statements.filter(
    (statement) => statement.moduleStatements !== undefined && isDead(statement),
  );
  return statements.flatMap((statement): Edit[] => {
    if (statement === gone[0] && gone.length === statement.moduleStatements) {
      const semicolon = text[statement.end - 1] === ';' ? ';' : '';
      return [{ ...statement.whole, pieces: [`export {}${semicolon}`] }];
    }
    const cuts = isDead(statement) ? [wholeOf(statement)] : cutsIn(statement.parts ?? [], isDead);
    return cuts.map((cut) => ({
      ...cut,
      pieces: statement.comments
        .filter(({ start }) => cut.start <= start && start < cut.end)
        .map(({ start, end }) => ({ start, end: Math.min(cut.end, end + text.slice(end).search(/\S|$/)) })),
    }));
  });
}
