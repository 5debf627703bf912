// A build that has never met an operator may not read it, and only running the build would show that.
import { dirname } from 'node:path';
import { TRANSPILERS } from '../projects/readers/known-tools.js';
import type { Settings } from '../sites/settings.js';
import { groupBy } from '../support/group-by.js';
import type { Packages } from '../support/packages.js';
import { nameOf } from '../support/paths.js';
import { isChanged } from './build.js';
import type { FileResult } from './build.js';

const OPERATORS = [
  ['?.', /[\w$)\]]\s*\?\.[a-z_$([]/i],
  ['??', /\s\?\?\s/],
  ['??=', /\s\?\?=\s/],
] as const;

const LOCK_FILES = { 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn', 'bun.lock': 'bun' };

function noticeFor(
  manifest: string,
  results: readonly FileResult[],
  packages: Packages,
  cwd: string,
): string[] {
  const folder = dirname(manifest);
  const scripts = Object.entries(packages.manifestIn(folder).scripts ?? {});
  const [name, command] =
    scripts.find(([other]) => other === 'build') ??
    scripts.find(([other]) => /^(build|bundle|compile)\b/.test(other)) ??
    [];
  // The project's own tsc has read the edits, and these bundlers read all three operators.
  const isKnown = /^tsc( [^&|;]*)?$/.test(String(command)) || packages.declares(folder, TRANSPILERS);
  const added = OPERATORS.filter(
    ([, pattern]) =>
      results.some((result) => isChanged(result) && pattern.test(result.text)) &&
      !results.some(({ file }) => pattern.test(file.text)),
  ).map(([operator]) => operator);
  if (!name || isKnown || added.length === 0) return [];
  const [, manager = 'npm'] =
    Object.entries(LOCK_FILES).find(([file]) =>
      packages.above(folder).some((other) => packages.namesIn(other).includes(file)),
    ) ?? [];
  const place = nameOf(folder, cwd);
  const test = `${place === '.' ? '' : `cd ${place} && `}${manager} run ${name}`;
  return [
    `These files had no ${added.join(' or ')} before, and nothing shows that their build reads ${added.length > 1 ? 'them' : 'it'}. To find out, use --write --test "${test}".`,
  ];
}

/** At most one. */
export function firstOperatorNotices(
  results: readonly FileResult[],
  packages: Packages,
  { cwd, target }: Settings,
): string[] {
  const byPackage = groupBy(
    results.map((result) => [packages.find(dirname(result.file.path), /^package\.json$/), result]),
  );
  return target
    ? []
    : [...byPackage].flatMap(([manifest, own]) => noticeFor(manifest, own, packages, cwd)).slice(0, 1);
}
