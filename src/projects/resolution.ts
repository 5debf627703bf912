/**
 * `source` is the project's own file. `other` is a package, an asset or a declaration file.
 * `built` is the source of a package of the repository whose output the compiler reads in its place.
 */
export type Resolution = { kind: 'source' | 'built'; path: string } | { kind: 'other' | 'unresolved' };

export type Resolver = (specifier: string, importer: string) => Resolution;
