// Finds the ESLint that a file is linted with.
import { dirname, resolve } from 'node:path';
import { flagsIn, installedVersion } from '../support/packages.js';
import type { Packages } from '../support/packages.js';
import { pathIn } from '../support/paths.js';
import type { EslintRequest } from './eslint-host.js';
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
  const flat = packages.find(folder, FLAT_CONFIG);
  const [nearest] = [named, flat, ...cascade].filter((path) => path !== undefined);
  if (!nearest) return undefined;
  const version = installedVersion(folder, 'eslint');
  const major = Number.parseInt(version ?? '9');
  // Version 8 takes a flat config if there is one, and an older version never does.
  const isFlat = named
    ? !/eslintrc|\.(json|ya?ml)$/.test(named) && (major > 8 || named.includes('eslint.config'))
    : Boolean(flat) && major >= 8;
  const owner =
    script?.folder ?? dirname(packages.dependency(folder, 'eslint')?.manifest ?? cascade.at(-1) ?? nearest);
  return {
    root: isFlat && !named ? dirname(nearest) : owner,
    isFlat,
    configs: isFlat ? [nearest] : [...(named ? [named] : []), ...cascade],
    named,
    version,
  };
}

export class Eslint implements Tool {
  readonly name = 'ESLint';
  readonly version: string;

  constructor(
    private readonly setUp: EslintSetUp,
    private readonly hosts: Hosts,
  ) {
    this.version = setUp.version ?? '';
  }

  async warmUp(path: string): Promise<void> {
    if (this.setUp.version) await this.ask({ path, probes: [] }, new Map(), 'new');
  }

  /** Each side has a process of its own, since type-aware rules load the project again for each text that changes. */
  async check(paths: readonly string[], texts: Texts, side: Side): Promise<(Report[] | undefined)[]> {
    if (!this.setUp.version) throw new Error('it is not installed');
    return Promise.all(paths.map((path) => this.ask<Report[] | undefined>({ path }, texts, side)));
  }

  /** The index of the first text that it parses under the file's name. Undefined if none, or if it ignores the file. */
  firstParsed(path: string, probes: string[]): Promise<number | undefined> {
    return this.ask({ path, probes }, new Map(), 'old');
  }

  private ask<Answer>(
    about: Pick<EslintRequest, 'path' | 'probes'>,
    texts: Texts,
    side: Side,
  ): Promise<Answer> {
    const { root, isFlat, named: config } = this.setUp;
    const request: EslintRequest = { isFlat, config, ...about };
    return this.hosts.ask('tools/eslint-host.js', root, [side, isFlat, config].join(), request, texts);
  }
}
