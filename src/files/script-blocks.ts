import type { Span } from '../syntax/ast.js';
import type { Language } from '../syntax/parsers/parse.js';
import type { SourceFile } from './read.js';

export interface ScriptBlock extends Span {
  language: Language;
}

const LANGUAGES = new Map<string, Language>([
  ['js', 'js'],
  ['jsx', 'js'],
  ['javascript', 'js'],
  ['babel', 'js'],
  ['module', 'js'],
  ['ts', 'ts'],
  ['typescript', 'ts'],
  ['tsx', 'tsx'],
]);

export const isComponent = (path: string): boolean => /\.(vue|svelte)$/.test(path);

/** The whole file, or the top-level `<script>` elements of a component. */
export async function scriptBlocksOf({ path, text }: SourceFile): Promise<ScriptBlock[]> {
  if (!isComponent(path)) {
    return [
      {
        start: 0,
        end: text.length,
        language: path.endsWith('.tsx') ? 'tsx' : path.endsWith('ts') ? 'ts' : 'js',
      },
    ];
  }
  const { Parser } = await import('htmlparser2');
  const blocks: ScriptBlock[] = [];
  let depth = 0;
  let open: Omit<ScriptBlock, 'end'> | undefined;
  const parser = new Parser(
    {
      onopentagname: () => depth++,
      onopentag(name, { lang, type }): void {
        const language = LANGUAGES.get(lang ?? type?.replace(/^(text|application)\//, '') ?? 'js');
        if (name === 'script' && depth === 1 && language) open = { start: parser.endIndex + 1, language };
      },
      onclosetag(_name, isImplied): void {
        depth--;
        if (open && !isImplied) blocks.push({ ...open, end: parser.startIndex });
        open = undefined;
      },
    },
    { recognizeSelfClosing: true, decodeEntities: false, lowerCaseTags: false },
  );
  parser.end(text);
  return blocks;
}
