import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ancestorsOf, perPath } from '../support/lookup.js';
import { referencedBy } from './config.js';
import type { Config } from './config.js';

/** Files that are loaded together. */
export interface Project<File> {
  config?: Config;
  /** The config does not include these files. They borrow its options, if there is one. */
  isLoose: boolean;
  files: File[];
}

const isMain = (path: string): boolean => /^[tj]sconfig\.json$/.test(basename(path));

function configFilesIn(directory: string): string[] {
  try {
    const names = readdirSync(directory).filter((name) => /^(jsconfig|tsconfig(\..+)?)\.json$/.test(name));
    return names
      .sort()
      .reverse()
      .map((name) => join(directory, name));
  } catch {
    return [];
  }
}

/** The configs that can own a file in a folder, in the order in which they are asked. */
function configsIn(directory: string, load: (path: string) => Config): Config[] {
  const paths = configFilesIn(directory);
  // A root config often includes everything by default, and leaves the real work to its references.
  const main = paths
    .filter(isMain)
    .map(load)
    .flatMap((config) => {
      const referenced = referencedBy(config, load);
      return config.json.include || config.json.files ? [config, ...referenced] : [...referenced, config];
    });
  // tsconfig.test.json counts. tsconfig.base.json, which names no files, and a broken one do not.
  const others = paths
    .filter((path) => !isMain(path))
    .flatMap((path) => {
      try {
        return load(path);
      } catch {
        return [];
      }
    });
  return [...main, ...others.filter(({ json }) => json.include ?? json.files)];
}

/** Gives each file to one project: the nearest config that includes it, or else any that does. */
export function groupByProject<File extends { path: string; isEmbedded: boolean }>(
  files: readonly File[],
  load: (path: string) => Config,
  forced?: Config,
): Project<File>[] {
  const seen = new Set<Config>();
  const inFolder = perPath((directory) => configsIn(directory, load));
  const above = perPath(ancestorsOf);
  const nearest = (path: string, matches: (config: Config) => boolean): Config | undefined => {
    for (const directory of above(dirname(path))) {
      for (const config of inFolder(directory)) seen.add(config);
      const config = inFolder(directory).find(matches);
      if (config) return config;
    }
    return undefined;
  };
  const owners = files.map(({ path }) =>
    forced ? undefined : nearest(path, (config) => config.includes(path)),
  );

  const projects = new Map<string, Project<File>>();
  files.forEach((file, index) => {
    const owner =
      owners[index] ?? [...(forced ? [forced] : seen)].find((config) => config.includes(file.path));
    const lender = (config: Config): boolean =>
      above(dirname(file.path)).includes(dirname(config.path)) &&
      config.json.compilerOptions !== undefined &&
      Object.keys(config.json.compilerOptions).length > 0;
    const config = owner ?? forced ?? nearest(file.path, lender);
    const isLoose = !owner || file.isEmbedded;
    const key = `${config?.path}:${isLoose}`;
    const project = projects.get(key) ?? { config, isLoose, files: [] };
    project.files.push(file);
    projects.set(key, project);
  });
  return [...projects.values()];
}
