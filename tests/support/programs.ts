// Migrates small programs of several files, and runs each before and after.
import { posix } from 'node:path';
import { inspect } from 'node:util';
import { runInThisContext } from 'node:vm';
import { ts } from 'ts-morph';
import { expect, vi } from 'vitest';
import { Flows } from '../../src/flow/flows.js';
import { migrate } from '../../src/index.js';
import type { MigrateOptions } from '../../src/index.js';
import { NO_INFLOW } from '../../src/verdict/facts.js';
import { project, tsconfig } from './project.js';

/** By file name. The one named `main` runs, and reports through the global `log`. */
export type Program = Record<string, string>;

const GLOBALS = `declare function log(...values: unknown[]): void;
declare function h(tag: any, props: any): any;
declare function require(name: string): any;
declare function setTimeout(run: (...values: any[]) => void, delay: number, ...values: any[]): void;
`;
const JSX = { jsx: ts.JsxEmit.React, jsxFactory: 'h' };

const compiled = new Map<string, Function>();

function compile(name: string, text: string) {
  const compilerOptions = {
    ...JSX,
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    esModuleInterop: true,
  };
  if (!compiled.has(name + text)) {
    const { outputText } = ts.transpileModule(text, {
      fileName: name.replace(/\.js$/, '.jsx'),
      compilerOptions,
    });
    compiled.set(
      name + text,
      runInThisContext(`(function (module, exports, require, log, h, setTimeout) {${outputText}\n})`),
    );
  }
  return compiled.get(name + text)!;
}

async function observe(program: Program) {
  const entries: unknown[] = [];
  const modules = new Map<string, { exports: unknown }>();
  const log = (...values: unknown[]) => void entries.push(inspect(values, { depth: 5 }));
  const h = (tag: any, props: unknown) => (tag.prototype?.render ? new tag(props).render() : tag(props));
  const later = (run: Function, _: number, ...values: unknown[]) =>
    void Promise.resolve()
      .then(() => run(...values))
      .catch(() => log('throws'));
  const load = (specifier: string): unknown => {
    const name = Object.keys(program).find((file) => posix.parse(file).name === posix.parse(specifier).name)!;
    if (!modules.has(name)) {
      const module = { exports: {} };
      modules.set(name, module);
      compile(name, program[name]!)(module, module.exports, load, log, h, later);
    }
    return modules.get(name)!.exports;
  };
  try {
    await (load('main') as { done?: Promise<unknown> }).done;
    await new Promise(setImmediate);
  } catch {
    log('throws');
  }
  return entries.join('\n');
}

/** The programs that behave otherwise after one migration of them all, and those that it changed. */
export async function migrateAndCompare(
  programs: Record<string, Program>,
  options: MigrateOptions = {},
  compilerOptions = {},
) {
  const files = Object.entries(programs).flatMap(([name, program]) =>
    Object.entries(program).map(([file, text]) => [`${name}/${file}`, text]),
  );
  const folder = project({
    ...Object.fromEntries(files),
    'globals.d.ts': GLOBALS,
    'tsconfig.json': tsconfig({ jsx: 'react', jsxFactory: 'h', module: 'preserve', ...compilerOptions }),
  });
  const { changes, report } = await migrate({ cwd: folder.root, ...options });
  expect(report.failures).toEqual([]);
  const texts = new Map(changes.map(({ file, after }) => [file, after]));
  const changed = [] as string[];
  const differences = [] as { name: string; after: Program; was: string; is: string }[];
  for (const [name, before] of Object.entries(programs)) {
    if (!Object.keys(before).some((file) => texts.has(`${name}/${file}`))) continue;
    changed.push(name);
    const after = Object.fromEntries(
      Object.entries(before).map(([file, text]) => [file, texts.get(`${name}/${file}`) ?? text]),
    );
    const was = await observe(before);
    const is = await observe(after);
    if (was !== is) differences.push({ name, after, was, is });
  }
  return { changed, differences, report };
}

/** The graph then finds nothing to reach any operand, and nobody to look at any result. */
export async function withoutGraph<Result>(work: () => Promise<Result>) {
  const spies = [
    vi
      .spyOn(Flows.prototype, 'inflows')
      .mockImplementation(async (questions) => questions.map(() => NO_INFLOW)),
    vi.spyOn(Flows.prototype, 'areInspected').mockImplementation((questions) => questions.map(() => false)),
  ];
  try {
    return await work();
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
