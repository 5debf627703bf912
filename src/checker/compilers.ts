import type { Compiler, View } from './port.js';

/** The back ends of one run. Each is started when a project first needs it. */
export class Compilers {
  private native?: Promise<Compiler>;
  /** The compiler keeps a parsed file for as long as some view has it, and the next project wants the same libraries. */
  private last?: View;

  constructor(private readonly cwd: string) {}

  async start(name: 'native' | 'ts-morph'): Promise<Compiler> {
    if (name === 'ts-morph') return (await import('./ts-morph.js')).tsMorphCompiler;
    return (this.native ??= import('./native.js').then(({ startNative }) => startNative(this.cwd)));
  }

  /** Takes the first view of a project that is done. */
  retire(view: View): void {
    this.last?.release();
    this.last = view;
  }

  /** After a failure, too: the next project then gets a new process. */
  async close(): Promise<void> {
    const { native } = this;
    [this.native, this.last] = [undefined, undefined];
    await native?.then((compiler) => compiler.close()).catch(() => undefined);
  }
}
