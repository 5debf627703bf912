// How far a project's Babel lowers its code.
import { dirname } from 'node:path';
import type { Hosts } from '../../support/hosts.js';
import { perPath, textAt } from '../../support/lookup.js';
import type { Packages } from '../../support/packages.js';
import { pathIn } from '../../support/paths.js';
import { PRESETS, TRANSPILERS } from './known-tools.js';

const NAMES_PRESET_ENV = /preset-env|@babel\/env/;
const BABEL_CONFIG = /^(\.babelrc|babel\.config)(\.\w+)?$/;

export class Transpilers {
  /** The newest syntax that Babel may leave in the files of a folder. Where that is unclear, any. */
  readonly yearAfterBabel = perPath((folder) => this.findYear(folder));
  private readonly textOf = perPath(textAt);

  constructor(
    private readonly packages: Packages,
    private readonly hosts: Hosts,
  ) {}

  hasAny(folder: string): boolean {
    return (
      this.packages.declares(folder, PRESETS) ||
      this.packages.declares(folder, TRANSPILERS) ||
      NAMES_PRESET_ENV.test(this.textOf(this.babelConfigOf(folder) ?? ''))
    );
  }

  babelConfigOf(folder: string): string | undefined {
    return this.packages.find(folder, BABEL_CONFIG) ?? this.manifestWith(folder, 'babel');
  }

  browserslistOf(folder: string): string | undefined {
    const found = [
      this.packages.find(folder, /^(\.browserslistrc|browserslist)$/),
      this.manifestWith(folder, 'browserslist'),
    ];
    return found
      .filter((path) => path !== undefined)
      .sort((a, b) => dirname(b).length - dirname(a).length)[0];
  }

  private async findYear(folder: string): Promise<number> {
    const { packages } = this;
    const configs = [this.babelConfigOf(folder), packages.find(folder, /^webpack\.config\./)];
    const text = configs.map((path) => (path ? this.textOf(path) : '')).join();
    // Create React App's preset always has both plug-ins.
    const hasPlugins =
      /optional-chaining[^]*nullish-coalescing|nullish-coalescing[^]*optional-chaining/.test(text) ||
      packages.declares(folder, /^(react-scripts|babel-preset-react-app)$/);
    const byPlugins = hasPlugins ? (/logical-assignment/.test(text) ? 2019 : 2020) : Infinity;
    if (!packages.declares(folder, PRESETS) && !NAMES_PRESET_ENV.test(text)) return byPlugins;
    // The preset lowers only what its targets lack. With none, that is everything.
    const { oldestBrowserOf, targetsLackChains } = await import('./browsers.js');
    const targets = Array.from(
      text.matchAll(/\btargets\W*?:\s*(\{[^}]*\}|\[[^\]]*\]|"[^"]*"|'[^']*')/g),
      ([, own = '']) => own,
    );
    const list = this.browserslistOf(folder);
    // A config's targets for its tests say nothing about its build.
    const built = targets.filter((own) => targets.length === 1 || !own.includes('current'));
    // In `{ targets }` and `targets: modern`, nothing shows that they are old enough.
    if ((text.match(/\btargets["']?\s*[:,}]/g)?.length ?? 0) > targets.length) return byPlugins;
    const lacksChains = async (env: string): Promise<boolean> =>
      !list || (await oldestBrowserOf(dirname(list), env, this.hosts))?.level === 'es2019';
    const lacking =
      built.length > 0 ? built.map(targetsLackChains) : ['production', 'development'].map(lacksChains);
    const lowers = !(await Promise.all(lacking)).includes(false);
    return lowers ? 2019 : byPlugins;
  }

  private manifestWith(folder: string, field: 'babel' | 'browserslist'): string | undefined {
    const owner = this.packages.above(folder).find((other) => this.packages.manifestIn(other)[field]);
    return owner && pathIn(owner, 'package.json');
  }
}
