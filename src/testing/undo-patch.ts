// The way back from the edits that a run has on disk untested, saved in case it ends before it can take them back itself.
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import writeFileAtomic from 'write-file-atomic';
import type { SourceFile } from '../files/read.js';
import { attempt, causeOf, UsageError } from '../support/errors.js';
import { nameOf } from '../support/paths.js';
import { shellWord } from '../support/shell.js';
import { thisProcess } from './owner.js';
import type { StateFolder } from './state-folder.js';
import { formatUndo } from './undo-format.js';

/** Leaves a patch for a person, under a name that no later run acts on. @returns What to tell them. */
export function handOver(patch: string, paths: readonly string[], { cwd, root }: StateFolder): string {
  const dated = patch.replace(/\.patch$/, `-${Date.now()}.patch`);
  const kept = attempt(() => (renameSync(patch, dated), dated)) ?? patch;
  const words = [
    ...(root === cwd ? [] : ['-C', nameOf(root, cwd)]),
    'apply',
    '--reject',
    ...paths.map((path) => `--include=${nameOf(path, root).replace(/[[*?]/g, '[$&]')}`),
    nameOf(kept, root),
  ];
  const names = paths.map((path) => nameOf(path, cwd)).join(', ');
  return `${names} may still hold edits that no test run has passed. To take them back, run: git ${words.map(shellWord).join(' ')}`;
}

/** One run's own patch. */
export class UndoPatch {
  private path?: string;

  constructor(private readonly state: StateFolder) {}

  /** @param texts What the files hold, or are about to. With none, the patch is removed. */
  save(texts: ReadonlyMap<SourceFile, string>): void {
    if (texts.size === 0) {
      if (this.path) rmSync(this.path, { force: true });
      this.path = undefined;
      return;
    }
    const { cwd, root, prefix } = this.state;
    const bytes = formatUndo(texts, root, thisProcess());
    try {
      this.path ??= this.claimName();
      // The library's own write does not notice a short count on a full disk.
      writeFileAtomic.sync(this.path, '', { tmpfileCreated: (temporary) => writeFileSync(temporary, bytes) });
    } catch (error) {
      throw new UsageError(
        `The way back cannot be saved in ${nameOf(this.path ?? `${prefix}undo.patch`, cwd)}: ${causeOf(error)}.`,
      );
    }
  }

  handOver(files: readonly SourceFile[]): string {
    return handOver(
      this.path as string,
      files.map(({ path }) => path),
      this.state,
    );
  }

  /** Other runs may be at work in the same repository. Each takes the first name that is free. */
  private claimName(): string {
    for (let number = 1; ; number++) {
      const path = `${this.state.prefix}undo${number === 1 ? '' : `.${number}`}.patch`;
      try {
        writeFileSync(path, formatUndo(new Map(), this.state.root, thisProcess()), { flag: 'wx' });
        return path;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      }
    }
  }
}
