import { setImmediate } from 'node:timers/promises';
import type { Node } from 'typescript/ast';
import type * as NodeTests from 'typescript/ast/is';
import type * as Native from 'typescript/async';
import { causeOf } from '../support/errors.js';
import { bundledTypeScript } from '../support/packages.js';
import { areInLib, isJavaScript } from '../support/paths.js';
import type { Place, Question, Sketch, TypeFacts } from '../verdict/facts.js';
import { nodeAt, nodesAround } from './compiler-tree.js';
import { nativeTypeSystem } from './native-types.js';
import { CheckerError } from './port.js';
import type { CompileError, Declared, ProjectSpec, View } from './port.js';
import { Sketcher } from './sketcher.js';
import { TypeReader } from './type-reader.js';

type Type = Native.Type;
type Library = typeof Native & typeof NodeTests;

/** Whatever goes wrong in the other process comes back as a CheckerError. */
export const guarded = <Result>(work: Promise<Result>): Promise<Result> =>
  work.catch((error: unknown) => {
    throw error instanceof CheckerError ? error : new CheckerError(causeOf(error));
  });

/** Texts to lay over the disk. */
export function layerOf(
  texts: ProjectSpec['texts'],
  respell: ProjectSpec['respell'],
): { kind: 'layer'; files: Record<string, string> } {
  const files = Array.from(texts, ([path, text]) => [path, respell?.(text) ?? text] as const);
  return { kind: 'layer', files: Object.fromEntries(files) };
}

/** The native compiler writes a JSDoc type into the declaration's own `type`. */
function hasDeclaredType(
  declaration: Node | undefined,
  { isBindingElement, isClassLikeDeclaration }: Library,
): boolean {
  let node = declaration;
  // A destructured name has the type of its whole pattern.
  while (node && isBindingElement(node)) node = node.parent.parent;
  return node !== undefined && (isClassLikeDeclaration(node) || (node as { type?: Node }).type !== undefined);
}

/** One snapshot of the native compiler. Its client sends the calls of one tick as one message. */
export class NativeView implements View {
  readonly version = bundledTypeScript();
  readonly hasNullChecks: boolean;
  readonly checksJs: boolean;
  private readonly sketcher: Sketcher<Type>;
  private readonly checker: Native.Checker;
  private readonly reader: TypeReader<Type>;
  private readonly trees = new Map<string, Promise<Node | undefined>>();
  private readonly guesses = new Map<Native.Symbol, Promise<boolean>>();

  constructor(
    private readonly native: Library,
    private readonly snapshot: Native.Snapshot,
    private readonly program: Native.Program,
    private readonly respell: ProjectSpec['respell'],
  ) {
    this.checker = program.getProject().checker;
    const system = nativeTypeSystem(native, program);
    this.reader = new TypeReader(system);
    this.sketcher = new Sketcher(system, this.reader);
    this.hasNullChecks = system.hasNullChecks;
    this.checksJs = program.getCompilerOptions().checkJs === true;
  }

  files(): Promise<readonly string[]> {
    return guarded(this.program.getSourceFileNames());
  }

  sketches(file: string, places: readonly Place[]): Promise<(Sketch | undefined)[]> {
    const ask = async (): Promise<(Sketch | undefined)[]> => {
      const types = await this.checker.getTypeAtPosition(
        file,
        places.map(({ token }) => token),
      );
      return Promise.all(places.map(({ steps }, index) => this.sketcher.sketch(types[index], steps)));
    };
    return guarded(ask());
  }

  async declarationsAt(file: string, offsets: readonly number[]): Promise<(Declared | undefined)[]> {
    return (await guarded(this.checker.getSymbolAtPosition(file, offsets))).map((symbol) => {
      if (!symbol || symbol.name === '__index') return undefined;
      const [declaration] = symbol.declarations;
      return { file: declaration?.path ?? '', id: declaration?.index ?? symbol.name };
    });
  }

  facts(file: string, questions: readonly Question[]): Promise<TypeFacts[]> {
    const ask = async (): Promise<TypeFacts[]> => {
      const [types, origins] = await Promise.all([
        this.typesAt(file, questions),
        this.originsAt(file, questions),
      ]);
      return Promise.all(
        questions.map((question) =>
          this.reader.facts(types.get(question), question, origins.get(question) ?? 'declared'),
        ),
      );
    };
    return guarded(ask());
  }

  describe(file: string, question: Question): Promise<string> {
    const ask = async (): Promise<string> => {
      const { type } = await this.reader.follow(
        (await this.typesAt(file, [question])).get(question),
        question,
      );
      return type ? this.checker.typeToString(type) : 'any';
    };
    return guarded(ask());
  }

  declaredTypes(file: string, positions: readonly number[]): Promise<string[]> {
    const typeOf = async (symbol: Native.Symbol | undefined, index: number): Promise<Type | undefined> => {
      if (symbol) return this.checker.getTypeOfSymbol(symbol);
      const tree = await this.treeOf(file);
      const start = positions[index] ?? 0;
      const owner =
        tree &&
        nodesAround(tree, { start, end: start + 1 }).find(
          (node) => this.native.isClassElement(node) || this.native.isFunctionLikeDeclaration(node),
        );
      return owner && this.checker.getTypeAtLocation(owner);
    };
    const ask = async (): Promise<string[]> => {
      const symbols = await this.checker.getSymbolAtPosition(file, positions);
      return Promise.all(
        symbols.map(async (symbol, index) => this.reader.canonical(await typeOf(symbol, index))),
      );
    };
    return guarded(ask());
  }

  async declarationText(file: string): Promise<string> {
    const { outputFiles } = await guarded(this.program.getDeclarationEmit([file]));
    return [...outputFiles].flatMap(([name, { text }]) => (name.endsWith('.map') ? [] : text)).join('');
  }

  async errors(files?: readonly string[]): Promise<CompileError[]> {
    const lists = await guarded(
      Promise.all([this.program.getSyntacticDiagnostics(files), this.program.getSemanticDiagnostics(files)]),
    );
    return lists
      .flat()
      .filter(({ category }) => category === this.native.DiagnosticCategory.Error)
      .map(({ fileName = '', pos, end, code, text }) => ({
        file: fileName,
        start: pos,
        end,
        code,
        message: text,
      }));
  }

  async edited(texts: ReadonlyMap<string, string>): Promise<View> {
    const fileSystem = layerOf(texts, this.respell);
    const snapshot = await guarded(this.snapshot.update({ fileSystem, ensurePrograms: true }));
    return new NativeView(
      this.native,
      snapshot,
      snapshot.getProgram(this.program.id) as Native.Program,
      this.respell,
    );
  }

  release(): void {
    this.snapshot.dispose().catch(() => undefined);
  }

  /** A whole syntax tree is slow to fetch, so it is fetched only where a position cannot serve. */
  private treeOf(file: string): Promise<Node | undefined> {
    // In a tick of its own: the client sends a batch that holds a tree one request at a time.
    const tree = this.trees.get(file) ?? setImmediate().then(() => this.program.getSourceFile(file));
    this.trees.set(file, tree);
    return tree;
  }

  private async typesAt(
    file: string,
    questions: readonly Question[],
  ): Promise<Map<Question, Type | undefined>> {
    const placed = questions.filter(({ token, route }) => (token ?? route) !== undefined);
    const starts =
      placed.length > 0
        ? await this.checker.getTypeAtPosition(
            file,
            placed.map(({ token, route }) => token ?? route?.from ?? 0),
          )
        : [];
    const types = new Map(
      await Promise.all(
        placed.map(
          async (question, index) =>
            [question, await this.along(starts[index], question.route?.steps)] as const,
        ),
      ),
    );
    const others = questions.filter((question) => !types.get(question));
    const tree = others.length > 0 ? await this.treeOf(file) : undefined;
    if (!tree) return types;
    const nodes = others
      .map((question) => [question, nodeAt(tree, question)] as const)
      .filter(([, node]) => node);
    const found = await this.checker.getTypeAtLocation(nodes.map(([, node]) => node as Node));
    nodes.forEach(([question], index) => types.set(question, found[index]));
    return types;
  }

  /** The type after some calls and index accesses, where no overload, inference or narrowing can play a part. */
  private async along(
    start: Type | undefined,
    steps: readonly ('call' | 'index')[] = [],
  ): Promise<Type | undefined> {
    const { Any, Object: ObjectType, Union, Unknown, Instantiable } = this.native.TypeFlags;
    let type = start;
    for (const step of steps) {
      if (!type || type.flags & Any) return type;
      if (!(type.flags & ObjectType)) return undefined;
      if (step === 'call') {
        const [signature, ...overloads] = await type.getCallSignatures();
        type =
          signature && overloads.length === 0 && !signature.typeParameters?.length
            ? await signature.getReturnType()
            : undefined;
        continue;
      }
      const isUniform = (await this.checker.isArrayType(type)) || (await this.isDictionary(type));
      type = isUniform ? ((await type.getNumberIndexType()) ?? (await type.getStringIndexType())) : undefined;
      if (type && type.flags & (Any | Union | Unknown | Instantiable)) return undefined;
    }
    return type;
  }

  private async isDictionary(type: Type): Promise<boolean> {
    return (await type.getIndexInfos()).length === 1 && (await type.getProperties()).length === 0;
  }

  private async originsAt(
    file: string,
    questions: readonly Question[],
  ): Promise<Map<Question, TypeFacts['origin']>> {
    const { allowJs, checkJs } = this.program.getCompilerOptions();
    const isProperty = ({ token, start }: Question): boolean => (token ?? start) > start;
    const named = questions.filter(
      (question) => question.token !== undefined && (allowJs || checkJs || isProperty(question)),
    );
    const symbols =
      named.length > 0
        ? await this.checker.getSymbolAtPosition(
            file,
            named.map(({ token = 0 }) => token),
          )
        : [];
    const originOf = async (
      question: Question,
      symbol: Native.Symbol | undefined,
    ): Promise<TypeFacts['origin']> => {
      if (!symbol || symbol.name === '__index') return isProperty(question) ? 'index' : 'declared';
      if (symbol.flags & this.native.SymbolFlags.EnumMember) return 'enum';
      if (areInLib(symbol.declarations.map(({ path }) => path))) return 'lib';
      const isGuess = this.guesses.get(symbol) ?? this.isGuess(symbol);
      this.guesses.set(symbol, isGuess);
      return (await isGuess) ? 'guess' : 'declared';
    };
    return new Map(
      await Promise.all(
        named.map(async (question, index) => [question, await originOf(question, symbols[index])] as const),
      ),
    );
  }

  private async isGuess(symbol: Native.Symbol): Promise<boolean> {
    const isAlias = symbol.flags & this.native.SymbolFlags.Alias;
    const { declarations } = isAlias ? await this.checker.getAliasedSymbol(symbol) : symbol;
    if (declarations.length === 0 || !declarations.every(({ path }) => isJavaScript(path))) return false;
    // Each handle would otherwise fetch its own copy of the tree.
    await Promise.all(declarations.map(({ path }) => this.treeOf(path)));
    const nodes = await Promise.all(declarations.map((handle) => handle.resolve(this.program.getProject())));
    return !nodes.some((node) => hasDeclaredType(node, this.native));
  }
}
