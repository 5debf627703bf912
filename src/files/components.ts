// Finds the scripts of a Vue or Svelte component, with the framework's own parser.
import type { ElementNode } from '@vue/compiler-dom';
import { dirname } from 'node:path';
import type * as Svelte from 'svelte/compiler';
import { attempt, causeOf } from '../support/errors.js';
import { requireFrom } from '../support/packages.js';
import type { Span } from '../syntax/ast.js';
import { ParseError } from '../syntax/parsers/parse.js';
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

export const isComponent = (path: string): boolean => /\.(vue|svelte)$/i.test(path);

/** A script in another language, such as CoffeeScript, is none. The compilers go by `lang`, and `type` is at most a hint. */
function blockOf({ start, end }: Span, attribute: (name: string) => string | undefined): ScriptBlock[] {
  const lang = attribute('lang');
  const hint = attribute('type')?.replace(/^(text|application)\//, '') ?? '';
  const language = lang
    ? LANGUAGES.get(lang)
    : (LANGUAGES.get(hint) ?? (hint.includes('coffee') ? undefined : 'js'));
  return language ? [{ start, end, language }] : [];
}

async function vueBlocks(text: string): Promise<ScriptBlock[]> {
  const { parse } = await import('@vue/compiler-dom');
  const unclosed: number[] = [];
  // A mistake in the template is no business of ours, unless it leaves an element open over a script.
  const { children } = parse(text, {
    parseMode: 'sfc',
    onError({ message, loc }): void {
      if (message.includes('missing end tag')) unclosed.push(loc?.start.offset ?? 0);
    },
  });
  const elements = children.filter((child): child is ElementNode => 'tag' in child);
  const open = elements.find(
    ({ loc }) => unclosed.includes(loc.start.offset) && text.includes('<script', loc.start.offset),
  );
  if (open) throw new ParseError(`<${open.tag}> is never closed`, open.loc.start.offset);
  return elements.flatMap(({ tag, props, innerLoc }) => {
    const attribute = (name: string): string | undefined => {
      const found = props.find((other) => other.name === name);
      return found && 'value' in found ? found.value?.content : undefined;
    };
    return tag === 'script' && innerLoc
      ? blockOf({ start: innerLoc.start.offset, end: innerLoc.end.offset }, attribute)
      : [];
  });
}

/** Svelte's parser would stop at what a preprocessor is there to translate. */
const FOREIGN =
  /<!--[^]*?-->|(?<!["'`])(<(style)\b[^>]*>|<(template|script)\b[^>]*\blang=["']?(?!ts|typescript|js|javascript)\w[^>]*>)([^]*?)(?=<\/(?:\2\3)\s*>)/g;

/** The same text, with those blocks empty. */
export function withoutForeignBlocks(text: string): string {
  const blanked = text.replace(FOREIGN, (whole, tag: string | undefined, ...rest: unknown[]) => {
    if (tag === undefined) return whole;
    const before = text.slice(0, rest[3] as number);
    // One that stands in a script is part of a string.
    return before.lastIndexOf('<script') > before.lastIndexOf('</script') ? whole : tag.padEnd(whole.length);
  });
  // It reads TypeScript only under this one name.
  return blanked.replace(/(?<=<script\b[^>]*\blang=)["']typescript["']/g, '"ts"        ');
}

/** From version 3 on, a script's node spans its tags, and its content starts after the first. */
function scriptsIn(
  text: string,
  { module, instance }: Pick<Svelte.AST.Root, 'module' | 'instance'>,
): ScriptBlock[] {
  return [module, instance].flatMap((script) => {
    if (!script) return [];
    const { start } = script.content as unknown as Span;
    const attribute = (name: string): string | undefined =>
      new RegExp(String.raw`\s${name}=["']?([^"'\s>]+)`).exec(text.slice(script.start, start))?.[1];
    return blockOf({ start, end: text.lastIndexOf('</script', script.end - 1) }, attribute);
  });
}

async function svelteBlocks(text: string, path: string): Promise<ScriptBlock[]> {
  const plain = withoutForeignBlocks(text);
  const own = attempt(() => requireFrom(dirname(path), 'svelte/compiler')) as typeof Svelte | undefined;
  // Before version 5 it reads no TypeScript, and only the places of the scripts are wanted here.
  const emptied = (): string =>
    plain.replace(
      /<!--[^]*?-->|(<script\b(?:"[^"]*"|[^">])*>)[^]*?(?=<\/script\s*>)/g,
      (whole, tag?: string) => tag?.padEnd(whole.length) ?? whole,
    );
  const tree =
    own && attempt(() => own.parse(Number.parseInt(own.VERSION) < 5 ? emptied() : plain, { modern: true }));
  try {
    return scriptsIn(text, tree ?? (await import('svelte/compiler')).parse(plain, { modern: true }));
  } catch (error) {
    throw new ParseError(causeOf(error), (error as { position?: number[] }).position?.[0] ?? 0);
  }
}

/** In the order of the file. Throws a ParseError. */
export async function scriptBlocksOf({ path, text }: SourceFile): Promise<ScriptBlock[]> {
  if (!text.includes('<script')) return [];
  return (await (/\.vue$/i.test(path) ? vueBlocks(text) : svelteBlocks(text, path))).sort(
    (a, b) => a.start - b.start,
  );
}

/** What the frameworks' compilers provide to a script without an import. */
export const COMPONENT_GLOBALS = `declare function defineProps<T = any>(options?: unknown): T;
declare function defineModel<T = any>(...options: unknown[]): { value: T | undefined };
declare function withDefaults<T>(props: T, defaults: unknown): T;
declare function $props<T = any>(): T;
declare function $bindable<T>(fallback?: T): T;
declare function $derived<T>(value: T): T;
`;
