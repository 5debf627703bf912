// The port on ts-morph, whose compiler runs in this process and still reads old options.
import { join } from 'node:path';
import { Project, ts } from 'ts-morph';
import { areInLib, isJavaScript } from '../support/paths.js';
import type { Place, Question, Sketch, TypeFacts } from '../verdict/facts.js';
import { nodeAt, nodesAround } from './compiler-tree.js';
import { configFor, rootsOf } from './port.js';
import type { CompileError, Compiler, Declared, ProjectSpec, View } from './port.js';
import { Sketcher } from './sketcher.js';
import { morphTypeSystem } from './ts-morph-types.js';
import { TypeReader } from './type-reader.js';

function hasDeclaredType(declaration: ts.Node): boolean {
  while (ts.isBindingElement(declaration)) declaration = declaration.parent.parent;
  if (ts.isClassLike(declaration)) return true;
  if (ts.isJSDocPropertyLikeTag(declaration)) return declaration.typeExpression !== undefined;
  if ('type' in declaration && declaration.type !== undefined) return true;
  return (
    (ts.getJSDocType(declaration) ??
      (ts.isFunctionLike(declaration) ? ts.getJSDocReturnType(declaration) : undefined)) !== undefined
  );
}

function setTexts(project: Project, texts: ReadonlyMap<string, string>): void {
  for (const [path, text] of texts) {
    // Far quicker than replacing the text, which compares the old tree with the new.
    project.getSourceFile(path)?.forget();
    project.createSourceFile(path, text, { overwrite: true });
  }
}

class MorphView implements View {
  readonly version = ts.version;
  readonly hasNullChecks: boolean;
  readonly checksJs: boolean;
  private readonly sketcher: Sketcher<ts.Type>;
  private readonly program: ts.Program;
  private readonly checker: ts.TypeChecker;
  private readonly reader: TypeReader<ts.Type>;

  /** @param replaced The files that any view has edited. All views share one project. */
  constructor(
    private readonly project: Project,
    private readonly replaced = new Set<string>(),
  ) {
    this.program = project.getProgram().compilerObject;
    this.checker = this.program.getTypeChecker();
    const system = morphTypeSystem(this.program);
    this.reader = new TypeReader(system);
    this.sketcher = new Sketcher(system, this.reader);
    this.hasNullChecks = system.hasNullChecks;
    this.checksJs = this.program.getCompilerOptions().checkJs === true;
  }

  async files(): Promise<readonly string[]> {
    return this.program.getSourceFiles().map(({ fileName }) => fileName);
  }

  async sketches(file: string, places: readonly Place[]): Promise<(Sketch | undefined)[]> {
    return Promise.all(
      places.map(({ token, steps }) => {
        const node = this.tokenAt(file, token);
        return this.sketcher.sketch(node && this.checker.getTypeAtLocation(node), steps);
      }),
    );
  }

  async declarationsAt(file: string, offsets: readonly number[]): Promise<(Declared | undefined)[]> {
    return offsets.map((offset) => {
      const node = this.tokenAt(file, offset);
      const symbol = node && this.checker.getSymbolAtLocation(node);
      if (!symbol || symbol.name === '__index') return undefined;
      const [declaration] = symbol.declarations ?? [];
      return { file: declaration?.getSourceFile().fileName ?? '', id: declaration?.pos ?? symbol.name };
    });
  }

  async facts(file: string, questions: readonly Question[]): Promise<TypeFacts[]> {
    return Promise.all(
      questions.map((question) => {
        const node = this.nodeFor(file, question);
        const origin = node && question.token !== undefined ? this.originOf(node) : 'declared';
        return this.reader.facts(node && this.checker.getTypeAtLocation(node), question, origin);
      }),
    );
  }

  async describe(file: string, question: Question): Promise<string> {
    const node = this.nodeFor(file, question);
    const { type } = await this.reader.follow(node && this.checker.getTypeAtLocation(node), question);
    return type ? this.checker.typeToString(type) : 'any';
  }

  async declaredTypes(file: string, positions: readonly number[]): Promise<string[]> {
    const tree = this.program.getSourceFile(file);
    const typeAt = (start: number): ts.Type | undefined => {
      const nodes = tree ? nodesAround<ts.Node>(tree, { start, end: start + 1 }) : [];
      if (nodes[0] && ts.isMemberName(nodes[0]) && !ts.isComputedPropertyName(nodes[0].parent))
        return this.checker.getTypeAtLocation(nodes[0]);
      const owner = nodes.find(
        (node) => ts.isFunctionLike(node) || ts.isPropertyDeclaration(node) || ts.isExportAssignment(node),
      );
      return owner && this.checker.getTypeAtLocation(ts.isExportAssignment(owner) ? owner.expression : owner);
    };
    return Promise.all(positions.map((position) => this.reader.canonical(typeAt(position))));
  }

  async declarationText(file: string): Promise<string> {
    const tree = this.program.getSourceFile(file);
    let output = '';
    const write = (name: string, text: string): void => void (output += name.endsWith('.map') ? '' : text);
    // The last argument, which the compiler's own builder uses, overrides `noEmit` and `declaration`.
    if (tree)
      (this.program.emit as (...parts: unknown[]) => unknown)(tree, write, undefined, true, undefined, true);
    return output;
  }

  async errors(files?: readonly string[]): Promise<CompileError[]> {
    const { program } = this;
    const trees =
      files?.flatMap((file) => program.getSourceFile(file) ?? []) ??
      program.getSourceFiles().filter((tree) => !program.isSourceFileDefaultLibrary(tree));
    return trees.flatMap((tree) =>
      [...program.getSyntacticDiagnostics(tree), ...program.getSemanticDiagnostics(tree)]
        .filter(({ category }) => category === ts.DiagnosticCategory.Error)
        .map(({ start = 0, length = 0, code, messageText }) => ({
          file: tree.fileName,
          start,
          end: start + length,
          code,
          message: typeof messageText === 'string' ? messageText : messageText.messageText,
        })),
    );
  }

  async edited(texts: ReadonlyMap<string, string>): Promise<View> {
    const wanted = new Map(texts);
    for (const path of this.replaced) {
      const own = this.program.getSourceFile(path)?.text ?? '';
      if (!texts.has(path) && this.project.getSourceFile(path)?.getFullText() !== own) wanted.set(path, own);
    }
    for (const path of texts.keys()) this.replaced.add(path);
    setTexts(this.project, wanted);
    return new MorphView(this.project, this.replaced);
  }

  release(): void {
    // The program is an ordinary object here, and is collected with the view.
  }

  private tokenAt(file: string, start: number): ts.Node | undefined {
    const tree = this.program.getSourceFile(file);
    return tree && nodesAround<ts.Node>(tree, { start, end: start + 1 })[0];
  }

  private nodeFor(file: string, question: Question): ts.Node | undefined {
    const { token = question.start } = question;
    if (token < question.start || token >= question.end) return this.tokenAt(file, token);
    const tree = this.program.getSourceFile(file);
    return tree && nodeAt<ts.Node>(tree, question);
  }

  private originOf(node: ts.Node): TypeFacts['origin'] {
    const symbol = this.checker.getSymbolAtLocation(node);
    if (!symbol || symbol.name === '__index')
      return ts.isPropertyAccessExpression(node) ? 'index' : 'declared';
    if (symbol.flags & ts.SymbolFlags.EnumMember) return 'enum';
    const { declarations = [] } =
      symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
    if (areInLib(declarations.map((declaration) => declaration.getSourceFile().fileName))) return 'lib';
    const isGuessed = (declaration: ts.Node): boolean =>
      isJavaScript(declaration.getSourceFile().fileName) && !hasDeclaredType(declaration);
    return declarations.length > 0 && declarations.every(isGuessed) ? 'guess' : 'declared';
  }
}

/** Types print the same whatever order they were first met in, as they do in the native compiler. */
const OWN_OPTIONS = { stableTypeOrdering: true, ignoreDeprecations: '6.0' };

function loadProject(spec: ProjectSpec): Project {
  const configPath = join(spec.directory, 'tsconfig.nullish-codemod.json');
  const { options, fileNames } = ts.parseJsonConfigFileContent(
    configFor(spec),
    ts.sys,
    spec.directory,
    undefined,
    configPath,
  );
  const project = new Project({ compilerOptions: { ...options, ...OWN_OPTIONS } });
  for (const path of rootsOf(spec, fileNames)) {
    if (!spec.texts.has(path)) project.addSourceFileAtPathIfExists(path);
  }
  setTexts(project, spec.texts);
  return project;
}

export const tsMorphCompiler: Compiler = {
  load: (spec) => Promise.resolve().then(() => new MorphView(loadProject(spec))),
  close: () => Promise.resolve(),
};

/** Works on a copy, so that the trial edits never touch the caller's nodes. */
export function viewOfCopy(original: Project): View {
  const project = new Project({
    compilerOptions: { ...original.getCompilerOptions(), ...OWN_OPTIONS },
    fileSystem: original.getFileSystem(),
  });
  setTexts(
    project,
    new Map(original.getSourceFiles().map((file) => [file.getFilePath(), file.getFullText()])),
  );
  return new MorphView(project);
}
