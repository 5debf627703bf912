// Both of our compilers are newer than most projects. These overrides keep a config's meaning.
import { dirname, join, resolve } from 'node:path';
import type { CompilerOptions } from '../checker/port.js';
import { findUp, textAt } from '../support/lookup.js';
import { isListOfText } from './config.js';
import type { Config } from './config.js';
import type { TypeScriptVersion } from './toolchain.js';
import type { Paths, Workspace } from './workspaces.js';

/** For files with no config at all. */
export const STANDALONE: CompilerOptions = {
  strict: true,
  target: 'esnext',
  module: 'preserve',
  moduleResolution: 'bundler',
  jsx: 'preserve',
  experimentalDecorators: true,
  skipLibCheck: true,
  types: ['*'],
};

/** For files that no config includes. As scripts they would share one scope, and take each other's types. */
export const LOOSE: CompilerOptions = { allowJs: true, moduleDetection: 'force' };

const lower = (value: unknown): string | undefined =>
  typeof value === 'string' ? value.toLowerCase() : undefined;
const isEs5 = (target: unknown): boolean => lower(target) === 'es3' || lower(target) === 'es5';

/** The defaults before TypeScript 6. They also apply where the version is not known. */
function oldDefaults(options: CompilerOptions, version: TypeScriptVersion | undefined): CompilerOptions {
  const isNodeModule = lower(options.module)?.startsWith('node');
  const target = options.target ?? (isNodeModule ? 'es2022' : 'es5');
  const module = lower(options.module) ?? (isEs5(target) ? 'commonjs' : 'es2015');
  const byModule =
    module === 'commonjs' ? 'node10' : version && module !== 'preserve' ? 'classic' : 'bundler';
  return {
    strict: false,
    target,
    module,
    ...(isNodeModule ? {} : { moduleResolution: byModule }),
    esModuleInterop: isNodeModule || module === 'preserve',
    types: ['*'],
    noUncheckedSideEffectImports: false,
    ...(version?.reaches('4.4') === false ? { useUnknownInCatchVariables: false } : {}),
    ...(version?.reaches('5.6') === false ? { strictBuiltinIteratorReturn: false } : {}),
  };
}

/** `paths` with absolute targets, and `baseUrl` said as `paths`. */
function absolutePaths(paths: Paths = {}, baseUrl: string | undefined, folder: string): Paths {
  const base = resolve(folder, baseUrl ?? '.');
  const entries = Object.entries(paths).filter(([, targets]) => isListOfText(targets));
  const absolute = Object.fromEntries(
    entries.map(([pattern, targets]) => [pattern, targets.map((target) => resolve(base, target))]),
  );
  if (baseUrl !== undefined) absolute['*'] ??= [join(base, '*')];
  return absolute;
}

function pathsOf({ path, json: { compilerOptions: options = {} } }: Config): Paths {
  // With no `baseUrl`, they start at the config that has them, which get-tsconfig notes under a symbol.
  const [declaredIn = '.'] = Object.getOwnPropertySymbols(options).map((symbol) =>
    String(Reflect.get(options, symbol)),
  );
  return absolutePaths(
    options.paths,
    options.baseUrl,
    resolve(dirname(path), options.baseUrl === undefined ? declaredIn : '.'),
  );
}

interface Source {
  path: string;
  text: string;
}

export interface ProjectOptions {
  /** The config's own options with the overrides, for decisions of ours. */
  effective: CompilerOptions;
  overrides: CompilerOptions;
  /** The packages of the repository that it depends on, and that have neither output nor sources to be found. */
  untyped?: string[];
  /** From the names of those that are built to their sources. */
  builtPaths?: Paths;
  /** As against implying it, as `"module": "es2015"` does. */
  namesClassic?: boolean;
}

export async function optionsFor(
  config: Config,
  version: TypeScriptVersion | undefined,
  workspace: Workspace,
): Promise<ProjectOptions> {
  const own: CompilerOptions = { ...config.json.compilerOptions };
  // An open range such as `>=4.0` says nothing about the defaults.
  const defaults = version?.isAtLeast('6.0') ? {} : oldDefaults(own, version);
  const { paths, builtPaths, rootDirs, untyped } = await workspace.unbuiltPackages(config, pathsOf(config));
  const ownRootDirs = (config.json.compilerOptions?.rootDirs ?? []).map((path) =>
    resolve(dirname(config.path), path),
  );
  const overrides: CompilerOptions = {
    ...Object.fromEntries(Object.entries(defaults).filter(([name]) => own[name] === undefined)),
    ...(isEs5(own.target) ? { target: 'es5' } : {}),
    ...(own.allowJs ? { allowJs: true } : {}),
    ...(rootDirs.length > 0 ? { rootDirs: [...ownRootDirs, ...rootDirs] } : {}),
    paths,
    baseUrl: null,
  };
  return {
    effective: { ...own, ...overrides },
    overrides,
    untyped,
    builtPaths,
    namesClassic: /"classic"/i.test(textAt(config.path)),
  };
}

const NAMESPACE_IMPORT = /(?<=\bimport\s*)\*\s*as(?=\s+([\w$]+)\s+from\s*['"])/g;

/**
 * Without esModuleInterop, `import * as f from 'f'` gives what the module assigns to `module.exports`, so `f()` has a type.
 * TypeScript 7 has only the default import for that. It is shown `import      f from 'f'`, in which nothing has moved.
 */
export const withCallableNamespaces = (text: string): string =>
  text.replace(NAMESPACE_IMPORT, (star, name: string) => {
    const isCalled = new RegExp(`(?<![\\w$.])${name.replaceAll('$', '\\$&')}\\s*(<[^()]*>\\s*)?\\(`).test(
      text,
    );
    return isCalled ? star.replace(/\S/g, ' ') : star;
  });

/** The classic resolution finds `import 'row'` as row.ts in any folder above the importer. No other does. */
function importsFromFolderAbove({ path, text }: Source): boolean {
  return [...text.matchAll(/\b(?:from|import|require)\s*\(?['"]([\w@][^'"]*)/g)].some(([, specifier]) =>
    ['.ts', '.tsx', '.d.ts'].some((extension) => findUp(dirname(path), specifier + extension)),
  );
}

/** The old options in the terms of TypeScript 7, or the one that it has no equal for. */
export function forNative(
  { effective, overrides, namesClassic }: ProjectOptions,
  sources: readonly Source[],
): CompilerOptions | string {
  const resolution = lower(effective.moduleResolution);
  if (resolution === 'classic' && sources.some(importsFromFolderAbove))
    return namesClassic
      ? 'moduleResolution: classic'
      : 'the old way of resolving modules that follows from the options';
  const translated = { ...overrides };
  if (isEs5(effective.target)) {
    translated.target = 'es2015';
    if (!effective.noLib)
      translated.lib = effective.lib ?? ['es5', 'dom', 'webworker.importscripts', 'scripthost'];
  }
  if (resolution === 'node' || resolution === 'node10' || resolution === 'classic') {
    Object.assign(translated, {
      moduleResolution: 'bundler',
      resolvePackageJsonExports: false,
      resolvePackageJsonImports: false,
    });
  }
  if (['amd', 'umd', 'system', 'none'].includes(lower(effective.module) ?? ''))
    translated.module = 'commonjs';
  return translated;
}
