// The plug-in `nullish-codemod/eslint`, for ESLint 9 and later, and for oxlint.
import { join } from 'node:path';
import { readManifest } from '../support/manifest.js';
import { isJavaScript } from '../support/paths.js';
import { quote } from '../verdict/reasons.js';
import { exactRewritesIn } from './exact-rewrites.js';

/** As much of the linters' interface as the rule uses. */
interface Fix {
  range: [number, number];
  text: string;
}
interface RuleContext {
  filename: string;
  languageOptions: { ecmaVersion?: number | string; parserOptions?: object };
  sourceCode: { text: string; getLocFromIndex(offset: number): { line: number; column: number } };
  report(problem: object): void;
}

/** 2020 may be written as 11. */
function yearOf(version: unknown): number {
  if (typeof version !== 'number') return Infinity;
  return version < 2000 ? version + 2009 : version;
}

function check(context: RuleContext): void {
  const { filename, languageOptions, sourceCode } = context;
  // The text of a .vue or .svelte file is not a script.
  if (!/\.([cm]?[jt]s|[jt]sx)$/i.test(filename) || /\.svelte\.\w+$/.test(filename)) return;
  const { ecmaVersion: ofParser } = (languageOptions.parserOptions ?? {}) as { ecmaVersion?: unknown };
  const year = Math.min(yearOf(languageOptions.ecmaVersion), yearOf(ofParser));
  for (const { span, code, changes } of exactRewritesIn(sourceCode.text, filename, year)) {
    const data = { code: quote(code) };
    const fix = (): Fix[] => changes.map(({ start, end, text }) => ({ range: [start, end], text }));
    context.report({
      loc: { start: sourceCode.getLocFromIndex(span.start), end: sourceCode.getLocFromIndex(span.end) },
      messageId: 'exact',
      data,
      // In TypeScript a few exact rewrites lose a narrowing and do not compile, so a person applies each.
      ...(isJavaScript(filename) ? { fix } : { suggest: [{ messageId: 'rewrite', data, fix }] }),
    });
  }
}

const exact = {
  meta: {
    type: 'suggestion' as const,
    docs: { description: 'Use ?. and ?? where they do the same for every value', recommended: true },
    fixable: 'code' as const,
    hasSuggestions: true,
    schema: [],
    messages: { exact: 'Write {{code}}, which does the same for every value.', rewrite: 'Write {{code}}' },
  },
  create: (context: RuleContext) => ({ Program: (): void => check(context) }),
};

const plugin = {
  meta: { name: 'nullish-codemod', version: readManifest(join(__dirname, '../../../package.json')).version },
  rules: { exact },
  configs: {} as {
    recommended: { name: string; plugins: Record<string, object>; rules: Record<string, 'error'> };
  },
};

plugin.configs.recommended = {
  name: 'nullish-codemod/recommended',
  plugins: { 'nullish-codemod': plugin },
  rules: { 'nullish-codemod/exact': 'error' },
};

export = plugin;
