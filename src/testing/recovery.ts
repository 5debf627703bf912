// Takes back the untested edits of a run that was cut short.
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { decode, encodingOf } from '../files/encoding.js';
import { isCommitted } from '../files/git.js';
import { languageOf } from '../files/script.js';
import { writeAll } from '../files/write.js';
import { count } from '../report/summary.js';
import { attempt, UsageError } from '../support/errors.js';
import { isInside, nameOf, pathIn } from '../support/paths.js';
import { isSameCode } from '../syntax/same-code.js';
import { isRunning } from './owner.js';
import { SavedCopies } from './saved-copies.js';
import type { StateFolder } from './state-folder.js';
import { hashOf, parseUndo } from './undo-format.js';
import type { UndoEntry } from './undo-format.js';
import { handOver } from './undo-patch.js';

type Fate = 'was as before' | 'taken back' | 'committed' | 'left';

async function takeBack(entry: UndoEntry, { cwd, root }: StateFolder, copies: SavedCopies): Promise<Fate> {
  const { path, editedHash, originalHash, edited } = entry;
  const bytes = attempt(() => readFileSync(path));
  const encoding = bytes && encodingOf(bytes);
  if (!bytes || !encoding) return 'left';
  if (hashOf(bytes) === originalHash) return 'was as before';
  if (isCommitted(root, nameOf(path, root))) return 'committed';
  const text = decode(bytes, encoding);
  const isAsWritten = hashOf(bytes) === editedHash;
  // The command may have formatted the file before the run was cut short.
  const isOurs =
    isAsWritten || (edited !== undefined && isSameCode(text, decode(edited, encoding), languageOf(path)));
  const original = isOurs ? entry.originalFrom(bytes) : undefined;
  if (!original) return 'left';
  if (!isAsWritten) copies.save(path, bytes);
  const file = { path, name: nameOf(path, cwd), text: decode(original, encoding), encoding, isOnDisk: true };
  return (await writeAll([{ file, from: text, to: file.text }])).size === 0 ? 'taken back' : 'left';
}

async function recoverFrom(patch: string, state: StateFolder, mayWrite: boolean): Promise<string[]> {
  const { cwd, root } = state;
  const name = nameOf(patch, cwd);
  const { bytes, writtenAt = 0 } =
    attempt(() => ({ bytes: readFileSync(patch), writtenAt: statSync(patch).mtimeMs })) ?? {};
  // Another run has just removed it, or is just writing it.
  if (!bytes?.length) return [];
  const undo = parseUndo(bytes, root);
  const refuse = (problem: string): string[] => {
    if (mayWrite) throw new UsageError(problem);
    return [problem];
  };
  if (!undo)
    return refuse(
      `${name} is not a patch that this version can read. Apply it with git apply, or delete it.`,
    );
  if (isRunning(undo.owner, writtenAt)) {
    const isInTheWay = undo.entries.some(({ path }) => isInside(path, cwd));
    return isInTheWay
      ? refuse(`Process ${undo.owner.pid} is trying edits with --test. Wait for it to end, or see ${name}.`)
      : [];
  }
  if (!mayWrite)
    return [
      `An earlier --test run was cut short, and has left untested edits. A run with --write takes them back first, as ${name} does.`,
    ];

  const copies = new SavedCopies(state);
  const fates: [Fate, string][] = [];
  for (const entry of undo.entries) fates.push([await takeBack(entry, state, copies), entry.path]);
  const pathsThat = (fate: Fate): string[] => fates.flatMap(([own, path]) => (own === fate ? path : []));
  const committed = pathsThat('committed').length;
  const left = pathsThat('left');
  if (left.length === 0) rmSync(patch, { force: true });
  const sentences = [
    `An earlier --test run was cut short. Its edits were taken back from ${count(pathsThat('taken back').length, 'file')}.`,
    committed > 0 && `They stay in ${count(committed, 'file')} that you have committed since.`,
    copies.notice,
    left.length > 0 && `Others have changed since, or cannot be written: ${handOver(patch, left, state)}`,
  ];
  return [sentences.filter(Boolean).join(' ')];
}

/** Deals with the patches of other runs, if there are any. @returns What to tell the user. */
export async function recover(state: StateFolder, mayWrite: boolean): Promise<string[]> {
  const folder = dirname(state.prefix);
  const start = basename(state.prefix);
  const isPatch = (name: string): boolean =>
    name.startsWith(start) && /^undo(\.\d+)?\.patch$/.test(name.slice(start.length));
  const notices: string[] = [];
  for (const name of (attempt(() => readdirSync(folder)) ?? []).filter(isPatch))
    notices.push(...(await recoverFrom(pathIn(folder, name), state, mayWrite)));
  return notices;
}
