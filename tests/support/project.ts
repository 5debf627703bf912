import { spawnSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { reportInProcess } from './in-process.js';

export const ROOT = join(__dirname, '../..');
export const BIN = join(ROOT, 'dist/src/cli/bin.js');
export const CHECKERS = ['native', 'ts-morph'] as const;

/** A small library keeps the compilers' start short. */
export const tsconfig = (options = {}, rest = {}) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      target: 'es2022',
      lib: ['es2022'],
      module: 'esnext',
      moduleResolution: 'bundler',
      types: [],
      allowJs: true,
      skipLibCheck: true,
      noEmit: true,
      ...options,
    },
    ...rest,
  });

export const OLD = 'export const f = (a?: { b: number }) => a && a.b;\n';
export const NEW = 'export const f = (a?: { b: number }) => a?.b;\n';
export const OLD_JS = 'export const f = (a) => a && a.b;\n';
export const NEW_JS = 'export const f = (a) => a?.b;\n';

const folders: string[] = [];
afterAll(() => folders.splice(0).forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A scratch folder with these files, and the built command to run in it. */
export function project(files: Record<string, string | Buffer>) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'nullish-codemod-test-')));
  folders.push(root);
  const path = (name: string) => join(root, name);
  const prepared = (name: string) => (mkdirSync(dirname(path(name)), { recursive: true }), path(name));
  const write = (name: string, content: string | Buffer) => writeFileSync(prepared(name), content);
  for (const [name, content] of Object.entries(files)) write(name, content);
  const exec = (command: string, args: string[], options = {}) => {
    const { status, stdout, stderr } = spawnSync(command, args, {
      cwd: root,
      maxBuffer: 2 ** 28,
      timeout: 100_000,
      ...options,
    });
    return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
  };
  const run = (...args: string[]) => exec(process.execPath, [BIN, ...args]);
  return {
    root,
    path,
    write,
    exec,
    run,
    link: (name: string, target: string) => symlinkSync(target, prepared(name)),
    read: (name: string) => readFileSync(path(name), 'utf8'),
    bytes: (name: string) => readFileSync(path(name)),
    report: (...args: string[]) => reportInProcess(root, args),
  };
}

/** The same, with a strict tsconfig. */
export const typedProject = (files: Record<string, string | Buffer>) =>
  project({ 'tsconfig.json': tsconfig(), ...files });

/** Each site as `status reason,reason`. */
export const verdicts = ({ sites }: import('../../src/index.js').Report) =>
  sites.map(({ status, reasons }) => `${status} ${reasons.join()}`.trim());

export const TOOLS = join(ROOT, 'tests/tools/node_modules');

/** Installs some of the real tools in a folder. `eslint6:eslint` installs the first under the second name. */
export function install(folder: ReturnType<typeof project>, ...names: string[]) {
  for (const [source, name = source] of names.map((pair) => pair.split(':')))
    folder.link(`node_modules/${name}`, join(TOOLS, source!));
  return folder;
}

export const manifest = (devDependencies: object, rest = {}) => ({
  'package.json': JSON.stringify({ devDependencies, ...rest }),
});
