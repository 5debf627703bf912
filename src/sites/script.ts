import type { SourceFile } from '../files/read.js';
import { isComponent, scriptBlocksOf } from '../files/script-blocks.js';
import type { ScriptBlock } from '../files/script-blocks.js';
import { Module } from '../syntax/module.js';

/** A file, or one script block of it, as it was before the run. */
export interface Script {
  readonly file: SourceFile;
  readonly block: ScriptBlock;
  /** The name under which the checker knows it. */
  readonly path: string;
  readonly isEmbedded: boolean;
  readonly text: string;
}

export async function scriptsOf(file: SourceFile): Promise<Script[]> {
  const isEmbedded = isComponent(file.path);
  return (await scriptBlocksOf(file)).map((block) => ({
    file,
    block,
    path: isEmbedded ? `${file.path}.${block.start}.${block.language}` : file.path,
    isEmbedded,
    text: file.text.slice(block.start, block.end),
  }));
}

/** The whole file, with another text in the script's place. */
export const inFile = ({ file, block }: Script, text: string): string =>
  file.text.slice(0, block.start) + text + file.text.slice(block.end);

/** Throws a ParseError. */
export const parseScript = (script: Script, text: string = script.text): Module =>
  new Module(text, script.block.language, script.isEmbedded ? inFile(script, '') : undefined);
