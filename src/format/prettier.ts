import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type * as Prettier from 'prettier';
import { attempt, causeOf } from '../support/errors.js';
import { findUp } from '../support/lookup.js';
import { readManifest } from '../support/manifest.js';
import { requireFrom } from '../support/packages.js';
import type { Packages } from '../support/packages.js';
import { pathIn } from '../support/paths.js';
import type { Format } from './formatters.js';

export function usesPrettier(folder: string, packages: Packages): boolean {
  return (
    packages.find(folder, /^(\.prettierrc|prettier\.config\.)/) !== undefined ||
    packages.above(folder).some((other) => packages.manifestIn(other).prettier !== undefined) ||
    packages.declares(folder, /^prettier$/)
  );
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

export async function prettierFor(path: string): Promise<Format | undefined> {
  // The project's own, since versions format differently; ours if it has none.
  const prettier =
    (requireFrom(dirname(path), 'prettier') as typeof Prettier | undefined) ?? (await import('prettier'));
  const config = await prettier.resolveConfig(path, { editorconfig: true, useCache: false });
  const plugins = config?.plugins?.map((plugin) => pluginFrom(path, plugin));
  const options = { ...config, ...(plugins && { plugins }), filepath: path };
  const ignorePath = findUp(dirname(path), '.prettierignore');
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
