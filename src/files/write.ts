import { accessSync, constants, readFileSync, statSync, writeFileSync } from 'node:fs';
import writeFileAtomic from 'write-file-atomic';
import { encode } from './encoding.js';
import type { SourceFile } from './read.js';

/** Leaves the file wholly old or wholly new, with its mode and owner. Only the wait for the disk is worth a thread. */
export async function writeSource({ path, text, encoding }: SourceFile, newText: string): Promise<void> {
  // A rename would replace a read-only file without complaint.
  accessSync(path, constants.W_OK);
  if ((statSync(path).mode & 0o222) === 0) throw new Error('it is read-only');
  await writeFileAtomic(path, Buffer.alloc(0), {
    // The library's own write does not notice a short count on a full disk, so the content goes in here.
    tmpfileCreated(temporary) {
      writeFileSync(temporary, encode(newText, encoding));
      if (!readFileSync(path).equals(encode(text, encoding)))
        throw new Error('it changed on disk since it was read');
    },
  });
}
