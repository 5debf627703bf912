// Files that a build has made, by where they lie.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { parseTsconfig } from 'get-tsconfig';
import { attempt } from '../support/errors.js';
import { ancestorsOf, lazily, perPath } from '../support/lookup.js';
import { readManifest } from '../support/manifest.js';
import { isConfigPath, isInside, isJavaScript, isSourcePath, normalPath } from '../support/paths.js';

const namesIn = (folder: string): string[] => attempt(() => readdirSync(folder)) ?? [];

/** Where the config has `tsc` write JavaScript, unless its sources are there too. */
function outputOf(config: string): string[] {
  const {
    outDir,
    noEmit,
    emitDeclarationOnly,
    rootDir = '.',
  } = attempt(() => parseTsconfig(config))?.compilerOptions ?? {};
  if (typeof outDir !== 'string' || noEmit || emitDeclarationOnly) return [];
  const [output = '', sources = ''] = [outDir, String(rootDir)].map((path) =>
    normalPath(resolve(dirname(config), path)),
  );
  return isInside(sources, output) ||
    namesIn(output).some((name) => isSourcePath(name) && !isJavaScript(name))
    ? []
    : [output];
}

function isDistOfPackage(folder: string): boolean {
  const names = basename(folder) === 'dist' ? namesIn(dirname(folder)) : [];
  return (
    names.includes('package.json') &&
    names.some((name) => /^(src|sources?|lib|js|app|packages|index\.[cm]?[jt]sx?)$/.test(name))
  );
}

/** Where a script of the package has Babel, swc or esbuild write: `babel src -d lib`. */
function outputsOfScripts(folder: string): string[] {
  const scripts = Object.values(readManifest(join(folder, 'package.json')).scripts ?? {}).join(';');
  const calls = scripts.matchAll(
    /\b(?:babel|swc|esbuild|tsc)\s([^&|;]*?)(?<!\S)(?:-d|--out-?dir)[= ]["']?([\w.][\w./-]*)/gi,
  );
  const pathOf = (name: string): string => normalPath(resolve(folder, name));
  return [...calls].flatMap(([, before = '', output = '']) => {
    // `babel src -d src` writes among its sources.
    const holdsSources = ['.', ...before.split(/\s+/).filter(Boolean)].some((word) =>
      isInside(pathOf(word), pathOf(output)),
    );
    return holdsSources ? [] : pathOf(output);
  });
}

/** `tsc` without an `outDir` writes a.js beside a.ts. */
const hasTypeScriptSource = (path: string): boolean =>
  [path.replace(/js(x?)$/, 'ts$1'), path.replace(/\.js$/, '.tsx')].some(
    (source) => source !== path && existsSync(source),
  );

/** @param listed The files under `root`, configs among them. */
export function createOutputTest(
  root: string,
  listed: readonly string[],
  cwd: string,
): (path: string) => boolean {
  const outputs = lazily(() => {
    const above = ancestorsOf(dirname(root)).flatMap((folder) =>
      namesIn(folder).map((name) => normalPath(join(folder, name))),
    );
    return new Set([...above, ...listed].filter(isConfigPath).flatMap(outputOf));
  });
  const scriptOutputsIn = perPath(outputsOfScripts);
  // Whoever works inside such a folder means it.
  const outputAround = perPath((folder) => {
    const above = ancestorsOf(folder);
    const named = above.flatMap(scriptOutputsIn);
    return above.find((other) => outputs().has(other) || named.includes(other) || isDistOfPackage(other));
  });
  return (path) => {
    if (!isJavaScript(path)) return false;
    const output = outputAround(dirname(path));
    return output ? !isInside(cwd, output) : existsSync(`${path}.map`) || hasTypeScriptSource(path);
  };
}
