import type { Node } from '../../syntax/ast.js';
import type { Module } from '../../syntax/module.js';
import type { NodeId } from '../summary.js';
import type { SummaryBuilder } from './builder.js';
import type { Narrowing } from './narrowing.js';
import type { Variables } from './variables.js';

/** The function that the walk is in. */
export interface Frame {
  /** Where `return` and `yield` send their values. */
  result: NodeId;
  /** Takes a result that is one of the function's own parameters, and says whether it is. */
  handBack?: (expression: Node, value: NodeId) => boolean;
  /** The nodes of `this`, `super.a` and `super()`, made when they are first needed. */
  self: () => NodeId;
  inherited?: NodeId;
  superClass?: NodeId;
  /** The array behind `arguments`. */
  allArguments?: () => NodeId;
}

/** One walk over a script. The files of this folder each read one kind of syntax, and call each other through it. */
export interface Walk {
  readonly module: Module;
  readonly graph: SummaryBuilder;
  readonly variables: Variables;
  readonly narrowing: Narrowing;
  frame: Frame;
  /** The object that `export` adds to: the module's, or a namespace's. */
  exports: NodeId;
  value(expression: Node): NodeId;
  run(statement: Node): void;
}

export function within<Result>(walk: Walk, frame: Frame, read: () => Result): Result {
  const outer = walk.frame;
  walk.frame = frame;
  const result = walk.narrowing.repeatedly(read);
  walk.frame = outer;
  return result;
}

export function giveResult(expression: Node, walk: Walk): void {
  const value = walk.value(expression);
  if (!walk.frame.handBack?.(expression, value)) walk.graph.flow(value, walk.frame.result);
}
