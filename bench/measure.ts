import { spawn, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { Module } from '../src/syntax/module.js';
import { filesIn, remove, scratchFolder, TSC } from './workspace.js';

export interface Run {
  seconds: number;
  /** The peak of the summed resident memory of the process and its descendants. Linux only. */
  megabytes: number;
  status: number | null;
  stdout: string;
  stderr: string;
}

const SAMPLE_MS = 50;

function residentKilobytes(pid: string): number {
  try {
    const own = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' '),
    );
    return children.filter(Boolean).reduce((sum, child) => sum + residentKilobytes(child), Number(own ?? 0));
  } catch {
    return 0; // It has just ended.
  }
}

export function measure([program = '', ...args]: string[], cwd: string, env: object = {}): Promise<Run> {
  return new Promise((resolve, reject) => {
    const start = performance.now();
    const child = spawn(program, args, {
      cwd,
      env: { ...process.env, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const)
      child[name].setEncoding('utf8').on('data', (text: string) => (output[name] += text));
    let peak = 0;
    const sampling = setInterval(
      () => (peak = Math.max(peak, residentKilobytes(String(child.pid)))),
      SAMPLE_MS,
    );
    child.once('error', reject).once('close', (status) => {
      clearInterval(sampling);
      resolve({
        ...output,
        status,
        seconds: (performance.now() - start) / 1000,
        megabytes: Math.round(peak / 1024),
      });
    });
  });
}

/** `?.`, `??` and `??=`, counted in the syntax tree. A file that a tool has broken counts as none. */
export function countOperators(folder: string): number {
  let total = 0;
  for (const file of filesIn(folder, /(?<!\.d)\.tsx?$/)) {
    const text = readFileSync(file, 'utf8');
    if (!/\?[.?]/.test(text)) continue;
    try {
      const module = new Module(text, file.endsWith('x') ? 'tsx' : 'ts');
      total += [
        ...module.nodesOf('OptionalMemberExpression'),
        ...module.nodesOf('OptionalCallExpression'),
      ].filter(({ optional }) => optional).length;
      total += [...module.nodesOf('LogicalExpression'), ...module.nodesOf('AssignmentExpression')].filter(
        ({ operator }) => operator.startsWith('??'),
      ).length;
    } catch {
      continue;
    }
  }
  return total;
}

/** `file code` for each error that `tsc` itself prints. */
export function compileErrors(folder: string, [program = '', ...args]: string[] = TSC): string[] {
  const { stdout } = spawnSync(program, [...args, '--noEmit', '--pretty', 'false'], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return [...stdout.matchAll(/^(.+)\(\d+,\d+\): error (TS\d+)/gm)].map(([, file, code]) => `${file} ${code}`);
}

/** What `tsc --declaration` writes, file by file. */
export function declarationFiles(folder: string): string[] {
  const [program = '', ...args] = TSC;
  const output = scratchFolder();
  spawnSync(
    program,
    [
      ...args,
      '--noEmit',
      'false',
      '--declaration',
      '--emitDeclarationOnly',
      '--rootDir',
      '.',
      '--outDir',
      output,
    ],
    { cwd: folder, stdio: 'ignore' },
  );
  const texts = filesIn(output, /\.d\.ts$/)
    .sort()
    .map((file) => readFileSync(file, 'utf8'));
  remove(output);
  return texts;
}

/** Those beyond the number that the same file had with the same code. */
export function countNewErrors(before: readonly string[], after: readonly string[]): number {
  const allowed = new Map<string, number>();
  for (const error of before) allowed.set(error, (allowed.get(error) ?? 0) + 1);
  return after.filter((error) => (allowed.set(error, (allowed.get(error) ?? 0) - 1).get(error) ?? 0) < 0)
    .length;
}

/** Prints a requirement with its result, and makes the script fail if it is not met. */
export function expectThat(description: string, holds: boolean): void {
  console.log(`${holds ? 'ok    ' : 'FAILED'} ${description}`);
  if (!holds) process.exitCode = 1;
}

export const median = (runs: Run[]): Run =>
  runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1] as Run;

export function succeeded(run: Run): Run {
  if (run.status !== 0)
    throw new Error(`A measured run failed, so its time means nothing:\n${run.stderr}${run.stdout}`);
  return run;
}
