import { UsageError } from '../support/errors.js';
import { started } from '../support/pace.js';
import { CheckerError, compilationOf } from './port.js';
import type { CheckerChoice, Compilation, Compiler, ConfigSpec, ProjectSpec } from './port.js';

/** Loads a project's configs, when it is first called. */
export type Opener = () => Promise<Compilation[]>;

/** The back ends of one run. Each is started when a project first needs it. */
export class Compilers {
  private native?: Promise<Compiler>;
  /** The compiler keeps a parsed file for as long as some view has it, and the next project wants the same libraries. */
  private last: readonly Compilation[] = [];
  private readonly kept = new Set<Compilation>();

  constructor(
    private readonly cwd: string,
    private readonly choice: CheckerChoice,
  ) {}

  /** Does some work with the native compiler, or with ts-morph if that one cannot. */
  async run<Result>(
    loads: readonly ConfigSpec[],
    work: (open: Opener) => Promise<Result>,
    notices: Set<string>,
  ): Promise<Result> {
    if (this.choice !== 'ts-morph') {
      const unsupported = loads.map(({ forNative }) => forNative).find((spec) => typeof spec === 'string');
      let problem = `does not support ${unsupported}`;
      const native = unsupported
        ? undefined
        : (this.native ??= started(import('./native.js').then(({ startNative }) => startNative(this.cwd))));
      try {
        if (native) return await this.runWith(native, loads, (load) => load.forNative as ProjectSpec, work);
      } catch (error) {
        if (!(error instanceof CheckerError)) throw error;
        problem = `failed (${error.message})`;
        if (this.native === native) await this.close();
      }
      if (this.choice === 'native')
        throw new UsageError(`The native compiler ${problem}. Use --checker auto or ts-morph.`);
      notices.add(`The native compiler ${problem}, so ts-morph was used, which is slower.`);
    }
    const compiler = import('./ts-morph.js').then(({ tsMorphCompiler }) => tsMorphCompiler);
    return this.runWith(compiler, loads, (load) => load.forTsMorph, work);
  }

  /** These views outlive their project, in the place of some others. */
  keep(compilations: readonly Compilation[], replaced: readonly Compilation[] = []): void {
    for (const compilation of replaced)
      if (this.kept.delete(compilation) && !this.last.includes(compilation)) compilation.view.release();
    for (const compilation of compilations) this.kept.add(compilation);
  }

  /** After a failure, too: the next project then gets a new process. */
  async close(): Promise<void> {
    const { native } = this;
    [this.native, this.last] = [undefined, []];
    this.kept.clear();
    await native?.then((compiler) => compiler.close()).catch(() => undefined);
  }

  isKept(compilations: readonly Compilation[]): boolean {
    return compilations.every((compilation) => this.kept.has(compilation));
  }

  private async runWith<Result>(
    compiler: Promise<Compiler>,
    loads: readonly ConfigSpec[],
    specOf: (load: ConfigSpec) => ProjectSpec,
    work: (open: Opener) => Promise<Result>,
  ): Promise<Result> {
    let opened: Promise<Compilation[]> | undefined;
    const open = async (load: ConfigSpec): Promise<Compilation> =>
      compilationOf(await (await compiler).load(specOf(load)), load);
    const result = await work(() => (opened ??= started(Promise.all(loads.map(open)))));
    if (!opened) return result;
    const done = await opened;
    for (const compilation of this.last) if (!this.kept.has(compilation)) compilation.view.release();
    this.last = done;
    return result;
  }
}
