// The way back from the edits that `--test` has on disk, saved for a run that ends before it can take them back itself.
// It is a stored format: see docs/projects.md.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { uptime } from 'node:os';
import { resolve } from 'node:path';
import { applyPatch } from 'diff';
import writeFileAtomic from 'write-file-atomic';
import { decode, encode, encodingOf } from '../files/encoding.js';
import { repositoryOf } from '../files/git.js';
import type { SourceFile } from '../files/read.js';
import { writeAll } from '../files/write.js';
import type { Write } from '../files/write.js';
import { patchOf } from '../report/diff.js';
import { attempt, causeOf, UsageError } from '../support/errors.js';
import { ancestorsOf, textAt } from '../support/lookup.js';
import { nameOf, normalPath, pathIn } from '../support/paths.js';

const NAME = 'nullish-codemod-undo.patch';
const HEADER = /^nullish-codemod undo (\d+), process (\d+)\n/;
const VERSION = 1;

/** As git names a file's content. */
const blobOf = (bytes: Buffer): string =>
  createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');

/** A power cut frees every process id, and a process that has been killed keeps its own until its parent looks. */
function isRunning(pid: number, since: number): boolean {
  const exists = pid !== process.pid && attempt(() => process.kill(pid, 0)) === true;
  return exists && since > Date.now() - uptime() * 1000 && !/\) Z /.test(textAt(`/proc/${pid}/stat`));
}

export class UndoPatch {
  private readonly path: string;
  /** What the names in it start from. */
  private readonly root: string;

  constructor(private readonly cwd: string) {
    const repository = repositoryOf(cwd);
    this.root =
      repository ?? ancestorsOf(cwd).find((folder) => existsSync(pathIn(folder, `.${NAME}`))) ?? cwd;
    // In a linked worktree or a submodule, .git is a file that names the real folder.
    const [, linked = '.git'] = /^gitdir: (.+)/.exec(textAt(pathIn(this.root, '.git'))) ?? [];
    this.path = normalPath(resolve(this.root, repository ? `${linked}/${NAME}` : `.${NAME}`));
  }

  /** @param texts What the files hold, or are about to. With none, the patch is removed. */
  async save(texts: ReadonlyMap<SourceFile, string>): Promise<void> {
    if (texts.size === 0) return rmSync(this.path, { force: true });
    const parts = [...texts].flatMap(([file, text]) => {
      const [held, own] = [text, file.text].map((one) => blobOf(encode(one, file.encoding)));
      const patch = patchOf({ file: { ...file, name: nameOf(file.path, this.root), text }, text: file.text });
      const [from, to] = patch
        .toString()
        .split('\n', 2)
        .map((line) => line.slice(4).trimEnd());
      return [Buffer.from(`diff --git ${from} ${to}\nindex ${held}..${own}\n`), patch];
    });
    const bytes = Buffer.concat([
      Buffer.from(`nullish-codemod undo ${VERSION}, process ${process.pid}\n`),
      ...parts,
    ]);
    try {
      // The library's own write does not notice a short count on a full disk.
      await writeFileAtomic(this.path, '', {
        tmpfileCreated: (temporary) => writeFileSync(temporary, bytes),
      });
    } catch (error) {
      throw new UsageError(
        `The way back cannot be saved in ${nameOf(this.path, this.cwd)}: ${causeOf(error)}.`,
      );
    }
  }

  /** Leaves the patch for a person, under a name that no later run acts on. @returns What to tell them. */
  handOver(files: readonly Pick<SourceFile, 'path'>[]): string {
    const kept = this.path.replace(/\.patch$/, `-${Date.now()}.patch`);
    const patch = attempt(() => (renameSync(this.path, kept), kept)) ?? this.path;
    const names = files.map(({ path }) => nameOf(path, this.cwd)).join(', ');
    const place = this.root === this.cwd ? '' : ` in ${nameOf(this.root, this.cwd)}`;
    const includes = files
      .map(({ path }) => ` --include='${nameOf(path, this.root).replace(/[[*?]/g, '\\$&')}'`)
      .join('');
    return `${names} may still hold edits that no test run has passed. To take them back, run${place}: git apply --reject${includes} ${nameOf(patch, this.root)}`;
  }

  /**
   * Deals with the patch of an earlier run, if there is one.
   * @returns What to tell the user.
   */
  async recover(mayWrite: boolean): Promise<string[]> {
    const text = attempt(() => readFileSync(this.path, 'latin1'));
    if (text === undefined) return [];
    const name = nameOf(this.path, this.cwd);
    const [, version, pid] = HEADER.exec(text) ?? [];
    const problem =
      Number(version) !== VERSION
        ? `${name} is not a patch that this version can read. Apply it with git apply, or delete it.`
        : isRunning(Number(pid), statSync(this.path).mtimeMs) &&
          `Process ${pid} is trying edits with --test. Wait for it to end, or see ${name}.`;
    if (problem && mayWrite) throw new UsageError(problem);
    if (problem) return [problem];
    if (!mayWrite)
      return [
        `An earlier --test run was cut short, and has left untested edits. A run with --write takes them back first, as ${name} does.`,
      ];

    const entries = text
      .split(/^diff --git .*\n/m)
      .slice(1)
      .map((part) => this.entryOf(part));
    const writes = entries.flatMap(({ write }) => write ?? []);
    const failures = await writeAll(writes);
    const left = entries.filter(
      ({ isRestored, write }) => !isRestored && (!write || failures.has(write.file)),
    );
    const count = writes.length - failures.size;
    const done = `An earlier --test run was cut short. Its edits were taken back from ${count} ${count === 1 ? 'file' : 'files'}.`;
    if (left.length > 0)
      return [`${done} Others have changed since, or cannot be written: ${this.handOver(left)}`];
    rmSync(this.path);
    return [done];
  }

  private entryOf(part: string): { path: string; isRestored: boolean; write?: Write } {
    const [, held, own, quote, written = ''] =
      /^index (\w+)\.\.(\w+)\n--- ("?)a\/(.*?)\3\t?\n/s.exec(part) ?? [];
    const unescaped = quote
      ? written.replace(/\\(\d{3})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 8)))
      : written;
    const path = normalPath(resolve(this.root, Buffer.from(unescaped, 'latin1').toString()));
    const bytes = attempt(() => readFileSync(path));
    const encoding = bytes && encodingOf(bytes);
    if (!bytes || !encoding || blobOf(bytes) !== held)
      return { path, isRestored: bytes !== undefined && blobOf(bytes) === own };
    const patched = attempt(() =>
      applyPatch(bytes.toString('latin1'), part.slice(part.indexOf('\n@@ ') + 1), {
        autoConvertLineEndings: false,
      }),
    );
    const old = Buffer.from(patched || '', 'latin1');
    const file = {
      path,
      name: nameOf(path, this.cwd),
      text: decode(old, encoding),
      encoding,
      isOnDisk: true,
    };
    return {
      path,
      isRestored: false,
      write: blobOf(old) === own ? { file, from: decode(bytes, encoding), to: file.text } : undefined,
    };
  }
}
