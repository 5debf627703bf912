// Files that a build has made, by where they lie.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { parseTsconfig } from 'get-tsconfig';
import { attempt } from '../support/errors.js';
import { ancestorsOf, lazily, perPath } from '../support/lookup.js';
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
  // Whoever works inside such a folder means it.
  const outputAround = perPath((folder) =>
    ancestorsOf(folder).find((other) => outputs().has(other) || isDistOfPackage(other)),
  );
  return (path) => {
    if (!isJavaScript(path)) return false;
    const output = outputAround(dirname(path));
    return output ? !isInside(cwd, output) : existsSync(`${path}.map`);
  };
}
