// What the browsers of a project's browserslist can parse, by Babel's compatibility data.
import getTargets, { isRequired } from '@babel/helper-compilation-targets';
import browserslist from 'browserslist';
import { attempt } from '../../support/errors.js';
import type { SyntaxLimit } from './limit.js';

/** The first browser, if any, that lacks the feature. One that the data does not know, such as Opera Mini, is passed over. */
function lacking(browsers: readonly string[], feature: string): string | undefined {
  return browsers.find((browser) => {
    const targets = getTargets({ browsers: [browser] }, { ignoreBrowserslistConfig: true });
    return Object.keys(targets).length > 0 && isRequired(feature, targets);
  });
}

/** Undefined if all can read ES2021, or if the list cannot be understood. */
export function oldestBrowserOf(
  folder: string,
  env: string,
): { level: SyntaxLimit['level']; browser: string } | undefined {
  // Its advice to update its data is for a project's own copy, not for ours.
  process.env.BROWSERSLIST_IGNORE_OLD_DATA ??= 'true';
  const browsers =
    attempt(() => browserslist(undefined, { path: folder, env, ignoreUnknownVersions: true })) ?? [];
  // `?.` came with `??` everywhere. Its own entry also counts a later bug with spread arguments.
  const tooOld = lacking(browsers, 'transform-nullish-coalescing-operator');
  if (tooOld) return { level: 'es2019', browser: tooOld };
  const older = lacking(browsers, 'transform-logical-assignment-operators');
  return older ? { level: 'es2020', browser: older } : undefined;
}

/** @param written Babel's `targets`, as JSON or as the JavaScript that is valid YAML too. */
export async function targetsLackChains(written: string): Promise<boolean> {
  const { parse } = await import('yaml');
  const lacks = attempt(() => {
    const targets = parse(written) as string | string[] | Record<string, string>;
    const isQuery = typeof targets === 'string' || Array.isArray(targets);
    return isRequired(
      'transform-nullish-coalescing-operator',
      getTargets(isQuery ? { browsers: targets } : targets, { ignoreBrowserslistConfig: true }),
    );
  });
  return lacks ?? true;
}
