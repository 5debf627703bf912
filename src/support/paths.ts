import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';

/** The one form in which paths are held and compared: forward slashes, as both compilers write them. */
export const normalPath = (path: string): string =>
  sep === '/' ? path : path.replaceAll(sep, '/').replace(/^[a-z]:/, (drive) => drive.toUpperCase());

/** With links resolved, and in the letter case that the file system has, as far as the path exists. */
export function realPath(path: string): string {
  try {
    return normalPath(realpathSync.native(path));
  } catch {
    return normalPath(dirname(path) === path ? path : join(realPath(dirname(path)), basename(path)));
  }
}

export const pathIn = (folder: string, name: string): string =>
  folder.endsWith('/') ? folder + name : `${folder}/${name}`;

/** A path as users see it. */
export const nameOf = (path: string, cwd: string): string => normalPath(relative(cwd, path)) || '.';

export const leadsOutside = (name: string): boolean => /^\.\.(\/|$)/.test(name) || isAbsolute(name);

/** Both paths are normal. A folder is inside itself. */
export const isInside = (path: string, folder: string): boolean =>
  path === folder || path.startsWith(pathIn(folder, ''));

export const hasSourceExtension = (path: string): boolean => /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/.test(path);

/** Declaration files hold no code to migrate. */
export const isSourcePath = (path: string): boolean =>
  hasSourceExtension(path) && !/\.d\.[cm]?ts$/.test(path);

export const isConfigPath = (path: string): boolean =>
  /(^|\/)(jsconfig|tsconfig(\.[^/]+)?)\.json$/.test(path);

/** The same order in every locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export const isJavaScript = (path: string): boolean => /\.[cm]?jsx?$/i.test(path);

/** Whether all are files of TypeScript's own library, such as lib.es5.d.ts. */
export const areInLib = (paths: readonly string[]): boolean =>
  paths.length > 0 && paths.every((path) => /[\\/]lib\.(es|dom|webworker)[\w.]*\.ts$/.test(path));

/** A script of ours that runs in a process or a thread of its own. Node runs the built one, also where a test runs the source. */
export function builtScript(name: string): string {
  const sources = dirname(__dirname);
  return __filename.endsWith('.ts') ? join(sources, '../dist/src', name) : join(sources, name);
}

/** As against a relative path, or an alias such as `@/a` that a bundler resolves. */
export const isPackageName = (specifier: string): boolean => /^(?!src\/)(@?[a-z\d])/i.test(specifier);
