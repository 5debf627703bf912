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
import { setImmediate } from 'node:timers/promises';
import writeFileAtomic from 'write-file-atomic';
import { removeIfKilled } from '../support/children.js';
import { attempt, causeOf } from '../support/errors.js';
import type { Failure } from '../support/failure.js';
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

/** Leaves the file wholly old or wholly new, with its mode, owner and links. */
function writeSource(
  { path, encoding, text }: SourceFile,
  oldText: string,
  newText: string,
  onTemporary: (path: string) => void,
): void {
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
  try {
    writeFileAtomic.sync(path, Buffer.alloc(0), {
      // The library's own write does not notice a short count on a full disk, so the content goes in here.
      tmpfileCreated(temporary) {
        onTemporary(temporary);
        writeFileSync(temporary, after);
        checkUnchanged();
      },
    });
  } catch (error) {
    // Putting a file's own text back needs little or no room, if it is done in place.
    if (newText !== text || !/^(ENOSPC|EDQUOT)$/.test((error as NodeJS.ErrnoException).code ?? ''))
      throw error;
    checkUnchanged();
    overwrite(path, before, after);
  }
}

export interface Write {
  file: SourceFile;
  from: string;
  to: string;
}

/**
 * One file at a time, so that a kill leaves at most one temporary file, whose name is known.
 * @returns The files that could not be written. The others are, whatever happens to these.
 */
export async function writeAll(writes: readonly Write[]): Promise<Map<SourceFile, Failure>> {
  const failures = new Map<SourceFile, Failure>();
  if (writes.length === 0) return failures;
  const remover = removeIfKilled();
  for (const { file, from, to } of writes) {
    // Signals get their turn.
    await setImmediate();
    try {
      writeSource(file, from, to, remover.watch);
    } catch (error) {
      failures.set(file, { file: file.name, message: `was not written: ${causeOf(error)}` });
    }
  }
  remover.cancel();
  return failures;
}
