// Runs Prettier, with the project's config and plug-ins.
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import type * as Prettier from 'prettier';
import { attempt, causeOf } from '../support/errors.js';
import { serve } from '../support/hosts.js';
import { findUp, perPath } from '../support/lookup.js';
import { readManifest } from '../support/manifest.js';
import { flagsIn, Packages, requireFrom } from '../support/packages.js';
import { pathIn } from '../support/paths.js';
import type { Format } from './formatter.js';

export interface PrettierRequest {
  path: string;
  text: string;
}

/** Prettier would look for a plug-in from the process's folder, and the project's own scripts run it in the package's. */
const pluginFrom = (file: string, plugin: string | URL | Prettier.Plugin): string | URL | Prettier.Plugin =>
  typeof plugin === 'string'
    ? (attempt(() => createRequire(file).resolve(plugin)) ?? findEntry(file, plugin) ?? plugin)
    : plugin;

/** Of a package that can be imported, and not required. */
function findEntry(file: string, name: string): string | undefined {
  const manifest = findUp(dirname(file), `node_modules/${name}/package.json`);
  const { exports } = readManifest(manifest);
  const entry = /"(\.\/[^"]+\.[cm]?js)"/.exec(JSON.stringify(exports ?? ''))?.[1];
  return manifest && entry && pathIn(dirname(manifest), entry.slice(2));
}

const WITH_VALUE =
  /^--(plugin|config|ignore-path|print-width|tab-width|trailing-comma|arrow-parens|end-of-line|quote-props|parser)$/;
const SWITCHES = /^--(no-)?(semi|use-tabs|single-quote|jsx-single-quote|bracket-spacing|bracket-same-line)$/;

/** What the package's own script adds to the config, as in `prettier --check --no-semi --plugin prettier-plugin-svelte`. */
function fromScript(
  path: string,
  packages: Packages,
): { options: Prettier.Options; plugins: string[]; config?: string; ignorePath?: string } {
  const { folder = '', words = [] } = packages.scriptFor(dirname(path), 'prettier') ?? {};
  const found: ReturnType<typeof fromScript> = { options: {}, plugins: [] };
  for (const [flag, value] of flagsIn(words, WITH_VALUE, SWITCHES)) {
    const name = flag.replace(/^--(no-)?/, '').replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    if (value === undefined) found.options[name] = !flag.startsWith('--no-');
    else if (name === 'plugin') found.plugins.push(value.startsWith('.') ? resolve(folder, value) : value);
    else if (name === 'config' || name === 'ignorePath') found[name] = resolve(folder, value);
    else found.options[name] = /^\d+$/.test(value) ? Number(value) : value;
  }
  return found;
}

/** Undefined for a file that it ignores. */
async function prettierFor(path: string, packages: Packages): Promise<Format | undefined> {
  // The project's own, since versions format differently; ours if it has none.
  const prettier =
    (requireFrom(dirname(path), 'prettier') as typeof Prettier | undefined) ?? (await import('prettier'));
  const script = fromScript(path, packages);
  const config = await prettier.resolveConfig(path, {
    editorconfig: true,
    useCache: false,
    config: script.config,
  });
  const plugins = [...(config?.plugins ?? []), ...script.plugins].map((plugin) => pluginFrom(path, plugin));
  const options = { ...config, ...script.options, plugins, filepath: path };
  const ignorePath = script.ignorePath ?? findUp(dirname(path), '.prettierignore');
  if (ignorePath && (await prettier.getFileInfo(path, { ignorePath, resolveConfig: false })).ignored)
    return undefined;
  return async (text) => {
    try {
      return await prettier.format(text, options);
    } catch (error) {
      const isUnreadable =
        error instanceof SyntaxError ||
        'loc' in (error as object) ||
        /No parser could be inferred/.test(causeOf(error));
      if (isUnreadable) return undefined;
      throw error;
    }
  };
}

const projectPackages = new Packages();
const formatFor = perPath((path) => prettierFor(path, projectPackages));

serve(new Map(), async ({ path, text }: PrettierRequest) => {
  const format = await formatFor(path);
  return format ? format(text) : text;
});
