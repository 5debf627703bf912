import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '../support/errors.js';
import { hasSourceExtension, nameOf, withSlashes } from '../support/paths.js';
import { decode, encodingOf, PLAIN } from './encoding.js';
import type { Encoding } from './encoding.js';
import type { Found } from './find.js';

export interface SourceFile {
  /** Absolute, with forward slashes. */
  path: string;
  name: string;
  text: string;
  encoding: Encoding;
  /** False for text that came from standard input or from a caller. */
  isOnDisk: boolean;
}

export type SkipReason = 'binary' | 'generated' | 'minified';

const MAX_MEGABYTES = 10;
const MAX_BYTES = MAX_MEGABYTES * 1024 * 1024;
const tooLarge = (): Error => new Error(`it is larger than ${MAX_MEGABYTES} MB`);

function isGenerated(text: string): boolean {
  const header =
    /^(?:\s+|#!.*|\/\/.*|\/\*[^]*?(?:\*\/|$)|<!--[^]*?-->|['"]use strict['"];?)*/.exec(
      text.slice(0, 4000),
    )?.[0] ?? '';
  return (
    /@generated\b|\bDO NOT (EDIT|MODIFY)\b/.test(header) ||
    /\b(file|code)\b.{0,20}\b(auto-?)?generated\b|^\W*(auto-?|automatically )generated\b|^\W*generated (by|from|with)\b/im.test(
      header,
    )
  );
}

/** Long lines, few spaces and many statements. One long line of ordinary code is not minified. */
function isMinified(text: string): boolean {
  const sample = text.slice(0, 50_000);
  // More lines than this cannot be long ones, so the rest are not counted.
  const lines = sample.split(/[\r\n]+/, 400).length;
  const count = (pattern: RegExp): number => sample.match(pattern)?.length ?? 0;
  return sample.length / lines > 300 && count(/ /g) < sample.length * 0.08 && count(/[;,]/g) >= 20;
}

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

/** Throws for a file that cannot be migrated. */
export function readSource({ path, isNamed }: Found, cwd: string): SourceFile | SkipReason {
  if (!isNamed && /[.-]min\.[cm]?js$/.test(path)) return 'minified';
  const { bytes, isWhole } = readBounded(path);
  const encoding = encodingOf(bytes);
  if (!encoding && isNamed) throw new Error('it is not text, or is UTF-16 without a byte-order mark');
  if (!encoding) return 'binary';
  const text = decode(bytes, encoding);
  if (!isNamed && isGenerated(text)) return 'generated';
  if (!isWhole) throw tooLarge();
  if (!isNamed && isMinified(text)) return 'minified';
  return { path: withSlashes(path), name: nameOf(path, cwd), text, encoding, isOnDisk: true };
}

/** Text that stands in for the file at a path, which need not exist. */
export function sourceFromText(given: string, text: string, cwd: string): SourceFile {
  const absolute = resolve(cwd, given);
  const path = existsSync(absolute) ? realpathSync(absolute) : absolute;
  if (!hasSourceExtension(path))
    throw new UsageError(`${nameOf(path, cwd)} is not named like a JavaScript or TypeScript file.`);
  const hasMark = text.startsWith('\uFEFF');
  const encoding: Encoding = hasMark ? { charset: 'utf8', mark: [0xef, 0xbb, 0xbf] } : PLAIN;
  return {
    path: withSlashes(path),
    name: nameOf(path, cwd),
    text: hasMark ? text.slice(1) : text,
    encoding,
    isOnDisk: false,
  };
}

export function checkSize({ text }: SourceFile): void {
  if (text.length > MAX_BYTES) throw tooLarge();
}
