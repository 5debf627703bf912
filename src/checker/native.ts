// The port on TypeScript 7, which runs in a process of its own.
import type { ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import type * as Native from 'typescript/async';
import { causeOf } from '../errors.js';
import { NativeView } from './native-view.js';
import { CheckerError, configFor } from './port.js';
import type { Checker, ProjectSpec, View } from './port.js';

/** The API hides its child process, and never answers once that has died. Its version is pinned. */
const childOf = (api: Native.API): ChildProcess | undefined =>
  (api as unknown as { client: { process?: ChildProcess } }).client.process;

export function openNative(spec: ProjectSpec): Checker {
  let api: Native.API | undefined;
  let child: ChildProcess | undefined;
  let isClosed = false;
  let fail: (error: CheckerError) => void;
  const failure = new Promise<never>((_, reject) => (fail = reject));
  failure.catch(() => undefined);
  const stop = (): void => void child?.kill('SIGKILL');

  /** Whatever goes wrong in the other process comes back as a CheckerError. */
  const guarded = <Result>(work: Promise<Result>): Promise<Result> =>
    Promise.race([work, failure]).catch((error: unknown) => {
      throw error instanceof CheckerError ? error : new CheckerError(causeOf(error));
    });

  async function load(): Promise<View> {
    const native = await import('typescript/async');
    if (isClosed) throw new CheckerError('it was closed');
    api = new native.API({ cwd: spec.directory });
    const parsing = api.parseJsonConfigFileContent(configFor(spec), {
      configFileName: join(spec.directory, 'tsconfig.nullish-codemod.json'),
    });
    const watching = setInterval(() => {
      child = api && childOf(api);
      if (!child) return;
      clearInterval(watching);
      const onExit = (): void => fail(new CheckerError('its process ended'));
      if (child.exitCode !== null || child.signalCode !== null) onExit();
      child.once('exit', onExit);
    }, 1);
    const { fileNames, options } = await parsing.catch((error: unknown) => {
      clearInterval(watching);
      throw error;
    });
    const snapshot = await api.createSnapshot({
      createPrograms: [{ rootFiles: [...new Set([...fileNames, ...spec.roots])], compilerOptions: options }],
      fileSystem: { kind: 'layer', files: Object.fromEntries(spec.texts) },
    });
    return new NativeView({ native, guarded }, snapshot, snapshot.operation.createdPrograms[0]);
  }

  // The child also ends by itself when its input closes, which covers a signal that ends us at once.
  process.once('exit', stop);
  return {
    name: 'native',
    isParallel: true,
    firstView: guarded(load()),
    async close(): Promise<void> {
      isClosed = true;
      process.off('exit', stop);
      child ??= api && childOf(api);
      if (child?.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
      const exit = new Promise((resolve) => child?.once('exit', resolve));
      stop();
      await exit;
    },
  };
}
