// Only the project's own scripts can show that its build reads the new code. The summary names those that were not run.
import { checkingScripts, labelOf, outermostScripts, scriptsCalledBy } from '../projects/scripts.js';
import type { Packages } from '../support/packages.js';
import { isChanged } from './build.js';
import type { FileResult } from './build.js';

const MAX_NAMED = 6;

/** @param commands Those of `--test`, which may have run some of the scripts. */
export function unrunScriptNotices(
  results: readonly FileResult[],
  commands: readonly string[],
  packages: Packages,
  cwd: string,
): string[] {
  const edited = results.filter(isChanged).map(({ file }) => file.path);
  const scripts = edited.length > 0 ? checkingScripts(cwd, edited, packages) : [];
  const called = scripts.filter(
    ({ folder, name }) =>
      folder === cwd && commands.some((command) => scriptsCalledBy(command, [name]).length > 0),
  );
  const ran = new Set(called.flatMap((script) => [script, ...script.runs]));
  const labels = outermostScripts(scripts.filter((script) => !ran.has(script))).map(({ command, folder }) =>
    labelOf(command, folder, cwd),
  );
  const more = labels.length > MAX_NAMED ? ` and ${labels.length - MAX_NAMED} more` : '';
  if (labels.length === 0) return [];
  return [
    `These scripts were not run on the edits: ${labels.slice(0, MAX_NAMED).join(', ')}${more}. --write --test-scripts runs them, and takes back the edits that fail one.`,
  ];
}
