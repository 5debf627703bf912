// The symbolic run, which has the last word on the grade exact. docs/second-check.md follows one rewrite through it.
import { Limit } from '../support/measures.js';
import type { Module } from '../syntax/module.js';
import { ParseError } from '../syntax/parsers/parse.js';
import type { TextChange } from './changes.js';
import { excerptOf } from './excerpt.js';
import type { Excerpt } from './excerpt.js';
import { NotUnderstood, Path } from './path.js';
import { Interpreter } from './statements.js';
import type { Behaviour } from './statements.js';

/** Each `because` is a clause, as in "it has more than 2000 paths". */
export type Comparison =
  | { verdict: 'same' }
  | { verdict: 'not shown'; because: string }
  | { verdict: 'loses a TypeError'; because: string }
  | { verdict: 'different'; because: string };

const MAX_PATHS = new Limit(2000, 'paths in the second check');

function comparisonOn(path: Path, before: Behaviour, after: Behaviour): Comparison {
  const parting = before.trace.findIndex(({ text }, index) => text !== after.trace[index]?.text);
  const common = parting < 0 ? before.trace.length : parting;
  const unmatched = [before.trace[common], after.trace[common]];
  if (unmatched.every((step) => !step) && before.wayOut === after.wayOut) return { verdict: 'same' };

  const falsy = path.lastFalsy();
  const when = falsy ? `when ${falsy}, ` : '';
  if (before.doomedAt !== undefined && common >= before.doomedAt)
    return {
      verdict: 'loses a TypeError',
      because: `${when}the old code throws a TypeError and the new does not`,
    };
  if (unmatched.some((step) => step?.mayBeIdle))
    return { verdict: 'not shown', because: `${when}one version evaluates code that the other does not` };
  const how = unmatched.some(Boolean) ? 'runs other calls or writes' : 'gives another result, or throws';
  return { verdict: 'different', because: `${when}the new code ${how}` };
}

function compareOnEveryPath(excerpt: Excerpt): Comparison {
  const interpreter = new Interpreter(excerpt);
  let comparison: Comparison = { verdict: 'same' };
  let path: Path | undefined = new Path();
  for (let count = 0; path; path = path.next()) {
    if (MAX_PATHS.isExceededBy(++count))
      return { verdict: 'not shown', because: `it has more than ${MAX_PATHS.most} paths` };
    let own: Comparison;
    let choices: number;
    // A later test can settle what an earlier step was given. A difference counts once both have run with all that is known.
    do {
      choices = path.length;
      own = comparisonOn(path, interpreter.run(excerpt.before, path), interpreter.run(excerpt.after, path));
    } while (own.verdict !== 'same' && path.length > choices);
    if (own.verdict === 'different') return own;
    if (comparison.verdict === 'same') comparison = own;
  }
  return comparison;
}

/** Whether the file does the same with the change as without it, for every value. It takes the frame check for granted. */
export function compareRuns(module: Module, change: TextChange): Comparison {
  try {
    return compareOnEveryPath(excerptOf(module, change));
  } catch (error) {
    if (error instanceof NotUnderstood) return { verdict: 'not shown', because: error.message };
    if (error instanceof ParseError)
      return { verdict: 'not shown', because: 'the new code does not parse alone' };
    if (error instanceof RangeError) return { verdict: 'not shown', because: 'it is nested too deeply' };
    throw error;
  }
}
