// The oldest thing that must read a file: a linter, a formatter, a transpiler, a bundler, a browser or Node.
import { basename, dirname } from 'node:path';
import satisfies from 'semver/functions/satisfies';
import type { Script } from '../../files/script.js';
import type { Formatters } from '../../format/formatters.js';
import { perPath, textAt } from '../../support/lookup.js';
import type { Packages } from '../../support/packages.js';
import { nameOf } from '../../support/paths.js';
import { eslintSetUpOf } from '../../tools/eslint.js';
import type { Hosts } from '../../support/hosts.js';
import { tooOldEngine } from '../toolchain.js';
import type { EslintReader } from './eslint.js';
import { KNOWN_TOOLS, NODE_NAMES, NODE_PINS, PRESETS } from './known-tools.js';
import type { BrokenShape, KnownTool } from './known-tools.js';
import { PROBES } from './limit.js';
import type { SyntaxLimit } from './limit.js';
import { Transpilers } from './transpilers.js';

/** Node runs these, and nothing bundles them. */
const TOOL_CONFIG = /(\.(config|conf)(\.\w+)?|^\.\w+rc|^(gulp|grunt)file(\.babel)?)\.[cm]?[jt]s$/i;
const isToolConfig = ({ file }: Script): boolean => TOOL_CONFIG.test(basename(file.path));

const reaches = (year: number, limit: SyntaxLimit | undefined): SyntaxLimit | undefined =>
  year > (limit?.level === 'es2019' ? 2019 : 2020) ? limit : undefined;

export class SyntaxLevels {
  private eslint?: Promise<EslintReader>;
  private readonly transpilers: Transpilers;
  private readonly browsersAt = perPath((folder) =>
    import('./browsers.js').then(({ oldestBrowserOf }) => oldestBrowserOf(folder, 'production', this.hosts)),
  );
  private readonly textOf = perPath(textAt);

  constructor(
    private readonly packages: Packages,
    private readonly cwd: string,
    private readonly hosts: Hosts,
    private readonly formatters?: Formatters,
  ) {
    this.transpilers = new Transpilers(packages, hosts);
  }

  /** @param emitted The year of the syntax that `tsc` turns the script into, if it compiles it. */
  async limitOf(script: Script, emitted = Infinity): Promise<SyntaxLimit | undefined> {
    const limits = [await this.ofEslint(script), await this.ofFormatter(script), this.ofBabel(script)];
    for (const tool of KNOWN_TOOLS.filter(({ breaks }) => !breaks))
      limits.push(await this.ofKnownTool(tool, script, emitted));
    for (const limit of [await this.ofBrowsers(script), this.ofNodePin(script), this.ofEngines(script)])
      limits.push(reaches(emitted, limit));
    return limits.find((limit) => limit?.level === 'es2019') ?? limits.find(Boolean);
  }

  /** For each shape of chain that a bundler of the script gets wrong, a sentence that says so. */
  async brokenShapesOf(script: Script, emitted = Infinity): Promise<Map<BrokenShape, string>> {
    const shapes = new Map<BrokenShape, string>();
    for (const tool of KNOWN_TOOLS) {
      const limit = tool.breaks && (await this.ofKnownTool(tool, script, emitted));
      if (tool.breaks && limit?.level === 'es2019')
        shapes.set(
          tool.breaks,
          `${limit.cause}, which can build ${tool.breaks} into code that throws. ${limit.remedy}.`,
        );
    }
    return shapes;
  }

  private async ofEslint({ file, block }: Script): Promise<SyntaxLimit | undefined> {
    // ESLint's own parser reads neither TypeScript nor Svelte.
    const setUp =
      block.language === 'js' &&
      !file.path.endsWith('.svelte') &&
      eslintSetUpOf(dirname(file.path), this.packages);
    if (!setUp) return undefined;
    this.eslint ??= import('./eslint.js').then(
      ({ EslintReader }) => new EslintReader(this.packages, this.cwd, this.hosts),
    );
    return (await this.eslint).limitOf(file, setUp);
  }

  private async ofFormatter({ file, isEmbedded }: Script): Promise<SyntaxLimit | undefined> {
    const unable = (line: string): Promise<string | undefined> | undefined =>
      this.formatters?.unableToRead(file, line);
    const name = isEmbedded ? undefined : await unable(PROBES.es2021);
    if (!name) return undefined;
    const level = (await unable(PROBES.es2020)) ? 'es2019' : 'es2020';
    return { level, cause: `The project's ${name} parses ${level.toUpperCase()}`, remedy: `Upgrade ${name}` };
  }

  /** Babel 6 cannot parse `?.`, nor Babel 7 before 7.8 without a plug-in. */
  private ofBabel(script: Script): SyntaxLimit | undefined {
    const folder = dirname(script.file.path);
    if (script.block.language !== 'js' || isToolConfig(script) || !this.transpilers.babelConfigOf(folder))
      return undefined;
    const [babel] = ['@babel/core', 'babel-core', 'babel-cli'].flatMap(
      (name) => this.packages.dependency(folder, name) ?? [],
    );
    const isOlder = (than: string): boolean =>
      babel?.version !== undefined && satisfies(babel.version, `<${babel.isInstalled ? than : '7.0.0-0'}`);
    const hasPlugin = this.packages.declares(folder, /^@babel\/plugin-\w+-optional-chaining$/);
    const level = isOlder('7.8') && !hasPlugin ? 'es2019' : isOlder('7.14') ? 'es2020' : undefined;
    const remedy = 'Upgrade to Babel 7.14 or later';
    return (
      babel && level && { level, cause: `${this.nameOf(babel.manifest)} has Babel ${babel.version}`, remedy }
    );
  }

  private async ofKnownTool(
    { name, versions, level, reads, sign, remedy }: KnownTool,
    script: Script,
    emitted: number,
  ): Promise<SyntaxLimit | undefined> {
    const { packages } = this;
    const folder = dirname(script.file.path);
    const { manifest, version } = packages.dependency(folder, name) ?? {};
    if (!manifest || isToolConfig(script) || (versions !== '*' && !(version && satisfies(version, versions))))
      return undefined;
    // A plug-in is run by its tool, and not read by it.
    if (
      packages.manifestIn(dirname(manifest)).peerDependencies?.[name] ||
      sign?.test(this.textOf(manifest)) === false
    )
      return undefined;
    const limit = { level, cause: `${this.nameOf(manifest)} has ${name} ${version ?? ''}`.trim(), remedy };
    if (reads === 'source') return limit;
    if (reads === 'javascript')
      return script.block.language === 'js' && !script.isEmbedded
        ? this.withJshintrc(limit, folder)
        : undefined;
    const hasBabel = packages.declares(
      folder,
      /^(babel-loader|babelify|(gulp|grunt)-babel|@babel\/cli|(rollup-|@rollup\/)plugin-babel|@vue\/cli-plugin-babel|react-scripts)$/,
    );
    // With webpack, a Babel that is not its loader may be there for something else.
    const isBefore =
      hasBabel &&
      (name !== 'webpack' ||
        packages.declares(folder, /^(babel-loader|@vue\/cli-plugin-babel|react-scripts)$/));
    const year = Math.min(emitted, isBefore ? await this.transpilers.yearAfterBabel(folder) : Infinity);
    // Plug-ins that lower `?.` and `??` alone leave `??=`.
    return year === 2020 && emitted > 2020 ? { ...limit, level: 'es2020' } : reaches(year, limit);
  }

  /** JSHint parses ES5 unless it is told otherwise. */
  private withJshintrc(limit: SyntaxLimit, folder: string): SyntaxLimit {
    const config =
      this.packages.find(folder, /^\.jshintrc$/) ?? this.packages.find(folder, /^package\.json$/);
    const isRaised = /"esversion"\s*:\s*(1[1-9]|202\d)/.test(this.textOf(config ?? ''));
    return isRaised ? limit : { ...limit, level: 'es2019', remedy: 'Use JSHint 2.13 with esversion 11' };
  }

  private async ofBrowsers(script: Script): Promise<SyntaxLimit | undefined> {
    const { path } = script.file;
    const list = this.transpilers.browserslistOf(dirname(path));
    if (!list || isToolConfig(script)) return undefined;
    // A framework copies these as they are.
    const isCopied = /^(public|static)\//.test(nameOf(path, dirname(list)));
    const isLowered = !isCopied && (script.isEmbedded || this.transpilers.hasAny(dirname(path)));
    const oldest = isLowered ? undefined : await this.browsersAt(dirname(list));
    const remedy = 'Raise the browserslist, or transpile';
    return (
      oldest && {
        level: oldest.level,
        cause: `${this.nameOf(list)} ships untranspiled code to ${oldest.browser}`,
        remedy,
      }
    );
  }

  private ofNodePin(script: Script): SyntaxLimit | undefined {
    const folder = dirname(script.file.path);
    const pins = NODE_PINS.flatMap(([name, pattern]) => {
      const path = this.packages.find(folder, name);
      const [, written = ''] = pattern.exec(this.textOf(path ?? '')) ?? [];
      return { path: path ?? '', major: NODE_NAMES[written.toLowerCase()] ?? Number(written || NaN) };
    });
    const [oldest] = pins.filter(({ major }) => major < 15).sort((a, b) => a.major - b.major);
    if (!oldest || script.isEmbedded || (this.transpilers.hasAny(folder) && !isToolConfig(script)))
      return undefined;
    const level = oldest.major < 14 ? 'es2019' : 'es2020';
    return {
      level,
      cause: `${this.nameOf(oldest.path)} pins Node ${oldest.major}`,
      remedy: 'Raise it to 15 or later',
    };
  }

  /** A Node that is too old for `?.` gets a warning in place of a limit, since `engines` is so often out of date. */
  private ofEngines({ file, isEmbedded }: Script): SyntaxLimit | undefined {
    const { packages } = this;
    const folder = dirname(file.path);
    const owner = packages.above(folder).find((other) => packages.namesIn(other).includes('package.json'));
    const engine = owner && packages.manifestIn(owner).engines?.node ? tooOldEngine(owner, 15) : undefined;
    const isLowered = (): boolean =>
      this.transpilers.babelConfigOf(folder) !== undefined &&
      packages.declares(folder, /^@babel\/(cli|register|node)$/) &&
      packages.declares(folder, PRESETS);
    if (!engine || isEmbedded || isLowered()) return undefined;
    const remedy = 'Raise engines.node to 15 or later';
    return { level: 'es2020', cause: `${this.nameOf(engine.path)} allows Node ${engine.range}`, remedy };
  }

  private nameOf(path: string): string {
    return nameOf(path, this.cwd);
  }
}
