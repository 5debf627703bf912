// The packages that a project declares or has installed.
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import minVersion from 'semver/ranges/min-version';
import validRange from 'semver/ranges/valid';
import { attempt } from './errors.js';
import { findUp, lazily, perPath } from './lookup.js';
import { dependenciesOf, readManifest } from './manifest.js';
import type { Manifest } from './manifest.js';
import { pathIn } from './paths.js';

export interface Dependency {
  /** The package.json that names it. */
  manifest: string;
  /** The installed version, or else the oldest that the range allows. */
  version?: string;
  isInstalled: boolean;
}

/** Remembers what it has read, so it lasts for one run. */
export class Packages {
  readonly namesIn = perPath((folder): readonly string[] => attempt(() => readdirSync(folder)) ?? []);
  readonly manifestIn = perPath((folder): Manifest =>
    this.namesIn(folder).includes('package.json') ? readManifest(join(folder, 'package.json')) : {},
  );
  private readonly declaredIn = perPath((folder) => dependenciesOf(this.manifestIn(folder)));
  /** The folder and those above it, up to the top of its repository. */
  readonly above = perPath((folder): readonly string[] => {
    const isTop = dirname(folder) === folder || this.namesIn(folder).includes('.git');
    return isTop ? [folder] : [folder, ...this.above(dirname(folder))];
  });

  /** The nearest file whose name matches. */
  find(folder: string, name: RegExp): string | undefined {
    for (const ancestor of this.above(folder)) {
      const found = this.namesIn(ancestor).find((other) => name.test(other));
      if (found) return pathIn(ancestor, found);
    }
    return undefined;
  }

  declares(folder: string, name: RegExp): boolean {
    return this.above(folder).some((ancestor) =>
      Object.keys(this.declaredIn(ancestor)).some((other) => name.test(other)),
    );
  }

  /** The nearest package with a script that runs the command, and the words after it. One that only checks comes first. */
  scriptFor(folder: string, command: string): { folder: string; words: string[] } | undefined {
    const call = new RegExp(
      // `npm run eslint` runs another script, which has the real call.
      String.raw`(?:^|[\s/&;(])(?<!\brun(?:-[sp])?\s+(?:-\S+\s+)*)${command}(?:\.js)?((?:\s+(?:"[^"]*"|'[^']*'|[^\s&|;])+)*)\s*(?:$|[&|;)])`,
    );
    for (const owner of this.above(folder)) {
      const calls = Object.values(this.manifestIn(owner).scripts ?? {}).flatMap(
        (script) => call.exec(String(script))?.[1] ?? [],
      );
      const chosen = calls.find((words) => !/\s(--fix|--write|-w)\b/.test(words)) ?? calls[0];
      const words = chosen?.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
      if (chosen !== undefined)
        return { folder: owner, words: words.map((word) => word.replace(/["']/g, '')) };
    }
    return undefined;
  }

  dependency(folder: string, name: string): Dependency | undefined {
    const owner = this.above(folder).find((ancestor) => name in this.declaredIn(ancestor));
    if (!owner) return undefined;
    const range = this.declaredIn(owner)[name] ?? '';
    const installed = installedVersion(owner, name);
    // An open range installs the newest.
    const oldest =
      validRange(range) && /^[~^=v]?\d[^|]*$/.test(range) ? minVersion(range)?.version : undefined;
    return {
      manifest: pathIn(owner, 'package.json'),
      version: installed ?? oldest,
      isInstalled: installed !== undefined,
    };
  }
}

/** The flags among a command's words that match, each with its value if it takes one. */
export function flagsIn(
  words: readonly string[],
  withValue: RegExp,
  alone = /(?!)/,
): [flag: string, value?: string][] {
  return words.flatMap((word, index): [string, string?][] => {
    const [flag = '', ...value] = word.split('=');
    if (withValue.test(flag)) return [[flag, value.length > 0 ? value.join('=') : words[index + 1]]];
    return alone.test(flag) ? [[word]] : [];
  });
}

/** The version of the native compiler that comes with this tool. */
export const bundledTypeScript = lazily(
  () => readManifest(require.resolve('typescript/package.json')).version ?? '',
);

export const installedVersion = (folder: string, name: string): string | undefined =>
  readManifest(findUp(folder, `node_modules/${name}/package.json`)).version;

/** The project's own copy of a module, if it has one. */
export function requireFrom(folder: string, name: string): unknown {
  const require = createRequire(join(folder, 'index.js'));
  const path = attempt(() => require.resolve(name));
  return path && require(path);
}
