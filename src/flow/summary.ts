// What one script adds to the flow graph, as plain data. Its nodes are numbered from 0.
import type { Span } from '../syntax/ast.js';
import type { ValueSet } from '../verdict/values.js';

export type NodeId = number;

/** How a node's type is found, if it has one of its own. */
export const enum Role {
  /** A variable, a property, a literal, or a step that the code does not spell out. */
  Inner,
  /** `a && b`, `a ? b : c` */
  Branches,
  /** The left of a `&&`, where that is the result. */
  Stopped,
  Parameter,
  /** A variable where it is declared, and so before any narrowing. */
  Declared,
  /** A read of a variable, at the node's offset. */
  Name,
  /** A read of a property, whose name is at the node's offset. */
  Member,
  /** A property in a pattern. The variable that takes it has the type. */
  Part,
  /** A name or a property that is called. The call's type says all that its own would. */
  Callee,
  /** These follow from the type of their owner. */
  Call,
  Index,
  Await,
  /** What a library gives a function that it is given. The linker adds these. */
  Given,
}

export const enum EdgeKind {
  Plain,
  /** The compiler does not see what passes here: `a as any`. */
  Hole,
  /** A hole that also gives a definite type to a value that had none: `value as Row`, for a `T`. */
  Cast,
  /** A hole for null and undefined alone: `a!`. */
  NonNull,
  /** From `a` to `a.b`, or from `f` to `f()`. Only a hole carries over. */
  Owner,
  /** Objects pass, and values do not. */
  Objects,
  /** The rest are guesses, which values/guesses.ts describes. */
  ByName,
  CommonName,
  Computed,
  ComputedFalse,
  HandedBack,
  Generic,
  Held,
  Widened,
}

/** What a node can be on the way to data from outside the program. */
export const enum Outside {
  /** `JSON`, `JSON.parse`, and what that gives. */
  Json,
  Parser,
  Parsed,
  /** `process` or `import.meta`, its `env`, and a property of that. */
  Process,
  Environment,
  Variable,
}

/** These carry values whatever the type at their end is. */
export const isDirectEdge = (kind: EdgeKind): boolean =>
  kind === EdgeKind.Plain || kind === EdgeKind.Hole || kind === EdgeKind.Cast || kind === EdgeKind.NonNull;

/** The compiler can be asked for the type of a node with any other role. */
export const hasNoTypeOfItsOwn = (role: Role): boolean =>
  role === Role.Inner || role === Role.Branches || role === Role.Stopped || role === Role.Parameter;

/** Edges are kept as fours of numbers. */
export function forEachEdge(
  edges: ArrayLike<number>,
  visit: (from: NodeId, to: NodeId, kind: EdgeKind, passes: ValueSet) => void,
): void {
  for (let at = 0; at < edges.length; at += 4)
    visit(edges[at] as NodeId, edges[at + 1] as NodeId, edges[at + 2] as EdgeKind, edges[at + 3] as ValueSet);
}

/** Keys that no property has: `a[k]`, an element of a collection, and the value of a promise. */
export const ANY_KEY = '[*]';
/** `this[k]`. An instance is in doubt only if it sets such a key itself: a container that does so injects by type. */
export const OWN_KEY = '[own]';
export const ELEMENT = '[element]';
export const SETTLED = '[settled]';
/** A key of a map with its value, which is what iterating gives. */
export const ENTRY = '[entry]';
/** Under a function, what it is called on. Under a class, its subclasses. */
export const RECEIVER = '[receiver]';
/** What the providers of a React context give it. */
export const PROVIDED = '[provided]';
/** The elements of an array literal are told apart up to this many, for patterns such as `[a, b]`. */
export const MAX_TUPLE = 6;
/** Under this key a function or class has the one object that stands for all its instances. */
export const INSTANCE = 'prototype';

export interface Load {
  node: NodeId;
  base: NodeId;
  key: string;
  /** If the object is not known, this read finds nothing. Any other is then matched with the stores of the same name. */
  isNeverByName: boolean;
}

export interface Store {
  base: NodeId;
  key: string;
  value: NodeId;
  /** For an assignment or a field: the offset of the property's name. */
  nameAt?: number;
  /** The key is computed, but from a constant, as a symbol is. */
  hasFixedKey?: boolean;
}

export interface Invocation {
  node: NodeId;
  callee: NodeId;
  values: NodeId[];
  /** From this argument on, the positions are not known. */
  spreadAt: number;
  /** It calls something like `list.push(a)` or `Object.assign(a, b)`, for which the summary has the library's flows already. */
  isModelled: boolean;
}

export interface Callable {
  parameters: NodeId[];
  /** Takes the arguments from a position on. */
  rest?: { from: number; node: NodeId };
  result: NodeId;
  /** For `function (a) { …; return a; }`: each call gets back its own argument, and the function's other results. */
  handsBack?: { arguments: { position: number; passes: ValueSet }[]; otherResults: NodeId };
  /** It states a type for a parameter, which is a cast if the caller gives `any`. */
  isAnnotated?: boolean;
}

/** An object or a function that the script makes. */
export interface Allocation {
  node: NodeId;
  /** `merged` stands for many literals that go the same way, and has the properties of them all. */
  kind: 'object' | 'collection' | 'instance' | 'merged' | 'exports';
  callable?: Callable;
}

/** The objects at `heir` have the properties of those at `parent`: by a spread, `extends` or `export *`. */
export interface Inheritance {
  heir: NodeId;
  parent: NodeId;
}

/** The first nodes of every summary. */
export const EXPORTS: NodeId = 0;
export const GLOBALS: NodeId = 1;

/** @template Numbers An array while it is written, and a packed one afterwards. */
export interface FlowSummary<Numbers = Int32Array> {
  /** For each node: its role, its place, what enters there, and the node whose objects it shares. */
  roles: Numbers;
  offsets: Numbers;
  entering: Numbers;
  representatives: Numbers;
  edges: Numbers;
  loads: Load[];
  stores: Store[];
  calls: Invocation[];
  allocations: Allocation[];
  inheritances: Inheritance[];
  imports: { node: NodeId; specifier: string }[];
  /** The exports that are constants bound to a literal, and those that are passed on. Without a name, all of a module's are. */
  constants: Map<string, ValueSet>;
  reexports: { specifier: string; name?: string; original?: string }[];
  /** The name by which a node's collection goes, where nothing else says which collection it is. */
  labels: Map<NodeId, string>;
  /** The kind of each hole that the syntax shows, as a message names it. */
  holes: Map<NodeId, string>;
  /** For each property in a pattern, the whole pattern. */
  patterns: Map<NodeId, Span>;
  /** The nodes at which the code tells null from undefined. */
  tellsNull: NodeId[];
  /** The results of the functions that may be React components. */
  rendered: NodeId[];
  outside: Map<NodeId, Outside>;
  /** The parameters whose type is the `T` of their `class Box<T>`. */
  contents: Set<NodeId>;
  /** Calls with null among their arguments. Without `strictNullChecks`, that fits the wrong overloads too. */
  givenNull: NodeId[];
  /** The start, the end and the node of each expression, in threes. */
  expressions: Numbers;
  /** Lines under `@ts-ignore` and its like. */
  suppressed: Span[];
  /** What a comment at the top says about checking the file. */
  isChecked?: boolean;
  hasJsdoc: boolean;
}
