// What the browsers of a project's browserslist can parse, by Babel's compatibility data.
import getTargets, { isRequired } from '@babel/helper-compilation-targets';
import browserslist from 'browserslist';
import { attempt } from '../../support/errors.js';
import { SHORT_SECONDS } from '../../support/hosts.js';
import type { Hosts } from '../../support/hosts.js';
import type { BrowsersRequest } from './browsers-host.js';
import type { SyntaxLimit } from './limit.js';

/** The first browser, if any, that lacks the feature. One that the data does not know, such as Opera Mini, is passed over. */
function lacking(browsers: readonly string[], feature: string): string | undefined {
  return browsers.find((browser) => {
    const targets = getTargets({ browsers: [browser] }, { ignoreBrowserslistConfig: true });
    return Object.keys(targets).length > 0 && isRequired(feature, targets);
  });
}

async function browsersOf(folder: string, env: string, hosts: Hosts): Promise<string[]> {
  const request: BrowsersRequest = { path: folder, env, ignoreUnknownVersions: true };
  // Its advice to update its data is for a project's own copy, not for ours.
  process.env.BROWSERSLIST_IGNORE_OLD_DATA ??= 'true';
  // `extends` runs a package of the project's, which may print, exit or never end.
  if (!/extends/i.test(String(browserslist.loadConfig(request)))) return browserslist(undefined, request);
  const address = { name: 'browserslist', script: 'projects/readers/browsers-host.js', cwd: folder };
  return hosts.ask(address, { request, seconds: SHORT_SECONDS });
}

/** Undefined if all can read ES2021, or if the list cannot be understood. */
export async function oldestBrowserOf(
  folder: string,
  env: string,
  hosts: Hosts,
): Promise<{ level: SyntaxLimit['level']; browser: string } | undefined> {
  const browsers = await browsersOf(folder, env, hosts).catch(() => []);
  // `?.` came with `??` everywhere. Its own entry also counts a later bug with spread arguments.
  const tooOld = lacking(browsers, 'transform-nullish-coalescing-operator');
  if (tooOld) return { level: 'es2019', browser: tooOld };
  const older = lacking(browsers, 'transform-logical-assignment-operators');
  return older ? { level: 'es2020', browser: older } : undefined;
}

/**
 * False for targets that cannot be read, as `{ node: version }` cannot.
 * @param written Babel's `targets`, as JSON or as the JavaScript that is valid YAML too.
 */
export async function targetsLackChains(written: string): Promise<boolean> {
  const { parse } = await import('yaml');
  const lacks = attempt(() => {
    const targets = parse(written) as string | string[] | Record<string, string>;
    const isQuery = typeof targets === 'string' || Array.isArray(targets);
    const named = getTargets(isQuery ? { browsers: targets } : targets, { ignoreBrowserslistConfig: true });
    return Object.keys(named).length > 0 && isRequired('transform-nullish-coalescing-operator', named);
  });
  return lacks ?? false;
}
