// jscodeshift's parser, which reads every dialect and has the last word on what does not parse.
import { createRequire } from 'node:module';
import type { Node } from '../ast.js';
import { indexTree } from './index-tree.js';
import { declaresFlow, ParseError, tooDeep } from './parse.js';
import type { Comment, Language, Parsed } from './parse.js';

interface BabelError extends Error {
  pos?: number;
  reasonCode?: string;
  syntaxPlugin?: string;
}
interface BabelFile {
  program: Extract<Node, { type: 'Program' }>;
  comments: Comment[];
  errors: BabelError[];
}
type Plugin = string | [string, object];

type BabelParser = (options: object) => { parse(text: string): BabelFile };

// The parser alone: jscodeshift's main module also loads recast, which we never print through.
const load = (): BabelParser => createRequire(__filename)('jscodeshift/parser/babylon') as BabelParser;
let babelParser: BabelParser | undefined;

const COMMON: Plugin[] = [
  'decoratorAutoAccessors',
  'deprecatedImportAssert',
  'exportDefaultFrom',
  'deferredImportEvaluation',
];
const DECORATORS: Plugin[] = ['decorators-legacy', ['decorators', { allowCallParenthesized: true }]];

/** Babel reports these, but the tree is whole: they are the compiler's business, and block nothing. */
const SEMANTIC_ERRORS =
  /^(Strict|Duplicate|VarRedeclaration|ModuleExportUndefined|ParamDupe|DeclarationMissingInitializer|InvalidPrivateFieldResolution|UnexpectedSuper|SuperNotAllowed|RestTrailingComma|UnsupportedParameterDecorator|DecoratorConstructor)/;

function dialectsOf(text: string, language: Language): Plugin[][] {
  if (language === 'ts') return [['typescript']];
  if (language === 'tsx') return [['typescript', 'jsx']];
  const flow: Plugin[] = ['jsx', ['flow', { enums: true }]];
  return declaresFlow(text) ? [flow] : [['jsx'], flow];
}

function attempt(text: string, plugins: Plugin[], sourceType: string): BabelFile | ParseError {
  babelParser ??= load();
  let problem: BabelError | undefined;
  try {
    const file = babelParser({
      sourceType,
      plugins: [...plugins, ...COMMON],
      errorRecovery: true,
      attachComment: false,
      createParenthesizedExpressions: true,
      allowReturnOutsideFunction: true,
      allowImportExportEverywhere: true,
      allowNewTargetOutsideFunction: true,
      allowUndeclaredExports: true,
    }).parse(text);
    problem = file.errors.find(
      (error) => error.syntaxPlugin !== 'typescript' && !SEMANTIC_ERRORS.test(error.reasonCode ?? ''),
    );
    if (!problem) return file;
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep(0);
    problem = error as BabelError;
  }
  return new ParseError(problem.message.replace(/\.? \(\d+:\d+\)$/, ''), problem.pos ?? 0);
}

/** Tries each dialect that the file could be in. The one that got furthest has the most telling error. */
export function parseWithBabel(text: string, language: Language): Parsed {
  let furthest = new ParseError('', -1);
  for (const dialect of dialectsOf(text, language)) {
    for (const decorators of text.includes('@') ? DECORATORS : DECORATORS.slice(0, 1)) {
      for (const sourceType of ['module', 'script']) {
        const result = attempt(text, [...dialect, decorators], sourceType);
        if (!(result instanceof ParseError)) {
          const isFlow = language === 'js' && dialect.length > 1;
          const { program, comments } = result;
          return { program, byType: indexTree(program, text), comments, isFlow };
        }
        if (result.offset > furthest.offset) furthest = result;
      }
    }
  }
  throw furthest;
}
