// The checks of one pass, in the order in which they run. The project's own tools come later, on the finished text.
import { addsNoErrors } from '../verify/compile-errors.js';
import { componentsCompile } from '../verify/components.js';
import { keepsDeclarationFiles } from '../verify/declaration-files.js';
import { keepsDeclaredTypes } from '../verify/declared-types.js';
import { keepsDirectives } from '../verify/directives.js';
import { parses } from '../verify/parses.js';
import { staysMemoised } from '../verify/react-compiler.js';
import type { TrialViews } from '../verify/trial-views.js';
import { inTurn, remembering, together } from '../verify/verifier.js';
import type { Verifier } from '../verify/verifier.js';
import type { ReadyProject } from './projects.js';
import type { Run } from './run.js';

export interface Verifiers {
  all: Verifier;
  /** Those that have nothing to do with types. */
  withoutCompiler: Verifier;
}

const each = (...verifiers: Verifier[]): Verifier => inTurn(...verifiers.map(remembering));

export function verifiersFor(configs: readonly TrialViews[], project: ReadyProject, run: Run): Verifiers {
  const { settings, resources, formatters, packages } = run;
  const hasOwnCompiler = project.ownCompilers[0] !== undefined;
  const always = each(
    parses((texts) => resources.workers.run('textFaults', texts), hasOwnCompiler),
    keepsDirectives(formatters),
  );
  if (!settings.verify) return { all: always, withoutCompiler: always };
  const builds = inTurn(always, each(componentsCompile, staysMemoised(packages)));
  const compiles = each(
    ...configs.map(keepsDeclaredTypes),
    ...configs.map((views) => keepsDeclarationFiles(views, !project.isLoose)),
    ...configs.map(addsNoErrors),
  );
  return { all: together(builds, compiles), withoutCompiler: builds };
}
