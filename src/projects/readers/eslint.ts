// The syntax that the project's ESLint parses in a file.
import { basename, dirname } from 'node:path';
import satisfies from 'semver/functions/satisfies';
import { installedVersion, requireFrom } from '../../support/packages.js';
import type { Packages } from '../../support/packages.js';
import { nameOf, pathIn } from '../../support/paths.js';
import { EslintConfigs, FLAT_CONFIG, OLD_CONFIG } from './eslint-configs.js';
import type { EslintConfig } from './eslint-configs.js';
import { levelOfYear } from './limit.js';
import type { Limit } from './limit.js';

/** What ESLint's classes have in common, from version 3 on. */
interface Engine {
  isPathIgnored(file: string): boolean | Promise<boolean>;
  calculateConfigForFile?(file: string): Promise<EslintConfig | undefined>;
  getConfigForFile?(file: string): EslintConfig;
}
type EngineClass = new (options: { cwd: string }) => Engine;

interface Library {
  loadESLint?(options: { useFlatConfig: boolean }): Promise<EngineClass>;
  ESLint?: EngineClass;
  CLIEngine?: EngineClass;
}

type Parts = readonly (EslintConfig | string)[];

function usesEspree(parser: unknown): boolean {
  const { name, meta } = (parser ?? {}) as { name?: string; meta?: { name?: string } };
  return (
    !parser ||
    /espree|vue-eslint-parser|^vueParser$/.test(
      typeof parser === 'string' ? parser : (meta?.name ?? name ?? ''),
    )
  );
}

/** Undefined where another parser is set. */
function yearOf(parts: Parts, isFlat: boolean): number | undefined {
  const known = parts.filter((part) => typeof part === 'object');
  const last = <Value>(pick: (part: EslintConfig) => Value | undefined): Value | undefined =>
    known.map(pick).findLast((value) => value !== undefined);
  const inner = last((part) => (part.languageOptions ?? part).parserOptions?.parser);
  const unknown = parts.filter((part) => typeof part === 'string');
  if (!usesEspree(last((part) => (part.languageOptions ?? part).parser)) || !usesEspree(inner))
    return undefined;
  // A shared config that cannot be read may set a parser, and these are known to.
  if (unknown.some((name) => /react-app|next|babel|typescript|tseslint|expo|react-native/i.test(name)))
    return undefined;
  const written =
    last((part) => part.languageOptions?.ecmaVersion) ??
    last((part) => (part.languageOptions ?? part).parserOptions?.ecmaVersion);
  if (written !== undefined)
    return typeof written !== 'number' ? Infinity : written < 2000 ? written + 2009 : written;
  const environments = Object.entries(Object.assign({}, ...known.map(({ env }) => env)) as object).flatMap(
    ([name, isOn]) => (isOn && /^es\d+$/.test(name) ? Math.max(Number(name.slice(2)), 2015) : []),
  );
  return isFlat || unknown.length > 0 ? Infinity : Math.max(2009, ...environments);
}

export class EslintReader {
  private readonly written = new EslintConfigs();
  private readonly engines = new Map<string, Promise<Engine | undefined>>();

  constructor(
    private readonly packages: Packages,
    private readonly cwd: string,
  ) {}

  async limitOf(file: string, text: string): Promise<Limit | undefined> {
    const { packages } = this;
    const folder = dirname(file);
    const dependency = packages.dependency(folder, 'eslint');
    const version = dependency?.version ?? installedVersion(folder, 'eslint');
    const cascade = packages.above(folder).flatMap((ancestor) => {
      const name =
        packages.namesIn(ancestor).find((other) => OLD_CONFIG.test(other)) ??
        (packages.manifestIn(ancestor).eslintConfig ? 'package.json' : undefined);
      return name ? pathIn(ancestor, name) : [];
    });
    const flat = packages.find(folder, FLAT_CONFIG);
    const config = flat ?? cascade[0];
    // ESLint before version 9 leaves out what starts with a dot.
    if (!config || (!flat && /(^|\/)\.[^./]/.test(nameOf(file, dirname(config))))) return undefined;
    const root = dirname(flat ?? dependency?.manifest ?? cascade.at(-1) ?? config);
    const readWritten = (): Promise<Parts | undefined> =>
      flat ? this.written.flat(flat, file) : this.written.cascade(cascade, file);
    const year = await this.askEslint(root, file, flat !== undefined)
      .catch(readWritten)
      .then((parts) => parts && yearOf(parts, flat !== undefined))
      .catch(() => undefined);
    // A config under which the file would not parse today is not the one that it is linted with.
    if (year === undefined || (year < 2015 && /^\s*(const|let|class|import|export)\s/m.test(text)))
      return undefined;

    // A declared range is met by the newest of its major version.
    const isOlder = (than: string): boolean =>
      version !== undefined && satisfies(version, `<${dependency && !dependency.isInstalled ? '7' : than}`);
    const readable = isOlder('7.5') ? 2019 : isOlder('7.8') ? 2020 : Infinity;
    const level = levelOfYear(Math.min(year, readable));
    if (!level) return undefined;
    if (readable <= year)
      return {
        level,
        cause: `${nameOf(dependency?.manifest ?? config, this.cwd)} has ESLint ${version}`,
        remedy: 'Upgrade ESLint to 7.8 or later',
      };
    const where = nameOf(config, this.cwd) + (basename(config) === 'package.json' ? ' (eslintConfig)' : '');
    return {
      level,
      cause: `${where} has ESLint parse ${year < 2015 ? 'ES5' : `ES${year}`}`,
      remedy: 'Set ecmaVersion to 2021 or later',
    };
  }

  /** The project's own ESLint follows shared configs and plug-ins. Rejects if it is not there, or cannot. */
  private async askEslint(root: string, file: string, isFlat: boolean): Promise<Parts | undefined> {
    const start = async (): Promise<Engine | undefined> => {
      const library = requireFrom(root, 'eslint') as Library | undefined;
      const chosen = await library?.loadESLint?.({ useFlatConfig: isFlat });
      const Class = chosen ?? (isFlat ? undefined : (library?.ESLint ?? library?.CLIEngine));
      return Class && new Class({ cwd: root });
    };
    const key = `${isFlat} ${root}`;
    if (!this.engines.has(key)) this.engines.set(key, start());
    const engine = await this.engines.get(key);
    if (!engine) throw new Error('ESLint is not installed');
    if (await engine.isPathIgnored(file)) return undefined;
    const config = await (engine.calculateConfigForFile?.(file) ?? engine.getConfigForFile?.(file));
    return config && [config];
  }
}
