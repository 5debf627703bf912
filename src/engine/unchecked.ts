// What no compiler vouches for: Flow, and the Node version that plain JavaScript must run on.
import { dirname } from 'node:path';
import { nameOf } from '../files/paths.js';
import { perPath } from '../projects/lookup.js';
import { tooOldEngine } from '../projects/toolchain.js';
import type { Script } from './script.js';

function engineNotice(scripts: readonly Script[], cwd: string): string[] {
  const [withoutChains, withoutAssignment] = [14, 15].map((major) =>
    perPath((folder) => tooOldEngine(folder, major)),
  );
  const ranges = new Map<string, string>();
  for (const { rewritten, path } of scripts) {
    const assigns = rewritten.some(({ after }) => after.includes('??='));
    const engine = (assigns ? withoutAssignment : withoutChains)?.(dirname(path));
    if (engine) ranges.set(nameOf(engine.path, cwd), engine.range);
  }
  const [first, ...others] = ranges;
  if (!first) return [];
  const more = others.length > 0 ? ` The same goes for ${others.map(([name]) => name).join(', ')}.` : '';
  return [
    `${first[0]} allows Node ${first[1]}, but ?. and ?? need Node 14, and ??= needs 15. Raise engines.node, or transpile.${more}`,
  ];
}

export function uncheckedNotices(scripts: readonly Script[], cwd: string): string[] {
  const changed = scripts.filter(({ rewritten, block }) => rewritten.length > 0 && block.language === 'js');
  const hasFlow = changed.some(({ isTyped }) => !isTyped);
  return [
    ...(hasFlow ? ['Flow types are not read or checked: run Flow on the result.'] : []),
    ...engineNotice(
      changed.filter(({ isTyped, isEmbedded }) => isTyped && !isEmbedded),
      cwd,
    ),
  ];
}
