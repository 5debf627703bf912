// The undo patch as it is stored. Later releases must read every format: see docs/projects.md.
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { applyPatch } from 'diff';
import { encode } from '../files/encoding.js';
import type { SourceFile } from '../files/read.js';
import { patchOf } from '../report/diff.js';
import { attempt } from '../support/errors.js';
import { nameOf, normalPath } from '../support/paths.js';
import type { Owner } from './owner.js';

const FORMAT = 2;

export interface UndoEntry {
  path: string;
  /** Git's hashes of the file with the edits, and before them. */
  editedHash: string;
  originalHash: string;
  /** Format 1 has only the hunks. */
  edited?: Buffer;
  /** Gives the original, from the edited content if it must. */
  originalFrom: (current?: Buffer) => Buffer | undefined;
}

export interface StoredUndo {
  owner: Owner;
  entries: UndoEntry[];
}

export const hashOf = (bytes: Buffer): string =>
  createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');

/** @param texts What each file holds, or is about to. */
export function formatUndo(
  texts: ReadonlyMap<SourceFile, string>,
  root: string,
  { pid, start = '' }: Owner,
): Buffer {
  const contents: string[] = [];
  const patches = [...texts].flatMap(([file, text]) => {
    const versions = [text, file.text].map((one) => encode(one, file.encoding));
    contents.push(
      ...versions.map(
        (bytes) => `content ${hashOf(bytes)} ${gzipSync(bytes, { level: 1 }).toString('base64')}\n`,
      ),
    );
    const patch = patchOf({ file: { ...file, name: nameOf(file.path, root), text }, text: file.text });
    const [from, to] = patch
      .toString()
      .split('\n', 2)
      .map((line) => line.slice(4).trimEnd());
    return [Buffer.from(`diff --git ${from} ${to}\nindex ${versions.map(hashOf).join('..')}\n`), patch];
  });
  const header = `nullish-codemod undo ${FORMAT}, process ${pid}\nstarted ${start}\n${contents.join('')}`;
  return Buffer.concat([Buffer.from(header), ...patches]);
}

function entryOf(part: string, root: string, contents: ReadonlyMap<string, Buffer | undefined>): UndoEntry {
  const [, editedHash = '', originalHash = '', quote, written = ''] =
    /^index (\w+)\.\.(\w+)\n--- ("?)a\/(.*?)\3\t?\n/s.exec(part) ?? [];
  const unescaped = quote
    ? written.replace(/\\(\d{3})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 8)))
    : written;
  const patched = (current?: Buffer): Buffer => {
    const hunks = part.slice(part.indexOf('\n@@ ') + 1);
    const text = attempt(() =>
      applyPatch(current?.toString('latin1') ?? '', hunks, { autoConvertLineEndings: false }),
    );
    return Buffer.from(text || '', 'latin1');
  };
  return {
    path: normalPath(resolve(root, Buffer.from(unescaped, 'latin1').toString())),
    editedHash,
    originalHash,
    edited: contents.get(editedHash),
    originalFrom(current) {
      const original = contents.get(originalHash) ?? patched(current);
      return hashOf(original) === originalHash ? original : undefined;
    },
  };
}

/** Undefined for a format that this release does not know. */
export function parseUndo(bytes: Buffer, root: string): StoredUndo | undefined {
  const [header = '', ...parts] = bytes.toString('latin1').split(/^diff --git .*\n/m);
  const [, format, pid, start] =
    /^nullish-codemod undo (\d+), process (\d+)\n(?:started (.*)\n)?/.exec(header) ?? [];
  if (!(Number(format) >= 1 && Number(format) <= FORMAT)) return undefined;
  const contents = new Map(
    Array.from(header.matchAll(/^content (\w+) (.*)/gm), ([, hash = '', packed = '']) => [
      hash,
      attempt(() => gunzipSync(Buffer.from(packed, 'base64'))),
    ]),
  );
  return { owner: { pid: Number(pid), start }, entries: parts.map((part) => entryOf(part, root, contents)) };
}
