import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '../support/errors.js';
import { hasSourceExtension, nameOf, realPath } from '../support/paths.js';
import { decode, encodingOf, PLAIN } from './encoding.js';
import type { Encoding } from './encoding.js';
import { causeInText } from './skipping.js';
import type { SkipCause } from './skipping.js';

export interface SourceFile {
  /** Absolute, with forward slashes. */
  path: string;
  name: string;
  text: string;
  encoding: Encoding;
  /** False for text that came from standard input or from a caller. */
  isOnDisk: boolean;
}

const MAX_MEGABYTES = 10;
const MAX_BYTES = MAX_MEGABYTES * 1024 * 1024;
const tooLarge = (): Error => new Error(`it is larger than ${MAX_MEGABYTES} MB`);

function readBounded(path: string): { bytes: Buffer; isWhole: boolean } {
  const descriptor = openSync(path, 'r');
  try {
    if (fstatSync(descriptor).size <= MAX_BYTES) return { bytes: readFileSync(descriptor), isWhole: true };
    const head = Buffer.alloc(8000);
    readSync(descriptor, head);
    return { bytes: head, isWhole: false };
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Throws for a file that cannot be migrated.
 * @param isNamed The user asked for this very file, so it is not skipped for what it holds.
 */
export function readSource(path: string, cwd: string, isNamed: boolean): SourceFile | SkipCause {
  const { bytes, isWhole } = readBounded(path);
  const encoding = encodingOf(bytes);
  if (!encoding && isNamed) throw new Error('it is not text, or is UTF-16 without a byte-order mark');
  if (!encoding) return 'binary';
  const text = decode(bytes, encoding);
  const cause = isNamed ? undefined : causeInText(text, path);
  if (!cause && !isWhole) throw tooLarge();
  return cause ?? { path, name: nameOf(path, cwd), text, encoding, isOnDisk: true };
}

/** Text that stands in for the file at a path, which need not exist. */
export function sourceFromText(given: string, text: string, cwd: string): SourceFile {
  const path = realPath(resolve(cwd, given));
  if (!hasSourceExtension(path.toLowerCase()))
    throw new UsageError(`${nameOf(path, cwd)} is not named like a JavaScript or TypeScript file.`);
  const hasMark = text.startsWith('\uFEFF');
  const encoding: Encoding = hasMark ? { charset: 'utf8', mark: [0xef, 0xbb, 0xbf] } : PLAIN;
  return { path, name: nameOf(path, cwd), text: hasMark ? text.slice(1) : text, encoding, isOnDisk: false };
}

export function checkSize({ text }: SourceFile): void {
  if (text.length > MAX_BYTES) throw tooLarge();
}
