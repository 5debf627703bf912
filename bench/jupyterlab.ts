// A real monorepo: JupyterLab's packages from npm, with their sources, and references where they depend on each other.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fetchPackage, scratchFolder } from './workspace.js';

const SCOPE = '@jupyterlab/';
const METAPACKAGE = `${SCOPE}metapackage@4.2.7`;

const compilerOptions = {
  composite: true,
  declaration: true,
  esModuleInterop: true,
  jsx: 'react',
  module: 'esnext',
  moduleResolution: 'node',
  noImplicitAny: true,
  noUnusedLocals: true,
  strictNullChecks: true,
  target: 'es2018',
  types: [],
  outDir: 'lib',
  rootDir: 'src',
};

/** Each with the oldest version that its range allows. */
function siblingsOf(folder: string): [name: string, version: string][] {
  const { dependencies = {} } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as {
    dependencies?: Record<string, string>;
  };
  return Object.entries(dependencies).flatMap(([name, range]) =>
    name.startsWith(SCOPE) ? [[name.slice(SCOPE.length), range.replace(/^\D+/, '')]] : [],
  );
}

export function jupyterLab(): string {
  const root = scratchFolder();
  const packages = siblingsOf(fetchPackage(METAPACKAGE))
    .map(([name, version]) => ({ name, source: fetchPackage(`${SCOPE}${name}@${version}`) }))
    .filter(({ source }) => existsSync(join(source, 'src')));
  writeFileSync(join(root, 'package.json'), JSON.stringify({ workspaces: ['packages/*'] }));
  for (const { name, source } of packages) {
    const folder = join(root, 'packages', name);
    for (const part of ['src', 'package.json'])
      cpSync(join(source, part), join(folder, part), { recursive: true });
    const references = siblingsOf(source)
      .filter(([other]) => packages.some((known) => known.name === other))
      .map(([other]) => ({ path: `../${other}` }));
    writeFileSync(
      join(folder, 'tsconfig.json'),
      JSON.stringify({ compilerOptions, include: ['src'], references }),
    );
  }
  return root;
}
