import { EditedText } from '../edit/edited-text.js';
import { attempt } from '../support/errors.js';
import { hasSourceExtension } from '../support/paths.js';
import type { Span } from '../syntax/ast.js';
import { Module } from '../syntax/module.js';
import type { Language } from '../syntax/parsers/parse.js';
import { isComponent, scriptBlocksOf } from './components.js';
import type { ScriptBlock } from './components.js';
import { readSource } from './read.js';
import type { SourceFile } from './read.js';
import { causeInText } from './skipping.js';

/** The code of a file, as it was before the run. */
export interface Script {
  readonly file: SourceFile;
  /** Its place in the file. In a component, that is from the start of the first block to the end of the last. */
  readonly block: ScriptBlock;
  /** The markup between two blocks, by its place in `text`, where an empty block stands for it. */
  readonly markup: readonly Span[];
  /** The name under which the checker knows it. */
  readonly path: string;
  readonly isEmbedded: boolean;
  readonly text: string;
}

/** The line separators end a statement, and no edit takes them for a line break of the code around it. */
const placeholderFor = ({ start, end }: Span): string => `\u2028{${' '.repeat(end - start - 4)}}\u2028`;

export const languageOf = (path: string): Language =>
  /\.tsx$/i.test(path) ? 'tsx' : /ts$/i.test(path) ? 'ts' : 'js';

/** A component's blocks see each other, so they are read as one. Throws a ParseError. */
export async function scriptOf(file: SourceFile): Promise<Script | undefined> {
  if (!isComponent(file.path)) {
    const language = languageOf(file.path);
    // The compilers know an extension in lower case alone.
    const path = hasSourceExtension(file.path) ? file.path : `${file.path}.${language}`;
    return {
      file,
      block: { start: 0, end: file.text.length, language },
      markup: [],
      path,
      isEmbedded: false,
      text: file.text,
    };
  }
  const blocks = await scriptBlocksOf(file);
  const first = blocks[0];
  const last = blocks.at(-1);
  if (!first || !last) return undefined;
  const language =
    (['tsx', 'ts'] as const).find((typed) => blocks.some((block) => block.language === typed)) ?? 'js';
  const markup = blocks.slice(1).map(({ start }, index) => ({
    start: (blocks[index] as Span).end - first.start,
    end: start - first.start,
  }));
  const { text } = new EditedText(
    file.text.slice(first.start, last.end),
    markup.map((span) => ({ ...span, pieces: [placeholderFor(span)] })),
  );
  return {
    file,
    block: { start: first.start, end: last.end, language },
    markup,
    path: `${file.path}.script.${language}`,
    isEmbedded: true,
    text,
  };
}

/** The whole file, with another text in the script's place. */
export function inFile({ file, block, markup }: Script, text: string): string {
  let done = 0;
  let code = '';
  for (const span of markup) {
    const at = text.indexOf(placeholderFor(span), done);
    code += text.slice(done, at) + file.text.slice(block.start + span.start, block.start + span.end);
    done = at + span.end - span.start;
  }
  return file.text.slice(0, block.start) + code + text.slice(done) + file.text.slice(block.end);
}

/** What stands around the script, and can see its top-level names. */
function hostOf({ file, block, markup }: Script): string {
  const between = markup.map(({ start, end }) => file.text.slice(block.start + start, block.start + end));
  return [file.text.slice(0, block.start), ...between, file.text.slice(block.end)].join('');
}

/** All that it takes to parse a script, as plain data for another thread. */
export interface ScriptSource {
  text: string;
  language: Language;
  host?: string;
}

export const sourceOf = (script: Script, text: string = script.text): ScriptSource => ({
  text,
  language: script.block.language,
  host: script.isEmbedded ? hostOf(script) : undefined,
});

/** Throws a ParseError. */
export const parseSource = ({ text, language, host }: ScriptSource, focus?: readonly Span[]): Module =>
  new Module(text, language, host, focus);

/** The script of a file that is only read, for the values that come from it. A bundle is as unknown as a package. */
export async function readNeighbour(path: string, cwd: string): Promise<Script | undefined> {
  const file = attempt(() => readSource(path, cwd, true));
  if (typeof file !== 'object' || (causeInText(file.text, path) ?? 'generated') !== 'generated')
    return undefined;
  return scriptOf(file).catch(() => undefined);
}
