// Runs the project's TypeScript, from version 3.7 to 6, on texts that are not on disk.
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ts as TypeScript } from 'ts-morph';
import { attempt } from '../support/errors.js';
import { serve } from '../support/hosts.js';
import type { Report } from './tool.js';

export interface TypeScriptRequest {
  /** The folder of the package. */
  library: string;
  config: string;
  /** They also lead to the sources of packages that are not built. */
  paths?: unknown;
  files: readonly string[];
  wants: 'errors' | 'declarations';
}

interface Loaded {
  service: TypeScript.LanguageService;
  roots: Set<string>;
}

const texts = new Map<string, string>();
const versions = new Map<string, { text?: string; version: number }>();
/** By config. They share the files that they have in common, such as the libraries. */
const loaded = new Map<string, Loaded>();
const MAX_LOADED = 4;
let requests = 0;
let registry: TypeScript.DocumentRegistry | undefined;

/** Version 0 is what the disk has, so a program that was loaded early stands until an edited text comes. */
function versionOf(path: string): string {
  const text = texts.get(path);
  if (text === undefined) return '0';
  const known = versions.get(path) ?? { text: attempt(() => readFileSync(path, 'utf8')), version: 0 };
  versions.set(path, known.text === text ? known : { text, version: known.version + 1 });
  return String(versions.get(path)?.version);
}

function load(ts: typeof TypeScript, { config, paths }: TypeScriptRequest): Loaded {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (): void => undefined };
  const parsed = ts.getParsedCommandLineOfConfigFile(config, {}, host);
  if (!parsed) throw new Error(`it cannot read ${config}`);
  const options = Object.assign(parsed.options, {
    paths,
    pathsBasePath: dirname(config),
    noEmitOnError: false,
  });
  // Before 4.1, `paths` count only beside a `baseUrl`.
  if (Number(ts.versionMajorMinor) < 4.1) options.baseUrl ??= dirname(config);
  const roots = new Set(parsed.fileNames);
  const readFile = (path: string): string | undefined => texts.get(path) ?? ts.sys.readFile(path);
  const service = ts.createLanguageService(
    {
      ...ts.sys,
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      getCurrentDirectory: () => dirname(config),
      getCompilationSettings: () => options,
      getScriptFileNames: () => [...roots],
      getScriptVersion: versionOf,
      getProjectVersion: () => `${roots.size} ${requests}`,
      getScriptSnapshot(path) {
        const text = readFile(path);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
      },
      getDefaultLibFileName: (own) => ts.getDefaultLibFilePath(own),
      readFile,
    },
    (registry ??= ts.createDocumentRegistry(ts.sys.useCaseSensitiveFileNames)),
  );
  return { service, roots };
}

function programFor(ts: typeof TypeScript, request: TypeScriptRequest): TypeScript.Program {
  const own = loaded.get(request.config) ?? load(ts, request);
  loaded.set(request.config, own);
  // A text from standard input may stand for no file.
  for (const path of request.files) if (!own.service.getProgram()?.getSourceFile(path)) own.roots.add(path);
  const program = own.service.getProgram() as TypeScript.Program;
  for (const [config, { service }] of [...loaded].slice(0, -MAX_LOADED)) {
    service.dispose();
    loaded.delete(config);
  }
  return program;
}

function declarationsOf(file: TypeScript.SourceFile | undefined, program: TypeScript.Program): string {
  let output = '';
  const write = (name: string, text: string): void => void (output += name.endsWith('.map') ? '' : text);
  // The last argument overrides `noEmit` and `declaration`.
  if (file) (program.emit as (...parts: unknown[]) => unknown)(file, write, undefined, true, undefined, true);
  return output;
}

function errorsOf(file: TypeScript.SourceFile, program: TypeScript.Program, ts: typeof TypeScript): Report[] {
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
    .filter(({ category }) => category === ts.DiagnosticCategory.Error)
    .map(({ start = 0, code, messageText }) => {
      const { line, character } = file.getLineAndCharacterOfPosition(start);
      const message = typeof messageText === 'string' ? messageText : messageText.messageText;
      return { rule: `TS${code}`, message, line: line + 1, column: character + 1 };
    });
}

serve(texts, (request: TypeScriptRequest): (Report[] | string | undefined)[] => {
  requests++;
  const ts = require(request.library) as typeof TypeScript;
  const program = programFor(ts, request);
  // This binds every file, so a request for none of them has done all that can be done early.
  program.getTypeChecker();
  return request.files
    .map((path) => program.getSourceFile(path))
    .map((file) =>
      request.wants === 'declarations' ? declarationsOf(file, program) : file && errorsOf(file, program, ts),
    );
});
