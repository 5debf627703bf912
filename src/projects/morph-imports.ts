// A caller's ts-morph project may be in memory alone, so its own compiler says which file an import names.
import { ts } from 'ts-morph';
import type { Project } from 'ts-morph';
import { isPackageName, isSourcePath } from '../support/paths.js';
import type { Resolver } from './imports.js';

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
