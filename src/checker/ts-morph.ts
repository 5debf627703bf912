// The port on ts-morph, whose compiler runs in this process and still reads old options.
import { join } from 'node:path';
import { Project, ts } from 'ts-morph';
import type { Question, TypeFacts } from '../verdict/facts.js';
import { isJavaScript, nodeAt, nodesAround } from './compiler-tree.js';
import { configFor } from './port.js';
import type { CompileError, Compiler, ProjectSpec, View } from './port.js';
import { TypeReader } from './type-reader.js';
import type { TypeSystem } from './type-reader.js';

function typeSystem(program: ts.Program): TypeSystem<ts.Type> {
  const checker = program.getTypeChecker();
  const { strict = true, strictNullChecks = strict } = program.getCompilerOptions();
  const primitives = {
    string: checker.getStringType(),
    number: checker.getNumberType(),
    boolean: checker.getBooleanType(),
    bigint: checker.getBigIntType(),
  };
  const present = (type: ts.Type): ts.Type => checker.getApparentType(checker.getNonNullableType(type));
  return {
    flags: ts.TypeFlags,
    hasNullChecks: strictNullChecks,
    membersOf: (type) => (type as ts.UnionType).types,
    literalValue(type) {
      if (type.flags & ts.TypeFlags.BooleanLiteral) return checker.typeToString(type) === 'true';
      const { value } = type as ts.LiteralType;
      return typeof value === 'object' ? BigInt(value.base10Value) : value;
    },
    constraintOf: (type) => checker.getBaseConstraintOfType(type),
    widened: (type) => checker.getWidenedType(type),
    admits: (type, kind) => checker.isTypeAssignableTo(primitives[kind], type),
    isCallable: (type) => type.getCallSignatures().length > 0,
    propertyType(owner, name) {
      const property = checker.getPropertyOfType(present(owner), name);
      return property && checker.getTypeOfSymbol(property);
    },
    indexType: (owner, mayBeNumber) =>
      (mayBeNumber ? present(owner).getNumberIndexType() : undefined) ?? present(owner).getStringIndexType(),
    signatureOf(type) {
      const [signature, ...others] = type.getCallSignatures();
      if (!signature || others.length > 0) return undefined;
      return {
        parameters: signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter)),
        result: signature.getReturnType(),
        isPredicate: checker.getTypePredicateOfSignature(signature) !== undefined,
      };
    },
    print: (type) => checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation),
  };
}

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
  readonly hasNullChecks: boolean;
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
    this.reader = new TypeReader(typeSystem(this.program));
    this.hasNullChecks = this.reader.hasNullChecks;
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

  private nodeFor(file: string, question: Question): ts.Node | undefined {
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
  for (const path of new Set([...fileNames, ...spec.roots])) {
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
