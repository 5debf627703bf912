import { UsageError } from '../support/errors.js';
import { started } from '../support/promises.js';
import { CheckerError, compilationOf } from './port.js';
import type { CheckerChoice, Compilation, Compiler, ConfigSpec, ProjectSpec } from './port.js';

type Work<Result> = (compilations: readonly Compilation[]) => Promise<Result>;

interface Opened {
  compiler: Promise<Compiler>;
  compilations?: Promise<Compilation[]>;
  users: number;
}

/** So many projects stay loaded after their work. The compiler keeps a parsed file for as long as some view has it. */
const MAX_IDLE = 3;

/** The back ends of one run. Each is started when a project first needs it. */
export class Compilers {
  private native?: Promise<Compiler>;
  private tsMorph?: Promise<Compiler>;
  /** The one that was used last comes last. */
  private readonly opened = new Map<readonly ConfigSpec[], Opened>();

  constructor(
    private readonly cwd: string,
    private readonly choice: CheckerChoice,
  ) {}

  /** Does some work with the native compiler, or with ts-morph if that one cannot. */
  async run<Result>(loads: readonly ConfigSpec[], work: Work<Result>, notices: Set<string>): Promise<Result> {
    const hasFallenBack = this.tsMorph !== undefined && this.opened.get(loads)?.compiler === this.tsMorph;
    if (this.choice !== 'ts-morph' && !hasFallenBack) {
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
    this.tsMorph ??= import('./ts-morph.js').then(({ tsMorphCompiler }) => tsMorphCompiler);
    return this.runWith(this.tsMorph, loads, (load) => load.forTsMorph, work);
  }

  /** After a failure, too: the next project then gets a new process. */
  async close(): Promise<void> {
    const { native } = this;
    this.native = undefined;
    await native?.then((compiler) => compiler.close()).catch(() => undefined);
  }

  private async runWith<Result>(
    compiler: Promise<Compiler>,
    loads: readonly ConfigSpec[],
    specOf: (load: ConfigSpec) => ProjectSpec,
    work: Work<Result>,
  ): Promise<Result> {
    const known = this.opened.get(loads);
    const own: Opened = known?.compiler === compiler ? known : { compiler, users: 0 };
    this.opened.delete(loads);
    this.opened.set(loads, own);
    const open = async (load: ConfigSpec): Promise<Compilation> =>
      compilationOf(await (await compiler).load(specOf(load)), load);
    own.users++;
    try {
      return await work(await (own.compilations ??= Promise.all(loads.map(open))));
    } finally {
      own.users--;
      this.releaseIdle();
    }
  }

  private releaseIdle(): void {
    const idle = [...this.opened].filter(
      ([, { users, compilations }]) => users === 0 && compilations !== undefined,
    );
    for (const [loads, { compilations }] of idle.slice(0, -MAX_IDLE)) {
      this.opened.delete(loads);
      compilations?.then((all) => all.forEach(({ view }) => view.release())).catch(() => undefined);
    }
  }
}
