// The project's own TypeScript and linters have the last word, on the text that would be written.
import { inFile } from '../files/script.js';
import { FORMATS_AT_ONCE } from '../format/formatters.js';
import type { Formatters } from '../format/formatters.js';
import { addTo, groupBy } from '../support/group-by.js';
import { inBatches } from '../support/pace.js';
import type { Span } from '../syntax/ast.js';
import { Lines } from '../syntax/positions.js';
import { lineMap } from '../tools/line-map.js';
import { withoutNeedlessComments } from '../tools/needless-comments.js';
import type { OwnTools } from '../tools/own-tools.js';
import type { Report, Texts, Tool } from '../tools/tool.js';
import type { Finding } from '../verdict/reasons.js';
import { declarationChange } from './declaration-files.js';
import type { Trial } from './trial.js';
import { anywhereIn, faultsOfEach } from './verifier.js';
import type { Fault, Faults, Verifier } from './verifier.js';

interface Surroundings {
  tools: OwnTools;
  formatters?: Formatters;
}

/** The project's TypeScript under one config, and the files that it compiles there. */
export interface OwnCompiler {
  tool: Tool;
  files: ReadonlySet<string>;
}

const wholeOf = ({ script, edited }: Trial): string => inFile(script, edited.text);
const isEdited = (trial: Trial): boolean => wholeOf(trial) !== trial.script.file.text;

async function textsOf(
  trials: readonly Trial[],
  formatters: Formatters | undefined,
): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  await inBatches(trials, FORMATS_AT_ONCE, async (trial) => {
    const [{ file }, whole] = [trial.script, wholeOf(trial)];
    texts.set(file.path, (whole === file.text ? whole : await formatters?.format(file, whole)) ?? whole);
  });
  return texts;
}

/** From a report on the text that would be written to its place before the edits. */
function placeOf(trial: Trial, written: string, { line, column, kind }: Report): Span {
  if (kind === 'crash') return anywhereIn(trial);
  const whole = wholeOf(trial);
  const lines = new Lines(whole);
  const [first, last] = lineMap(whole, written).new(line);
  // A report on a whole statement or line starts before the edit that is its cause.
  const [start, end] = [lines.startOf(first) + (first === last ? column - 1 : 0), lines.startOf(last + 1)];
  const shift = trial.script.block.start;
  return trial.edited.toOld({ start: Math.max(0, start - shift), end: Math.max(1, end - shift) });
}

function findingOf({ name, version }: Tool, { rule, message, kind }: Report): Finding {
  const tool = `${name} ${version}`.trim();
  if (kind === 'crash') return { reason: 'lint', message: `${tool} would crash: ${message}` };
  return {
    reason: name === 'TypeScript' ? 'compile' : 'lint',
    message: `${tool} would report: ${message}${rule && ` (${rule})`}`,
  };
}

const faultsFrom = (trial: Trial, texts: Texts, found: readonly [Tool, Report][]): Fault[] =>
  found.map(([tool, report]) => ({
    ...placeOf(trial, texts.get(trial.script.file.path) ?? '', report),
    finding: findingOf(tool, report),
  }));

/** Taking out one comment can leave another needless, as `eslint-enable` is without its `eslint-disable`. */
const MAX_TIDYINGS = 2;

/** @param trustsTarget `--target` was given, which overrides what a parser can read. */
export function passesLinters({ tools, formatters }: Surroundings, trustsTarget: boolean): Verifier {
  return async (given) => {
    let trials = given.filter((trial) => tools.lintersOf(trial.script.file).length > 0 && isEdited(trial));
    const texts = await textsOf(trials, formatters);
    const faults: Faults = new Map();
    for (let round = 0; trials.length > 0; round++) {
      const found = new Map<Trial, [Tool, Report][]>();
      const byTool = groupBy(
        trials.flatMap((trial) => tools.lintersOf(trial.script.file).map((tool) => [tool, trial] as const)),
      );
      for (const [tool, own] of byTool) {
        const reports = await tools.newReports(
          tool,
          own.map(({ script }) => script.file),
          texts,
        );
        own.forEach((trial, index) => {
          for (const report of reports[index] ?? [])
            if (trustsTarget && report.kind === 'unparsed') tools.noteUnparsed(tool);
            else addTo(found, trial, [tool, report]);
        });
      }
      trials = [];
      for (const [trial, all] of found) {
        const { file } = trial.script;
        const real = all.filter(([, { kind }]) => kind !== 'needless comment' || round === MAX_TIDYINGS);
        if (real.length > 0) {
          faults.set(trial, faultsFrom(trial, texts, real));
          continue;
        }
        const shorter = withoutNeedlessComments(
          texts.get(file.path) ?? '',
          all.map(([, report]) => report),
        );
        const tidied = (await formatters?.format(file, shorter)) ?? shorter;
        texts.set(file.path, tidied);
        tools.tidied.set(
          file,
          (tools.tidied.get(file) ?? new Map<string, string>()).set(wholeOf(trial), tidied),
        );
        trials.push(trial);
      }
    }
    return faults;
  };
}

const compiledBy = ({ files }: OwnCompiler, trials: readonly Trial[]): Trial[] =>
  trials.filter(({ script }) => files.has(script.file.path));

export function compilesWith(compiler: OwnCompiler, { tools, formatters }: Surroundings): Verifier {
  return async (given, all) => {
    const trials = compiledBy(compiler, given).filter(isEdited);
    if (trials.length === 0) return new Map();
    const texts = await textsOf(compiledBy(compiler, all), formatters);
    const reports = await tools.newReports(
      compiler.tool,
      trials.map(({ script }) => script.file),
      texts,
    );
    return faultsOfEach(trials, (trial) =>
      faultsFrom(
        trial,
        texts,
        (reports[trials.indexOf(trial)] ?? []).map((report) => [compiler.tool, report]),
      ),
    );
  };
}

/** The order of a union's members depends on what the compiler met first. */
const inAnyOrder = (text: string): string =>
  text
    .split(/[\s|;()]+|(?=[[\]<>,])|(?<=[<,])/)
    .sort()
    .join(' ');

export function declaresAlikeWith(compiler: OwnCompiler, { tools, formatters }: Surroundings): Verifier {
  const { tool } = compiler;
  const oldTexts = new Map<string, Promise<string> | undefined>();
  const suspectsIn = ({ applied, script }: Trial): Trial['applied'] =>
    applied.filter(
      (edit) => script.block.language === 'js' || edit.reachesExports || edit.declarations.length > 0,
    );
  return async (given, all) => {
    const trials = compiledBy(compiler, given).filter(
      (trial) => tool.declarations && suspectsIn(trial).length > 0,
    );
    if (trials.length === 0) return new Map();
    const texts = await textsOf(compiledBy(compiler, all), formatters);
    const originals = new Map(trials.map(({ script: { file } }) => [file.path, file.text]));
    return faultsOfEach(trials, async (trial) => {
      const { path } = trial.script.file;
      const both = await tools.guarded(tool, () => {
        if (!oldTexts.has(path)) oldTexts.set(path, tool.declarations?.(path, originals, 'old'));
        return Promise.all([oldTexts.get(path), tool.declarations?.(path, texts, 'new')]);
      });
      const finding = both && declarationChange(both[0] ?? '', both[1] ?? '', inAnyOrder);
      return finding ? suspectsIn(trial).map(({ span }) => ({ ...span, finding })) : [];
    });
  };
}
