import { relative, sep } from 'node:path';

/** Both compilers, and the report, write paths with forward slashes. */
export const withSlashes = (path: string): string => (sep === '/' ? path : path.replaceAll(sep, '/'));

/** A path as users see it. */
export const nameOf = (path: string, cwd: string): string => withSlashes(relative(cwd, path)) || '.';

export const hasSourceExtension = (path: string): boolean => /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/.test(path);

/** Declaration files hold no code to migrate. */
export const isSourcePath = (path: string): boolean =>
  hasSourceExtension(path) && !/\.d\.[cm]?ts$/.test(path);

/** The same order in every locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
