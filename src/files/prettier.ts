import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type * as Prettier from 'prettier';
import { ancestorsOf, findUp, perPath } from '../support/lookup.js';
import { readManifest } from '../support/manifest.js';
import type { SourceFile } from './read.js';

/** Looked for by name first, so that a project without Prettier does not wait for it to load. */
function holdsConfig(directory: string): boolean {
  try {
    const names = readdirSync(directory);
    const isInManifest =
      names.includes('package.json') && readManifest(join(directory, 'package.json')).prettier !== undefined;
    return isInManifest || names.some((name) => /^(\.prettierrc|prettier\.config\.)/.test(name));
  } catch {
    return false;
  }
}

/** The project's own Prettier, since versions format differently; ours if it has none. */
async function prettierFor(path: string): Promise<typeof Prettier> {
  if (findUp(dirname(path), 'node_modules/prettier/package.json'))
    return createRequire(path)('prettier') as typeof Prettier;
  return import('prettier');
}

export type Formatter = (file: SourceFile, newText: string) => Promise<string>;

/** Formats the new text if the project uses Prettier and the old text was clean under it. */
export function createFormatter(): Formatter {
  const hasConfig = perPath(holdsConfig);
  return async ({ path, text, encoding }, newText) => {
    if (!ancestorsOf(dirname(path)).some(hasConfig) || encoding.charset === 'latin1') return newText;
    const prettier = await prettierFor(path);
    const ignorePath = findUp(dirname(path), '.prettierignore');
    if (ignorePath && (await prettier.getFileInfo(path, { ignorePath })).ignored) return newText;
    const options = {
      ...(await prettier.resolveConfig(path, { editorconfig: true, useCache: false })),
      filepath: path,
    };
    let isClean = false;
    try {
      isClean = await prettier.check(text, options);
    } catch {
      // A file that Prettier cannot read was never clean.
    }
    return isClean ? prettier.format(newText, options) : newText;
  };
}
