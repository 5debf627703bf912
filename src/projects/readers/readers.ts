// All that must read a script, besides our own compiler.
import { dirname } from 'node:path';
import type { CompilerOptions } from '../../checker/port.js';
import type { Script } from '../../files/script.js';
import { perPath } from '../../support/lookup.js';
import type { Home } from '../ownership.js';
import { typeScriptFor } from '../toolchain.js';
import type { TypeScriptVersion } from '../toolchain.js';
import type { BrokenShape } from './known-tools.js';
import { describeLimit } from './limit.js';
import type { SyntaxLimit, Target } from './limit.js';
import type { SyntaxLevels } from './syntax-level.js';

export interface Readers {
  /** The project's own TypeScript, if it will have to read the script. */
  compiler?: TypeScriptVersion;
  /** That TypeScript is installed, and will check the finished text. So we need not guess what it accepts. */
  hasOwnCompiler?: boolean;
  /** Some config includes the script. */
  isCompiled: boolean;
  /** `noUnusedLocals` or `noUnusedParameters` is on. */
  reportsUnused: boolean;
  /** Some config's target has parameter defaults, and no `?.`. */
  lowersInDefaults?: boolean;
  limit?: SyntaxLimit;
  /** Each with the message for a site of that shape. */
  brokenShapes?: ReadonlyMap<BrokenShape, string>;
}

export const limitOfTarget = (target: Target | undefined): SyntaxLimit | undefined =>
  target === 'es2020'
    ? { level: target, cause: '--target is es2020', remedy: 'Use --target es2021' }
    : undefined;

/** `--target` lifts any limit that was detected. */
const withOverride = (limit: SyntaxLimit | undefined): SyntaxLimit | undefined =>
  limit && {
    ...limit,
    remedy: `${limit.remedy}, or pass --target ${limit.level === 'es2019' ? 'es2020' : 'es2021'}`,
  };

/** The year of what `tsc` writes for a script, if that is what other tools get. */
function emittedYear({ block }: Script, isLoose: boolean, options: CompilerOptions): number | undefined {
  const { target, noEmit, emitDeclarationOnly, outDir, outFile } = options;
  if (isLoose || noEmit || emitDeclarationOnly || (block.language === 'js' && !(outDir ?? outFile)))
    return undefined;
  const year = Number(/\d+/.exec(String(target))?.[0] ?? Infinity);
  return year < 2000 ? 2015 : year;
}

/** @param options Those of each config that compiles the project, its own first. */
export function readersIn(
  { config, isLoose }: Home,
  options: readonly CompilerOptions[],
  levels: SyntaxLevels,
  target: Target | undefined,
): (script: Script) => Promise<Readers> {
  const versionAt = perPath(typeScriptFor);
  const reportsUnused = options.some(
    ({ noUnusedLocals, noUnusedParameters }) => Boolean(noUnusedLocals) || Boolean(noUnusedParameters),
  );
  return async (script) => ({
    compiler:
      script.block.language === 'js' && isLoose ? undefined : versionAt(dirname(config?.path ?? script.path)),
    isCompiled: !isLoose,
    reportsUnused,
    lowersInDefaults:
      (!isLoose || script.block.language !== 'js') &&
      options.some((own) => /^es(6|201\d)$/i.test(String(own.target))),
    brokenShapes: await levels.brokenShapesOf(script, emittedYear(script, isLoose, options[0] ?? {})),
    limit: target
      ? limitOfTarget(target)
      : withOverride(await levels.limitOf(script, emittedYear(script, isLoose, options[0] ?? {}))),
  });
}

/** What the summary says once, if the script has sites that these readers keep. */
export function noticesOf({ compiler, limit }: Readers, isKeptByLimit: boolean): string[] {
  const isTooOld = compiler && !compiler.reaches('3.7');
  return [
    isTooOld
      ? `The project's TypeScript (${compiler.range}) cannot read ?. or ??, so the files that it compiles are left alone. Upgrade to 3.7, or to 4.0 for ??= too.`
      : [],
    limit && isKeptByLimit ? `${describeLimit(limit)} ${limit.remedy}.` : [],
  ].flat();
}
