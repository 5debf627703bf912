// The oldest thing that must read a file: a linter, a transpiler, a bundler, a browser or Node.
import { basename, dirname } from 'node:path';
import satisfies from 'semver/functions/satisfies';
import type { Script } from '../../files/script.js';
import { perPath, textAt } from '../../support/lookup.js';
import type { Packages } from '../../support/packages.js';
import { nameOf, pathIn } from '../../support/paths.js';
import { tooOldEngine } from '../toolchain.js';
import type { EslintReader } from './eslint.js';
import type { Limit } from './limit.js';

const PRESETS =
  /^(@babel\/preset-env|babel-preset-(react-app|expo|gatsby)|@vue\/(cli-plugin-babel|babel-preset-app)|@react-native\/babel-preset|metro-react-native-babel-preset|@babel\/plugin-(proposal|transform)-optional-chaining)$/;
const TRANSPILERS =
  /^(@swc\/(core|cli)|(esbuild|swc)(-loader)?|vite|parcel|next|nuxt|gatsby|astro|tsup|tsdown|microbundle|react-scripts|@angular\/cli|@rs(pack|build)\/core|ember-cli-babel|@wordpress\/scripts|laravel-mix|@symfony\/webpack-encore)$/;
const NAMES_PRESET_ENV = /preset-env|@babel\/env/;
const BABEL_CONFIG = /^(\.babelrc|babel\.config)(\.\w+)?$/;
/** Node runs these, and nothing bundles them. */
const TOOL_CONFIG = /(\.(config|conf)(\.\w+)?|^\.\w+rc|^(gulp|grunt)file(\.babel)?)\.[cm]?[jt]s$/i;

export class SyntaxLevels {
  private eslint?: Promise<EslintReader>;
  private readonly browsersAt = perPath((folder) =>
    import('./browsers.js').then(({ oldestBrowserOf }) => oldestBrowserOf(folder)),
  );
  private readonly textOf = perPath(textAt);

  constructor(
    private readonly packages: Packages,
    private readonly cwd: string,
  ) {}

  /** @param emitted The year of the syntax that `tsc` turns the script into, if it compiles it. */
  async limitOf(script: Script, emitted: number | undefined): Promise<Limit | undefined> {
    const limits = [await this.ofEslint(script), this.ofBabel(script), this.ofReactScripts(script)];
    // What `tsc` lowers reaches none of the others.
    for (const limit of [await this.ofWebpack(script), await this.ofBrowsers(script), this.ofNode(script)])
      if ((emitted ?? Infinity) > (limit?.level === 'es2019' ? 2019 : 2020)) limits.push(limit);
    return limits.find((limit) => limit?.level === 'es2019') ?? limits.find(Boolean);
  }

  private async ofEslint({ file, block }: Script): Promise<Limit | undefined> {
    const { packages } = this;
    const folder = dirname(file.path);
    const isLinted =
      packages.find(folder, /^(\.eslintrc|eslint\.config\.)/) ?? this.manifestWith(folder, 'eslintConfig');
    // ESLint's own parser reads neither TypeScript nor Svelte.
    if (!isLinted || block.language !== 'js' || file.path.endsWith('.svelte')) return undefined;
    this.eslint ??= import('./eslint.js').then(({ EslintReader }) => new EslintReader(packages, this.cwd));
    return (await this.eslint).limitOf(file.path, file.text);
  }

  /** Babel 6 cannot parse `?.`, nor Babel 7 before 7.8 without a plug-in. */
  private ofBabel({ file, block }: Script): Limit | undefined {
    const folder = dirname(file.path);
    if (block.language !== 'js' || TOOL_CONFIG.test(basename(file.path)) || !this.babelConfigOf(folder))
      return undefined;
    const current = this.packages.dependency(folder, '@babel/core');
    const old =
      current ??
      this.packages.dependency(folder, 'babel-core') ??
      this.packages.dependency(folder, 'babel-cli');
    const isOlder = (than: string): boolean =>
      old?.version !== undefined && satisfies(old.version, `<${old.isInstalled ? than : '7.0.0-0'}`);
    const hasPlugin = this.packages.declares(folder, /^@babel\/plugin-\w+-optional-chaining$/);
    const level = isOlder('7.8') && !hasPlugin ? 'es2019' : isOlder('7.14') ? 'es2020' : undefined;
    return (
      old &&
      level && {
        level,
        cause: `${this.nameOf(old.manifest)} has Babel ${old.version}`,
        remedy: 'Upgrade to Babel 7.14 or later',
      }
    );
  }

  /** It brings a Babel that the project cannot upgrade alone. */
  private ofReactScripts({ file }: Script): Limit | undefined {
    const { version, manifest = '' } = this.packages.dependency(dirname(file.path), 'react-scripts') ?? {};
    if (!version || !satisfies(version, '<4') || !nameOf(file.path, dirname(manifest)).startsWith('src/'))
      return undefined;
    return {
      level: satisfies(version, '<3.3') ? 'es2019' : 'es2020',
      cause: `${this.nameOf(manifest)} has react-scripts ${version}`,
      remedy: 'Upgrade react-scripts to 4 or later',
    };
  }

  private async ofWebpack({ file }: Script): Promise<Limit | undefined> {
    const { packages } = this;
    const folder = dirname(file.path);
    const webpack = packages.dependency(folder, 'webpack');
    if (!webpack?.version || !satisfies(webpack.version, '<5.0.0-0') || TOOL_CONFIG.test(basename(file.path)))
      return undefined;
    // A plug-in is run by webpack, not bundled by it.
    if (
      packages.manifestIn(dirname(webpack.manifest)).peerDependencies?.webpack ||
      packages.declares(folder, /^(esbuild|swc)-loader$/)
    )
      return undefined;
    if (
      packages.declares(folder, /^(babel-loader|@vue\/cli-plugin-babel|react-scripts)$/) &&
      (await this.babelLowers(folder))
    )
      return undefined;
    const remedy = 'Upgrade to webpack 5, or have Babel or tsc lower the code to ES2019 first';
    return {
      level: 'es2019',
      cause: `${this.nameOf(webpack.manifest)} has webpack ${webpack.version}`,
      remedy,
    };
  }

  private async ofBrowsers({ file, isEmbedded }: Script): Promise<Limit | undefined> {
    const list = this.browserslistOf(dirname(file.path));
    if (!list || TOOL_CONFIG.test(basename(file.path))) return undefined;
    // A framework copies these as they are.
    const isCopied = /^(public|static)\//.test(nameOf(file.path, dirname(list)));
    const oldest =
      !isCopied && (isEmbedded || this.isTranspiled(dirname(file.path)))
        ? undefined
        : await this.browsersAt(dirname(list));
    const remedy = 'Raise the browserslist, or transpile';
    return (
      oldest && {
        level: oldest.level,
        cause: `${this.nameOf(list)} ships untranspiled code to ${oldest.browser}`,
        remedy,
      }
    );
  }

  /** A Node that is too old for `?.` gets a warning in place of a limit, since `engines` is so often out of date. */
  private ofNode({ file, isEmbedded }: Script): Limit | undefined {
    const folder = dirname(file.path);
    const owner = this.packages
      .above(folder)
      .find((other) => this.packages.namesIn(other).includes('package.json'));
    const engine =
      owner && this.packages.manifestIn(owner).engines?.node ? tooOldEngine(owner, 15) : undefined;
    if (
      !engine ||
      isEmbedded ||
      (this.babelConfigOf(folder) &&
        this.packages.declares(folder, /^@babel\/(cli|register|node)$/) &&
        this.packages.declares(folder, PRESETS))
    )
      return undefined;
    return {
      level: 'es2020',
      cause: `${this.nameOf(engine.path)} allows Node ${engine.range}`,
      remedy: 'Raise engines.node to 15 or later',
    };
  }

  /** Babel's preset lowers only what its targets lack. With none, that is everything. */
  private async babelLowers(folder: string): Promise<boolean> {
    const { packages } = this;
    const configs = [this.babelConfigOf(folder), packages.find(folder, /^webpack\.config\./)];
    const text = configs.map((path) => (path ? this.textOf(path) : '')).join();
    if (/optional-chaining/.test(text) && /nullish-coalescing/.test(text)) return true;
    if (
      !packages.declares(folder, PRESETS) &&
      !packages.declares(folder, /^react-scripts$/) &&
      !NAMES_PRESET_ENV.test(text)
    )
      return false;
    const targets = /\btargets\W*?:\s*(\{[^}]*\}|\[[^\]]*\]|"[^"]*"|'[^']*')/.exec(text)?.[1];
    if (targets) return import('./browsers.js').then(({ targetsLackChains }) => targetsLackChains(targets));
    const list = this.browserslistOf(folder);
    return !list || (await this.browsersAt(dirname(list)))?.level === 'es2019';
  }

  private isTranspiled(folder: string): boolean {
    return (
      this.packages.declares(folder, PRESETS) ||
      this.packages.declares(folder, TRANSPILERS) ||
      NAMES_PRESET_ENV.test(this.textOf(this.babelConfigOf(folder) ?? ''))
    );
  }

  private babelConfigOf(folder: string): string | undefined {
    return this.packages.find(folder, BABEL_CONFIG) ?? this.manifestWith(folder, 'babel');
  }

  private browserslistOf(folder: string): string | undefined {
    const found = [
      this.packages.find(folder, /^(\.browserslistrc|browserslist)$/),
      this.manifestWith(folder, 'browserslist'),
    ];
    return found
      .filter((path) => path !== undefined)
      .sort((a, b) => dirname(b).length - dirname(a).length)[0];
  }

  private manifestWith(folder: string, field: 'babel' | 'browserslist' | 'eslintConfig'): string | undefined {
    const owner = this.packages.above(folder).find((other) => this.packages.manifestIn(other)[field]);
    return owner && pathIn(owner, 'package.json');
  }

  private nameOf(path: string): string {
    return nameOf(path, this.cwd);
  }
}
