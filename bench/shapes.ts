// Projects of other shapes than the corpus, each beside the compiler alone.
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { measure, median, succeeded } from './measure.js';
import type { Run } from './measure.js';
import { copyCorpus, fetchPackage, remove, scratchFolder, TOOL, TSC } from './workspace.js';

const PACKAGES = 100;
const FILES = 5;
const RUNS = 3;

const SOURCE = `export interface User { home?: { city: string }; tags?: string[]; onSave?: () => void }
export function city(user?: User) {
  return user && user.home && user.home.city;
}
export function save(user: User): string[] {
  if (user.onSave) user.onSave();
  return user.tags || [];
}
`;

/** The packages form a binary tree, each with a reference to its parent. */
function monorepo(): string {
  const folder = scratchFolder();
  const write = (name: string, content: string | object): void => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  };
  const compilerOptions = {
    strict: true,
    composite: true,
    outDir: 'dist',
    rootDir: 'src',
    target: 'es2022',
    module: 'esnext',
    moduleResolution: 'bundler',
    types: [],
    skipLibCheck: true,
  };
  write('package.json', { workspaces: ['packages/*'] });
  write('tsconfig.json', {
    files: [],
    references: Array.from({ length: PACKAGES }, (_, index) => ({ path: `packages/p${index}` })),
  });
  for (let index = 0; index < PACKAGES; index++) {
    const parents = index > 0 ? [`p${(index - 1) >> 1}`] : [];
    write(`packages/p${index}/package.json`, { name: `p${index}`, types: 'dist/f0.d.ts' });
    write(`packages/p${index}/tsconfig.json`, {
      compilerOptions,
      include: ['src'],
      references: parents.map((name) => ({ path: `../${name}` })),
    });
    for (let file = 0; file < FILES; file++) {
      const imports = parents.map((name) => `export { city as inner } from '../../${name}/src/f${file}';\n`);
      write(`packages/p${index}/src/f${file}.ts`, imports.join('') + SOURCE);
    }
  }
  return folder;
}

function largeScript(): string {
  const folder = scratchFolder();
  cpSync(join(fetchPackage('typescript@3.6.4'), 'lib/tsc.js'), join(folder, 'tsc.js'));
  return folder;
}

async function inFresh(make: () => string, command: string[]): Promise<Run> {
  const folder = make();
  return measure(command, folder).finally(() => remove(folder));
}

export function printRatio(
  workload: string,
  { seconds, megabytes }: Run,
  other: string,
  otherSeconds: number,
): void {
  console.log(
    `| ${workload} | ${seconds.toFixed(1)} s | ${megabytes} MB | ${other} | ${otherSeconds.toFixed(1)} s | ${(seconds / otherSeconds).toFixed(2)} |`,
  );
}

/** @param corpus This tool's run on the whole corpus. */
export async function compareShapes(corpus: Run): Promise<void> {
  const shapes = [
    [`${PACKAGES} packages of ${FILES} small files`, monorepo, ['-b']],
    ['`lib/tsc.js` of TypeScript 3.6.4', largeScript, ['--allowJs', '--checkJs', '--noEmit', 'tsc.js']],
  ] as const;
  for (const [name, make, flags] of shapes) {
    const ours = [] as Run[];
    const theirs = [] as Run[];
    for (let round = 0; round < RUNS; round++) {
      ours.push(succeeded(await inFresh(make, [...TOOL, '--write'])));
      theirs.push(await inFresh(make, [...TSC, ...flags]));
    }
    printRatio(name, median(ours), `\`tsc ${flags.slice(0, 2).join(' ')}\``, median(theirs).seconds);
  }
  const single: Run[] = [];
  for (let round = 0; round < RUNS; round++)
    single.push(
      succeeded(await inFresh(copyCorpus, [...TOOL, '--write', 'hls.js/controller/abr-controller.ts'])),
    );
  printRatio('One file of the corpus', median(single), 'the corpus', corpus.seconds);
  printRatio(
    'Ten copies of the corpus',
    succeeded(await inFresh(() => copyCorpus(10), [...TOOL, '--write'])),
    'the corpus',
    corpus.seconds,
  );
}
