// The port on TypeScript 7, which runs in a process of its own.
import { join } from 'node:path';
import { findExecutable, NativeProcess } from './native-process.js';
import { guarded, layerOf, NativeView } from './native-view.js';
import { configFor, rootsOf } from './port.js';
import type { Compiler, ProjectSpec, View } from './port.js';

export async function startNative(cwd: string): Promise<Compiler> {
  const transport = new NativeProcess(await guarded(findExecutable()), cwd);
  try {
    const [client, nodeTests] = await guarded(
      Promise.all([import('typescript/async'), import('typescript/ast/is')]),
    );
    const native = { ...client, ...nodeTests };
    const api = new native.API({ transport });
    const load = async (spec: ProjectSpec): Promise<View> => {
      const configFileName = join(spec.directory, 'tsconfig.nullish-codemod.json');
      const { fileNames, options } = await api.parseJsonConfigFileContent(configFor(spec), {
        configFileName,
      });
      const snapshot = await api.createSnapshot({
        createPrograms: [{ rootFiles: rootsOf(spec, fileNames), compilerOptions: options }],
        fileSystem: layerOf(spec.texts, spec.respell),
      });
      return new NativeView(native, snapshot, snapshot.operation.createdPrograms[0], spec.respell);
    };
    return { load: (spec) => guarded(load(spec)), close: () => transport.close() };
  } catch (error) {
    await transport.close();
    throw error;
  }
}
