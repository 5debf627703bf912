// Which config owns a file, which others compile it too, and which files stand around it.
import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { isComponent } from '../files/components.js';
import { isRepository } from '../files/git.js';
import { listFolder } from '../files/list.js';
import type { Script } from '../files/script.js';
import { attempt, UsageError } from '../support/errors.js';
import { groupBy } from '../support/group-by.js';
import { ancestorsOf, perPath } from '../support/lookup.js';
import { Limit } from '../support/measures.js';
import { isConfigPath, isInside, isSourcePath, normalPath, pathIn } from '../support/paths.js';
import { firstIndex } from '../syntax/positions.js';
import { buildsOnMain, configAt, readConfig, referencedBy } from './config.js';
import type { Config } from './config.js';
import { isWorkspaceRoot } from './workspaces.js';

/** What gives a file its compiler options. */
export interface Home {
  config?: Config;
  /** The config does not include the file, which borrows its options. */
  isLoose: boolean;
}

/** Scripts that are loaded together. */
export interface Project extends Home {
  scripts: Script[];
}

/** Outside any package or repository, the working directory stands for the project only if it is this small. */
const MAX_UNMARKED_FOLDERS = new Limit(500, 'folders that are read outside any package or repository');

const isMain = (path: string): boolean => /^[tj]sconfig\.json$/.test(basename(path));
/** It is for an editor's view of JavaScript, and no build reads it. */
const isJsconfig = ({ path }: Config): boolean => basename(path) === 'jsconfig.json';
const namesFiles = ({ json }: Config): boolean => Boolean(json.include ?? json.files);

export class Ownership {
  readonly load: (path: string) => Config;
  private readonly forced?: Config;
  private readonly above = perPath(ancestorsOf);
  private readonly configsIn = perPath((folder) => this.readConfigsIn(folder));
  private readonly rootOf = perPath((folder) => this.findRoot(folder));
  private readonly filesIn = perPath((root) => {
    const isMarked =
      isRepository(root) || existsSync(join(root, 'package.json')) || this.configsIn(root).length > 0;
    return listFolder(root, this.cwd, isMarked ? undefined : MAX_UNMARKED_FOLDERS).files;
  });
  /** The configs that include files outside their own folder. */
  private readonly farReaching = perPath((root) =>
    [
      ...new Set(
        this.filesIn(root)
          .filter(isConfigPath)
          .map((path) => dirname(path)),
      ),
    ]
      .flatMap(this.configsIn)
      .filter(
        ({ json, problem }) =>
          !problem &&
          [json.include ?? [], json.files ?? []].flat().some((glob) => /^(\.\.|\/|\w:)/.test(glob)),
      ),
  );
  readonly homeOf = perPath((path) => this.findHome(path));

  /** @param project The config that the user has named for all files. */
  constructor(
    private readonly cwd: string,
    project?: string,
  ) {
    this.load = perPath((path) => readConfig(path, cwd));
    this.forced = project === undefined ? undefined : this.load(configAt(resolve(cwd, project)));
    if (this.forced?.problem) throw new UsageError(this.forced.problem);
  }

  group(scripts: readonly Script[]): Project[] {
    const keyed = scripts.map((script): [string, Script] => {
      const { config, isLoose } = this.homeOf(script.file.path);
      return [`${config?.path ?? this.rootOf(dirname(script.path))}:${isLoose}`, script];
    });
    return [...groupBy(keyed).values()].map((own) => ({
      ...this.homeOf((own[0] as Script).file.path),
      scripts: own,
    }));
  }

  /** The folder that holds the project. */
  folderOf({ config, scripts }: Project): string {
    return config ? dirname(config.path) : this.rootOf(dirname(scripts[0]?.path ?? this.cwd));
  }

  /** The source files whose config stands in the same folder as the project's, whether or not they are being migrated. */
  filesAround(project: Project): string[] {
    const folder = this.folderOf(project);
    const root = this.rootOf(folder);
    const all = this.filesIn(root);
    const first = firstIndex(all, (path) => path >= pathIn(folder, ''));
    const inside = all.slice(
      first,
      firstIndex(all, (path) => path >= pathIn(folder, '\uffff')),
    );
    return (inside.length > 0 ? inside : this.filesIn(folder)).filter((path) => {
      if (!isSourcePath(path)) return false;
      const { config } = this.homeOf(path);
      return project.config ? config && dirname(config.path) === folder : !config;
    });
  }

  /** The source files that the project's config includes, wherever they are. */
  filesIncluded(project: Project): string[] {
    const { config } = project;
    if (!config || project.isLoose) return [];
    const folder = dirname(config.path);
    const root = this.rootOf(dirname(config.path));
    const reachesFar = this.farReaching(root).includes(config);
    return this.filesIn(root).filter(
      (path) => (reachesFar || isInside(path, folder)) && isSourcePath(path) && config.includes(path),
    );
  }

  /** The configs besides the project's own that stand beside it, or include some of its scripts. */
  otherConfigs(project: Project): Config[] {
    const { config: own, scripts } = project;
    if (!own || this.forced || project.isLoose) return [];
    const folder = dirname(own.path);
    const folders = new Set(scripts.flatMap(({ path }) => this.above(dirname(path))));
    const around = new Set([
      ...[...folders].flatMap(this.configsIn),
      ...this.farReaching(this.rootOf(folder)),
    ]);
    return [...around].filter((config) => {
      // A root config that names no files includes every package only by default.
      const isMeant =
        namesFiles(config) || (dirname(config.path) === folder && config.references.length === 0);
      // One that refers to the project sees its output, and not its sources.
      if (config === own || config.problem || !isMeant || config.references.includes(own.path)) return false;
      if (isJsconfig(config) && !isJsconfig(own)) return false;
      return dirname(config.path) === folder || scripts.some(({ path }) => config.includes(path));
    });
  }

  /** The nearest config that includes the file, or else any that does. */
  private findHome(path: string): Home {
    const nearby = this.forced ? [this.forced] : this.above(dirname(path)).flatMap(this.configsIn);
    const includes = (config: Config): boolean => config.includes(path);
    const owner =
      (/\.[cm]?tsx?$/.test(path)
        ? nearby.find((config) => !isJsconfig(config) && includes(config))
        : undefined) ??
      nearby.find(includes) ??
      (this.forced ? undefined : this.farReaching(this.rootOf(dirname(path))).find(includes));
    if (owner) return { config: owner, isLoose: isComponent(path) };
    const lends = ({ path: own, json, problem }: Config): boolean =>
      isInside(path, dirname(own)) &&
      (problem ? isComponent(path) : Object.keys(json.compilerOptions ?? {}).length > 0);
    return { config: this.forced ?? nearby.find(lends), isLoose: true };
  }

  /** The configs that can own a file in a folder, in the order in which they are asked. */
  private readConfigsIn(folder: string): Config[] {
    const names = attempt(() => readdirSync(folder)) ?? [];
    const configs = names
      .filter(isConfigPath)
      .sort()
      .reverse()
      .map((name) => this.load(pathIn(folder, name)));
    // A root config often includes everything by default, and leaves the real work to its references.
    const main = configs
      .filter(({ path }) => isMain(path))
      .flatMap((config) => {
        const referenced = referencedBy(config, this.load);
        return namesFiles(config) ? [config, ...referenced] : [...referenced, config];
      });
    // tsconfig.test.json counts. tsconfig.base.json, which others build on, and a broken one do not.
    const others = configs.filter(
      (config) => !isMain(config.path) && !config.problem && (namesFiles(config) || buildsOnMain(config)),
    );
    return [...main, ...others];
  }

  /** The repository, or else the workspace or package, that a folder is in. */
  private findRoot(folder: string): string {
    const above = this.above(folder);
    const repository = above.find(isRepository);
    if (repository && repository !== normalPath(homedir())) return repository;
    const packages = above.filter((other) => existsSync(join(other, 'package.json')));
    return packages.find(isWorkspaceRoot) ?? packages[0] ?? (isInside(folder, this.cwd) ? this.cwd : folder);
  }
}
