import { access, constants, readFile, stat, writeFile } from 'node:fs/promises';
import writeFileAtomic from 'write-file-atomic';
import { encode } from './encoding.js';
import type { SourceFile } from './read.js';

/** Leaves the file wholly old or wholly new, with its mode and owner. */
export async function writeSource({ path, text, encoding }: SourceFile, newText: string): Promise<void> {
  // A rename would replace a read-only file without complaint.
  await access(path, constants.W_OK);
  if (((await stat(path)).mode & 0o222) === 0) throw new Error('it is read-only');
  await writeFileAtomic(path, Buffer.alloc(0), {
    // The library's own write does not notice a short count on a full disk, so the content goes in here.
    // oxlint-disable-next-line typescript/no-misused-promises -- the library awaits this callback
    tmpfileCreated: async (temporary) => {
      await writeFile(temporary, encode(newText, encoding));
      if (!(await readFile(path)).equals(encode(text, encoding)))
        throw new Error('it changed on disk since it was read');
    },
  });
}
