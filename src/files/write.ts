import {
  accessSync,
  closeSync,
  constants,
  ftruncateSync,
  openSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import type { Stats } from 'node:fs';
import writeFileAtomic from 'write-file-atomic';
import { attempt, causeOf } from '../support/errors.js';
import type { Failure } from '../support/failure.js';
import { inBatches } from '../support/promises.js';
import { encode } from './encoding.js';
import type { SourceFile } from './read.js';

/** The file's other names, or its owner, would be lost if a new file took its place. */
function mustStayInPlace({ nlink, uid, gid }: Stats): boolean {
  const user = process.geteuid?.() ?? 0;
  return nlink > 1 || (user !== 0 && (uid !== user || !process.getgroups?.().includes(gid)));
}

/** The old bytes keep their room on the disk until the new ones are in, and come back if that fails. */
function overwrite(path: string, before: Buffer, after: Buffer): void {
  const put = (bytes: Buffer): void => {
    const descriptor = openSync(path, 'r+');
    try {
      writeFileSync(descriptor, bytes);
      ftruncateSync(descriptor, bytes.length);
    } finally {
      closeSync(descriptor);
    }
  };
  try {
    put(after);
  } catch (error) {
    attempt(() => put(before));
    throw error;
  }
}

/** Leaves the file wholly old or wholly new, with its mode, owner and links. Only the wait for the disk is worth a thread. */
async function writeSource(
  { path, encoding, text }: SourceFile,
  oldText: string,
  newText: string,
): Promise<void> {
  const before = encode(oldText, encoding);
  const after = encode(newText, encoding);
  const checkUnchanged = (): void => {
    if (!readFileSync(path).equals(before)) throw new Error('it changed on disk since it was read');
  };
  if (oldText === newText) return checkUnchanged();
  // A rename would replace a read-only file without complaint.
  accessSync(path, constants.W_OK);
  const stats = statSync(path);
  if ((stats.mode & 0o222) === 0) throw new Error('it is read-only');
  if (mustStayInPlace(stats)) {
    // It may have been written already, under another of its names.
    if (readFileSync(path).equals(after)) return;
    checkUnchanged();
    return overwrite(path, before, after);
  }
  await writeFileAtomic(path, Buffer.alloc(0), {
    // The library's own write does not notice a short count on a full disk, so the content goes in here.
    tmpfileCreated(temporary) {
      writeFileSync(temporary, after);
      checkUnchanged();
    },
  }).catch((error: NodeJS.ErrnoException) => {
    // Putting a file's own text back needs little or no room, if it is done in place.
    if (newText !== text || !/^(ENOSPC|EDQUOT)$/.test(error.code ?? '')) throw error;
    overwrite(path, before, after);
  });
}

export interface Write {
  file: SourceFile;
  from: string;
  to: string;
}

const WRITES_AT_ONCE = 8;

/** @returns The files that could not be written. The others are, whatever happens to these. */
export async function writeAll(writes: readonly Write[]): Promise<Map<SourceFile, Failure>> {
  const failures = new Map<SourceFile, Failure>();
  await inBatches(writes, WRITES_AT_ONCE, ({ file, from, to }) =>
    writeSource(file, from, to).catch((error: unknown) =>
      failures.set(file, { file: file.name, message: `was not written: ${causeOf(error)}` }),
    ),
  );
  return failures;
}
