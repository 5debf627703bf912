import { isUtf8 } from 'node:buffer';

export interface Encoding {
  /** `latin1` stands for any single-byte code page: each byte is one character, and comes back as it was. */
  charset: 'utf8' | 'utf16le' | 'utf16be' | 'latin1';
  /** The byte-order mark, which is no part of the text. */
  mark: readonly number[];
}

export const PLAIN: Encoding = { charset: 'utf8', mark: [] };

const MARKED: readonly Encoding[] = [
  { charset: 'utf8', mark: [0xef, 0xbb, 0xbf] },
  { charset: 'utf16le', mark: [0xff, 0xfe] },
  { charset: 'utf16be', mark: [0xfe, 0xff] },
];

/** Undefined for bytes that are not text. */
export function encodingOf(bytes: Buffer): Encoding | undefined {
  const { charset, mark } =
    MARKED.find((encoding) => encoding.mark.every((byte, index) => bytes[index] === byte)) ?? PLAIN;
  if (charset !== 'utf8') return bytes.length % 2 === 0 ? { charset, mark } : undefined;
  // git's test for a binary file.
  if (bytes.subarray(0, 8000).includes(0)) return undefined;
  return { charset: isUtf8(bytes) ? 'utf8' : 'latin1', mark };
}

export function decode(bytes: Buffer, { charset, mark }: Encoding): string {
  const body = bytes.subarray(mark.length);
  return charset === 'utf16be' ? Buffer.from(body).swap16().toString('utf16le') : body.toString(charset);
}

export function encode(text: string, { charset, mark }: Encoding): Buffer {
  const body = charset === 'utf16be' ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, charset);
  return Buffer.concat([Buffer.from(mark), body]);
}
