import { totalmem } from 'node:os';
import { UsageError } from '../support/errors.js';
import { Limit } from '../support/measures.js';
import { started } from '../support/promises.js';
import { CheckerError, compilationOf } from './port.js';
import type { CheckerChoice, Compilation, Compiler, ConfigSpec, ProjectSpec } from './port.js';

type Work<Result> = (compilations: readonly Compilation[]) => Promise<Result>;

interface Opened {
  compiler: Promise<Compiler>;
  compilations?: Promise<Compilation[]>;
  users: number;
  /** In all its configs, once they are loaded. */
  fileCount: number;
}

/**
 * Projects stay loaded after their work, because the flow graph comes back to each again and again.
 * They share the files that they have in common, but each has its own types for them. The limit keeps those to about a quarter of the machine's memory.
 */
const MAX_IDLE_FILES = new Limit(
  Math.round(totalmem() / 2 ** 30) * 4000,
  'files of the projects that stay loaded in the compiler',
);

const MIN_IDLE = 3;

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
      notices.add(
        `TypeScript 7 ${problem}, so the slower TypeScript 6 was used, as with --checker ts-morph.`,
      );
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
    const own: Opened = known?.compiler === compiler ? known : { compiler, users: 0, fileCount: 0 };
    this.opened.delete(loads);
    this.opened.set(loads, own);
    const open = async (load: ConfigSpec): Promise<Compilation> =>
      compilationOf(await (await compiler).load(specOf(load)), load);
    own.users++;
    try {
      const compilations = await (own.compilations ??= Promise.all(loads.map(open)));
      own.fileCount = compilations.reduce((sum, { files }) => sum + files.size, 0);
      return await work(compilations);
    } finally {
      own.users--;
      this.releaseIdle();
    }
  }

  private releaseIdle(): void {
    const idle = [...this.opened].filter(
      ([, { users, compilations }]) => users === 0 && compilations !== undefined,
    );
    let files = idle.reduce((sum, [, { fileCount }]) => sum + fileCount, 0);
    for (const [loads, { compilations, fileCount, compiler }] of idle.slice(0, -MIN_IDLE)) {
      // ts-morph shares nothing between projects, and holds them on our own heap.
      if (compiler !== this.tsMorph && !MAX_IDLE_FILES.isExceededBy(files)) break;
      files -= fileCount;
      this.opened.delete(loads);
      compilations?.then((all) => all.forEach(({ view }) => view.release())).catch(() => undefined);
    }
  }
}
