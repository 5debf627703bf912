// All that the rest of the program knows about a compiler. No compiler type crosses this port.
import type { Kind, ValueSet } from '../semantics/values.js';
import type { Span } from '../syntax/ast.js';

/** An expression whose type is wanted. */
export interface Question extends Span {
  /** For `a` and `x.a`, the offset of `a`: that finds the type without a syntax tree. */
  token?: number;
  /** For `x.a[i]()`: the offset of `a`, and the steps from there, which often serve as well. */
  route?: { from: number; steps: ('call' | 'index')[] };
  /** Keys to follow from the expression first. null is a key that is not known. */
  path?: readonly (string | null)[];
}

export interface TypeFacts {
  /** Empty for `any` and `unknown`. */
  values: ValueSet;
  kinds: readonly Kind[];
  /** `index`: from an index signature. `guess`: declared in JavaScript without a JSDoc type. `enum`: a member of one. */
  origin: 'declared' | 'index' | 'guess' | 'enum';
}

export const UNTYPED: TypeFacts = { values: 0, kinds: ['any'], origin: 'declared' };

export interface CompileError extends Span {
  file: string;
  code: number;
  message: string;
}

/** The project with each file at one text. Questions asked together travel together. */
export interface View {
  readonly hasNullChecks: boolean;
  facts(file: string, questions: readonly Question[]): Promise<TypeFacts[]>;
  /** The type as a person reads it. */
  describe(file: string, question: Question): Promise<string>;
  /** For the declaration at each position, a text that is the same for the same type. */
  declaredTypes(file: string, positions: readonly number[]): Promise<string[]>;
  /** Without files, for the whole project. */
  errors(files?: readonly string[]): Promise<CompileError[]>;
  /** Another view, with some texts replaced. This one stays as it is. */
  edited(texts: ReadonlyMap<string, string>): Promise<View>;
  release(): void;
}

export interface Checker {
  /** It works in another process, so it can be kept busy while we parse. */
  isParallel: boolean;
  firstView: Promise<View>;
  close(): Promise<void>;
}

export type CompilerOptions = Record<string, unknown>;

/** What a checker loads. */
export interface ProjectSpec {
  directory: string;
  configPath?: string;
  /** Options in tsconfig form, to be laid over the config's own. */
  overrides: CompilerOptions;
  /** Files to load besides those that the config includes. */
  roots: readonly string[];
  /** Texts that the compiler would not find on disk as we hold them. */
  texts: ReadonlyMap<string, string>;
}

/** The back end is missing or has died. The project can still be done with another. */
export class CheckerError extends Error {}

/** A tsconfig that gives the project's own, with the overrides. */
export const configFor = ({ configPath, overrides }: ProjectSpec): object => ({
  ...(configPath ? { extends: configPath } : { files: [] }),
  compilerOptions: overrides,
});
