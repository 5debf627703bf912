// Finds the ESLint that a file is linted with.
import { dirname, resolve } from 'node:path';
import { flagsIn, installedVersion } from '../support/packages.js';
import type { Packages } from '../support/packages.js';
import { isInside, pathIn } from '../support/paths.js';
import type { EslintRequest } from './eslint-host.js';
import { LONG_SECONDS, ProcessEnded, SHORT_SECONDS } from '../support/hosts.js';
import type { Hosts, Texts } from '../support/hosts.js';
import type { Report, Side, Tool } from './tool.js';

export interface EslintSetUp {
  /** Where it is run. */
  root: string;
  isFlat: boolean;
  /** The nearest first. A flat config stands alone. */
  configs: string[];
  /** The config that a script names. */
  named?: string;
  /** Where it counts the errors that it is to let pass. The file need not exist. */
  suppressions: string;
  /** Absent if it is not installed. */
  version?: string;
}

const FLAT_CONFIG = /^eslint\.config\.[cm]?[jt]s$/;
const OLD_CONFIG = /^\.eslintrc(\.(c?js|json|ya?ml))?$/;

export function eslintSetUpOf(folder: string, packages: Packages): EslintSetUp | undefined {
  const cascade = packages.above(folder).flatMap((ancestor) => {
    const name =
      packages.namesIn(ancestor).find((other) => OLD_CONFIG.test(other)) ??
      (packages.manifestIn(ancestor).eslintConfig ? 'package.json' : undefined);
    return name ? pathIn(ancestor, name) : [];
  });
  const script = packages.scriptFor(folder, 'eslint');
  const [[, flag] = []] = flagsIn(script?.words ?? [], /^(-c|--config)$/);
  const named = flag && resolve(script?.folder ?? '', flag);
  const version = installedVersion(folder, 'eslint');
  const major = Number.parseInt(version ?? '9');
  // Before version 10, it looks for a flat config from the folder that it runs in, and not from the file.
  const flat =
    (script && major < 10 ? packages.find(script.folder, FLAT_CONFIG) : undefined) ??
    packages.find(folder, FLAT_CONFIG);
  const [nearest] = [named, flat, ...cascade].filter((path) => path !== undefined);
  if (!nearest) return undefined;
  // Version 8 takes a flat config if there is one, and an older version never does.
  const isFlat = named
    ? !/eslintrc|\.(json|ya?ml)$/.test(named) && (major > 8 || named.includes('eslint.config'))
    : Boolean(flat) && major >= 8;
  const owner =
    script?.folder ?? dirname(packages.dependency(folder, 'eslint')?.manifest ?? cascade.at(-1) ?? nearest);
  const findsConfig = script !== undefined && (major >= 10 || isInside(script.folder, dirname(nearest)));
  const root = isFlat && !named && !findsConfig ? dirname(nearest) : owner;
  const [[, location = 'eslint-suppressions.json'] = []] = flagsIn(
    script?.words ?? [],
    /^--suppressions-location$/,
  );
  return {
    root,
    suppressions: resolve(root, location),
    isFlat,
    configs: isFlat ? [nearest] : [...(named ? [named] : []), ...cascade],
    named,
    version,
  };
}

/** If its process ends on so many texts in a row, the rest are taken to end it too. */
const MAX_DEATHS = 3;

export class Eslint implements Tool {
  readonly name = 'ESLint';
  readonly version: string;
  readonly suppressions: Tool['suppressions'];

  constructor(
    private readonly setUp: EslintSetUp,
    private readonly hosts: Hosts,
  ) {
    this.version = setUp.version ?? '';
    this.suppressions = { path: setUp.suppressions, root: setUp.root };
  }

  async warmUp(path: string): Promise<void> {
    if (this.setUp.version) await this.loadConfig(path, 'new');
  }

  /** Each side has a process of its own, since type-aware rules load the project again for each text that changes. */
  async check(paths: readonly string[], texts: Texts, side: Side): Promise<(Report[] | undefined)[]> {
    if (!this.setUp.version) throw new Error('it is not installed');
    await this.loadConfig(paths[0] ?? '', side);
    const found: (Report[] | undefined)[] = [];
    let deaths = 0;
    for (const path of paths) {
      try {
        found.push(await this.ask({ path }, side, LONG_SECONDS, texts));
        deaths = 0;
      } catch (error) {
        if (!(error instanceof ProcessEnded)) throw error;
        // A rule that exits or runs out of memory on one text has crashed on it, and the other reports stand.
        const crash: Report = { rule: '', message: error.message, line: 1, column: 1, kind: 'crash' };
        if (++deaths === MAX_DEATHS)
          return paths.map((_, index) => (index < found.length ? found[index] : [crash]));
        found.push([crash]);
      }
    }
    return found;
  }

  /** The index of the first text that it parses under the file's name. Undefined if none, or if it ignores the file. */
  async firstParsed(path: string, probes: string[]): Promise<number | undefined> {
    await this.loadConfig(path, 'old');
    return this.ask({ path, probes }, 'old', LONG_SECONDS);
  }

  private loadConfig(path: string, side: Side): Promise<unknown> {
    return this.ask({ path, probes: [] }, side, SHORT_SECONDS);
  }

  private ask<Answer>(
    about: Pick<EslintRequest, 'path' | 'probes'>,
    side: Side,
    seconds: number,
    texts?: Texts,
  ): Promise<Answer> {
    const { root, isFlat, named: config } = this.setUp;
    const request: EslintRequest = { isFlat, config, ...about };
    const address = {
      name: this.name,
      script: 'tools/eslint-host.js',
      cwd: root,
      key: [side, isFlat, config].join(),
    };
    return this.hosts.ask(address, { request, texts, seconds });
  }
}
