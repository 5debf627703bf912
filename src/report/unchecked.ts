// What no compiler vouches for: Flow, and the Node version that plain JavaScript must run on.
import { dirname } from 'node:path';
import { tooOldEngine } from '../projects/toolchain.js';
import type { Revision } from '../sites/revision.js';
import type { Settings } from '../sites/settings.js';
import { perPath } from '../support/lookup.js';
import { nameOf } from '../support/paths.js';

function engineNotice(revisions: readonly Revision[], cwd: string): string[] {
  const tooOldAt = perPath((folder) => tooOldEngine(folder, 14));
  const ranges = new Map<string, string>();
  for (const { script } of revisions) {
    const engine = tooOldAt(dirname(script.path));
    if (engine) ranges.set(nameOf(engine.path, cwd), engine.range);
  }
  const [first, ...others] = ranges;
  if (!first) return [];
  const more = others.length > 0 ? ` The same goes for ${others.map(([name]) => name).join(', ')}.` : '';
  return [
    `${first[0]} allows Node ${first[1]}, but ?. and ?? need Node 14, and ??= needs 15. Raise engines.node, or transpile.${more}`,
  ];
}

export function uncheckedNotices(revisions: readonly Revision[], { cwd, target }: Settings): string[] {
  const changed = revisions.filter(
    ({ rewritten, script }) => rewritten.length > 0 && script.block.language === 'js',
  );
  const hasFlow = changed.some(({ scan }) => scan.isFlow);
  return [
    ...(hasFlow ? ['Flow types are not read or checked: run Flow on the result.'] : []),
    ...engineNotice(
      changed.filter(({ scan, script }) => !target && !scan.isFlow && !script.isEmbedded),
      cwd,
    ),
  ];
}
