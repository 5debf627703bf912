// The port on TypeScript 7, which runs in a process of its own.
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { findExecutable, NativeProcess } from './native-process.js';
import { guarded, NativeView } from './native-view.js';
import { configFor } from './port.js';
import type { Checker, ProjectSpec, View } from './port.js';

/** Resolves once the compiler has been asked to load the project, which it then does while we parse. */
export async function openNative(spec: ProjectSpec): Promise<Checker> {
  const transport = new NativeProcess(await guarded(findExecutable()), spec.directory);
  try {
    const [client, nodeTests] = await guarded(
      Promise.all([import('typescript/async'), import('typescript/ast/is')]),
    );
    const native = { ...client, ...nodeTests };
    const api = new native.API({ transport });
    const configFileName = join(spec.directory, 'tsconfig.nullish-codemod.json');
    const { fileNames, options } = await guarded(
      api.parseJsonConfigFileContent(configFor(spec), { configFileName }),
    );
    const loading = api.createSnapshot({
      createPrograms: [{ rootFiles: [...new Set([...fileNames, ...spec.roots])], compilerOptions: options }],
      fileSystem: { kind: 'layer', files: Object.fromEntries(spec.texts) },
    });
    const firstView = guarded(
      loading.then(
        (snapshot): View => new NativeView(native, snapshot, snapshot.operation.createdPrograms[0]),
      ),
    );
    firstView.catch(() => undefined); // The caller awaits it later.
    // The request leaves at the end of this turn, which would otherwise last until a file is parsed.
    await setImmediate();
    await setImmediate();
    return { isParallel: true, firstView, close: () => transport.close() };
  } catch (error) {
    await transport.close();
    throw error;
  }
}
