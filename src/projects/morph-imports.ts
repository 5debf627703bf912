// Which file an import names, by ts-morph's compiler: for a caller's project, which may be in memory alone, and where oxc cannot run.
import { statSync } from 'node:fs';
import { ts } from 'ts-morph';
import type { Project } from 'ts-morph';
import { attempt } from '../support/errors.js';
import { textAt } from '../support/lookup.js';
import { isPackageName, isSourcePath, realPath } from '../support/paths.js';
import type { Resolver } from './resolution.js';

export function resolverOf(project: Project): Resolver {
  const options = { ...project.getCompilerOptions(), allowJs: true };
  const host = project.getModuleResolutionHost();
  return (specifier, importer) => {
    const path = ts.resolveModuleName(specifier, importer, options, host).resolvedModule?.resolvedFileName;
    if (path) return isSourcePath(path) ? { kind: 'source', path } : { kind: 'other' };
    return {
      kind: specifier && !isPackageName(specifier) && !/\.\w+$/.test(specifier) ? 'unresolved' : 'other',
    };
  };
}

export function findOnDisk(specifier: string, importer: string): string | undefined {
  const options = { allowJs: true, moduleResolution: ts.ModuleResolutionKind.Bundler };
  const host = {
    fileExists: (path: string) => statSync(path, { throwIfNoEntry: false })?.isFile() === true,
    readFile: textAt,
    realpath: realPath,
  };
  return attempt(
    () => ts.resolveModuleName(specifier, importer, options, host).resolvedModule?.resolvedFileName,
  );
}
