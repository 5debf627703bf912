// Runs a generated function, with the real helper libraries.
import { inspect } from 'node:util';
import { runInThisContext } from 'node:vm';
import idx from 'idx';
import getOr from 'lodash/fp/getOr';
import get from 'lodash/get';
import invoke from 'lodash/invoke';
import isNil from 'lodash/isNil';
import * as R from 'ramda';
import { oc } from 'ts-optchain';
import type { Log } from './generator.js';

export const withoutCasts = (code: string) => code.replace(/ as (any|object)|(?<=_): any/g, '');

/** Generated code throws on most values, and a stack takes longer to make than all the rest. */
export function withoutStacks<Result>(work: () => Result) {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return work();
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** What a caller can observe: the result or the error, and each call in order. */
export function observe(body: string) {
  const run = runInThisContext(
    `(function (a, log, get, getOr, invoke, oc, isNil, R, idx, missing) { 'use strict'; ${withoutCasts(body)}\n})`,
  );
  return (make: (log: Log) => unknown) => {
    const calls: unknown[] = [];
    const log = (...entry: unknown[]) => (calls.push(entry), 'logged');
    const value = make(log);
    try {
      return inspect(
        { result: withoutStacks(() => run(value, log, get, getOr, invoke, oc, isNil, R, idx)), calls },
        { depth: 9, breakLength: Infinity },
      );
    } catch (error) {
      // A message quotes the code, and so differs with it.
      const { name, message } = error as Error;
      return `throws ${message.replace(/.*(?= is not a function)| \(reading .*/, '')} ${name} ${inspect(calls)}`;
    }
  };
}
