// The quick way to a tree: oxc parses several times as fast as Babel. What it cannot do is left to Babel.
import { createRequire } from 'node:module';
import type * as Oxc from 'oxc-parser';
import type { NodeOf } from '../ast.js';
import { layoutsFor, withDirectives } from './estree.js';
import { indexTree } from './index-tree.js';
import type { Layout } from './index-tree.js';
import { isShallow } from './nesting.js';
import { declaresFlow } from './parse.js';
import type { Language, Parsed } from './parse.js';

function load(): { oxc: typeof Oxc; layouts: Map<string, Layout> } | false {
  try {
    const oxc = createRequire(__filename)('oxc-parser') as typeof Oxc;
    oxc.parseSync('probe.ts', '', { rawTransfer: true });
    return { oxc, layouts: layoutsFor(oxc.visitorKeys) };
  } catch {
    return false; // No binary for this platform, or no address space for its buffer.
  }
}
let loaded: ReturnType<typeof load> | undefined;

/** Old TypeScript let many of these pass. The tree is whole, and Babel too leaves them to the compiler. */
const isAboutModifier = ({ message, code }: Oxc.OxcError): boolean =>
  code?.scope === 'TS' && /\b(modifier|marked abstract)\b/.test(message);

/** Undefined for Flow, for a text with a syntax error, and for whatever else needs Babel. */
export function parseWithOxc(text: string, language: Language): Parsed | undefined {
  loaded ??= load();
  if (!loaded || (language === 'js' && declaresFlow(text)) || !isShallow(text)) return undefined;
  const lang = language === 'js' ? 'jsx' : language;
  try {
    const result = loaded.oxc.parseSync(`text.${lang}`, text, {
      lang,
      sourceType: 'module',
      rawTransfer: true,
    });
    if (!result.errors.every(isAboutModifier)) return undefined;
    const program = withDirectives(result.program) as NodeOf<'Program'>;
    return {
      program,
      byType: indexTree(program, text, loaded.layouts),
      comments: result.comments,
      isFlow: false,
    };
  } catch {
    return undefined; // Too deep, or out of address space.
  }
}
