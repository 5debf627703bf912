// All that the rest of the program knows about a compiler. No compiler type crosses this port.
import { isSourcePath, normalPath } from '../support/paths.js';
import type { Span } from '../syntax/ast.js';
import type { Place, Question, Sketch, TypeFacts } from '../verdict/facts.js';

export interface CompileError extends Span {
  file: string;
  code: number;
  message: string;
}

/** The same for two names that stand for the same declaration. */
export interface Declared {
  file: string;
  id: number | string;
}

/** The project with each file at one text. Questions asked together travel together. */
export interface View {
  /** Of the compiler. */
  readonly version: string;
  readonly hasNullChecks: boolean;
  readonly checksJs: boolean;
  /** All that the compiler has loaded. */
  files(): Promise<readonly string[]>;
  facts(file: string, questions: readonly Question[]): Promise<TypeFacts[]>;
  /** Undefined where the type cannot be told without the syntax tree. */
  sketches(file: string, places: readonly Place[]): Promise<(Sketch | undefined)[]>;
  /** For the name of a property at each offset. One that an index signature gives has none. */
  declarationsAt(file: string, offsets: readonly number[]): Promise<(Declared | undefined)[]>;
  /** The type as a person reads it. */
  describe(file: string, question: Question): Promise<string>;
  /** For the declaration at each position, a text that is the same for the same type. */
  declaredTypes(file: string, positions: readonly number[]): Promise<string[]>;
  /** What `tsc --declaration` would write for the file, whatever the config says about emitting. */
  declarationText(file: string): Promise<string>;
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
  /** Of the files that the config includes, only declaration files are loaded. */
  isPartial?: boolean;
  /** Texts that the compiler would not find on disk as we hold them. */
  texts: ReadonlyMap<string, string>;
  /** How the compiler is to be shown each of those, and each edited text. No offset changes. */
  respell?: (text: string) => string;
}

/** One config, as each back end would load it. */
export interface ConfigSpec {
  name: string;
  /** Whether its types and errors can differ from those of the configs before it. */
  isCompared: boolean;
  forTsMorph: ProjectSpec;
  /** Or what the native compiler does not support. */
  forNative: ProjectSpec | string;
}

/** A loaded config. */
export interface Compilation extends Pick<ConfigSpec, 'name' | 'isCompared'> {
  view: View;
  files: ReadonlySet<string>;
}

export async function compilationOf(
  view: View,
  { name, isCompared }: Pick<ConfigSpec, 'name' | 'isCompared'>,
): Promise<Compilation> {
  return { name, isCompared, view, files: new Set((await view.files()).map(normalPath)) };
}

/** The back end is missing or has died. The project can still be done with another. */
export class CheckerError extends Error {}

/** A tsconfig that gives the project's own, with the overrides. */
export const configFor = ({ configPath, overrides }: ProjectSpec): object => ({
  ...(configPath ? { extends: configPath } : { files: [] }),
  compilerOptions: overrides,
});

/** @param included The files that the config includes. */
export const rootsOf = ({ roots, isPartial }: ProjectSpec, included: readonly string[]): string[] => [
  ...new Set([...included.filter((path) => !isPartial || !isSourcePath(path)), ...roots]),
];

export const checksNull = ({
  strict = true,
  strictNullChecks = strict,
}: {
  strict?: unknown;
  strictNullChecks?: unknown;
}): boolean => Boolean(strictNullChecks);
