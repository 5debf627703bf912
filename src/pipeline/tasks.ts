// The work that needs a syntax tree. Each task takes and gives plain data, so that any thread can do it.
import { parseSource } from '../files/script.js';
import type { ScriptSource } from '../files/script.js';
import { summarise } from '../flow/summarise/summarise.js';
import type { FlowSummary } from '../flow/summary.js';
import { TRANSFORMS } from '../sites/registry.js';
import { scan } from '../sites/scan.js';
import type { Scan } from '../sites/scan.js';
import { attempt } from '../support/errors.js';
import { takeMeasures } from '../support/measures.js';
import type { Measures } from '../support/measures.js';
import type { Span } from '../syntax/ast.js';
import { unreadableFor } from '../syntax/parsers/parse.js';
import type { Unreadable } from '../syntax/parsers/parse.js';
import { textFaults } from '../verify/parses.js';

export interface ReadRequest {
  source: ScriptSource;
  /** The names of those to look for sites with. */
  transforms: readonly string[];
  /** Where to look. By default, everywhere. */
  focus?: readonly Span[];
  wantsSummary: boolean;
}

export type ReadResult = { scan: Scan; summary?: FlowSummary } | { failure: Unreadable };

/** A script is parsed once, for its sites and for its part of the flow graph. */
function read({ source, transforms, focus, wantsSummary }: ReadRequest): ReadResult {
  try {
    const module = parseSource(source, focus);
    return {
      scan: scan(
        module,
        TRANSFORMS.filter(({ name }) => transforms.includes(name)),
      ),
      summary: wantsSummary ? attempt(() => summarise(module)) : undefined,
    };
  } catch (error) {
    return { failure: unreadableFor(error) };
  }
}

const TASKS = { read, textFaults };

export type TaskName = keyof typeof TASKS;
export type Input<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type Output<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>;

export const runTask = <Name extends TaskName>(name: Name, input: Input<Name>): Output<Name> =>
  (TASKS[name] as (input: Input<Name>) => Output<Name>)(input);

/** What the pool calls on a worker. */
export function onWorker<Name extends TaskName>(task: {
  name: Name;
  input: Input<Name>;
}): { output: Output<Name>; measures: Measures } {
  return { output: runTask(task.name, task.input), measures: takeMeasures() };
}
