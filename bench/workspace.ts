// Fetches real packages and lays out fresh copies of them.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Each package with the folder to take from it. */
type Packages = Record<string, string>;

/** npm runs its scripts at the project's root. */
export const ROOT = process.cwd();
export const BENCH = join(ROOT, 'bench');
export const TOOL = [process.execPath, join(ROOT, 'dist/src/cli/bin.js')];
export const TSC = [process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc')];

export const CORPUS = JSON.parse(readFileSync(join(BENCH, 'corpus.json'), 'utf8')) as {
  typescript: { packages: Packages; compilerOptions: object };
  javascript: Packages;
  flow: Packages;
  vue: Packages;
};

export const folderName = (spec: string): string =>
  spec
    .replace(/@[^@]+$/, '')
    .replace(/^@/, '')
    .replace('/', '-');

/** The unpacked package, downloaded once. */
export function fetchPackage(spec: string): string {
  const folder = join(BENCH, '.work/packages', spec.replace('/', '-'));
  if (!existsSync(join(folder, 'package'))) {
    mkdirSync(folder, { recursive: true });
    const archive = execFileSync('npm', ['pack', '--silent', spec], { cwd: folder, encoding: 'utf8' }).trim();
    execFileSync('tar', ['xzf', archive], { cwd: folder });
  }
  return join(folder, 'package');
}

/** Outside the project, so that our own node_modules and configs have no say in the result. */
export const scratchFolder = (): string => mkdtempSync(join(tmpdir(), 'nullish-codemod-bench-'));

export const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true });

export const filesIn = (folder: string, pattern: RegExp): string[] =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && pattern.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name));

/** The TypeScript corpus as one project. */
export function copyCorpus(copies = 1): string {
  const folder = scratchFolder();
  const { packages, compilerOptions } = CORPUS.typescript;
  for (const [spec, part] of Object.entries(packages)) {
    const source = join(fetchPackage(spec), part);
    for (const file of filesIn(source, /\.tsx?$/)) {
      for (let copy = 1; copy <= copies; copy++) {
        cpSync(
          file,
          join(folder, copies > 1 ? `copy-${copy}` : '', folderName(spec), file.slice(source.length)),
        );
      }
    }
  }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  return folder;
}
