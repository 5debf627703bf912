// A Vue or Svelte component that the project's own compiler took, it still takes.
import { dirname } from 'node:path';
import type * as Svelte from 'svelte/compiler';
import { isComponent, withoutForeignBlocks } from '../files/components.js';
import { inFile } from '../files/script.js';
import { causeOf } from '../support/errors.js';
import { installedVersion, requireFrom } from '../support/packages.js';
import type { Trial } from './trial.js';
import { anywhereIn, faultsOfEach } from './verifier.js';
import type { Fault, Verifier } from './verifier.js';

interface VueCompiler {
  parse(source: string | { source: string; filename: string }, options?: object): { descriptor?: object };
  compileScript(descriptor: object, options: object): unknown;
}

/** Throws what the compiler finds wrong. */
type Compile = (text: string) => unknown;

async function vueCompilerFor(filename: string): Promise<Compile | undefined> {
  const folder = dirname(filename);
  const vue = (requireFrom(folder, 'vue/compiler-sfc') ?? requireFrom(folder, '@vue/compiler-sfc')) as
    VueCompiler | undefined;
  const isVue2 = installedVersion(folder, 'vue')?.startsWith('2.');
  return (
    vue &&
    ((source) => {
      const parsed = isVue2 ? vue.parse({ source, filename }) : vue.parse(source, { filename });
      return vue.compileScript(parsed.descriptor ?? parsed, { id: 'component' });
    })
  );
}

async function svelteCompilerFor(filename: string): Promise<Compile> {
  const svelte =
    (requireFrom(dirname(filename), 'svelte/compiler') as typeof Svelte | undefined) ??
    (await import('svelte/compiler'));
  const options = { filename, generate: false } as const;
  return (text) =>
    isComponent(filename)
      ? svelte.compile(withoutForeignBlocks(text), options)
      : svelte.compileModule(text, options);
}

function problemWith(compile: Compile, text: string): string | undefined {
  try {
    compile(text);
    return undefined;
  } catch (error) {
    return causeOf(error);
  }
}

async function faultsOf(trial: Trial): Promise<Fault[]> {
  const { script, draft, edited } = trial;
  const { path } = script.file;
  const isVue = /\.vue$/i.test(path);
  const compile = await (isVue ? vueCompilerFor(path) : svelteCompilerFor(path)).catch(() => undefined);
  const problem = compile && problemWith(compile, inFile(script, edited.text));
  if (!problem || problemWith(compile, inFile(script, draft.revision.text))) return [];
  return [
    {
      ...anywhereIn(trial),
      finding: {
        reason: 'toolchain',
        message: `${isVue ? 'Vue' : 'Svelte'} would not compile the result: ${problem}`,
      },
    },
  ];
}

export const componentsCompile: Verifier = (trials) =>
  faultsOfEach(
    trials.filter(({ script }) => script.isEmbedded || script.path.endsWith('.svelte.js')),
    faultsOf,
  );
