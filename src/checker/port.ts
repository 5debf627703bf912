// All that the rest of the program knows about a compiler. No compiler type crosses this port.
import type { Span } from '../syntax/ast.js';
import type { Question, TypeFacts } from '../verdict/facts.js';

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

/** One back end, which serves all the projects of a run. */
export interface Compiler {
  load(spec: ProjectSpec): Promise<View>;
  close(): Promise<void>;
}

export type CheckerChoice = 'auto' | 'native' | 'ts-morph';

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
