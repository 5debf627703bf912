// For a program that reads only the disk: a temporary tree of links to the project, with other texts in some files.
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { removeIfKilled } from '../support/children.js';
import { attempt } from '../support/errors.js';
import { groupBy } from '../support/group-by.js';
import { ancestorsOf } from '../support/lookup.js';
import type { Packages } from '../support/packages.js';
import { isInside, pathIn, realPath } from '../support/paths.js';
import type { Texts } from '../support/hosts.js';
import type { Report } from './tool.js';

/** A linter resolves a link to its config, and would then look for the files beside the original. */
const CONFIG = /^\.|config|\.jsonc?$/;

function mirror(from: string, to: string, isCopied: boolean): void {
  if (statSync(from).isDirectory()) return symlinkSync(from, to, 'junction');
  // Windows lets few users make a link to a file.
  if (isCopied || process.platform === 'win32') copyFileSync(from, to);
  else symlinkSync(from, to);
}

/** @param work Gets the counterpart of `folder`. */
export async function inShadow<Result>(
  folder: string,
  texts: Texts,
  packages: Packages,
  work: (cwd: string) => Promise<Result>,
): Promise<Result> {
  const top =
    packages
      .above(folder)
      .findLast((other) =>
        packages.namesIn(other).some((name) => /^(package\.json|node_modules|\.git)$/.test(name)),
      ) ?? folder;
  const shadow = realPath(mkdtempSync(join(tmpdir(), 'nullish-codemod-')));
  const remover = removeIfKilled();
  remover.watch(shadow);
  const counterpart = (path: string): string => join(shadow, relative(top, path));
  try {
    const files = [...texts].filter(([path]) => isInside(path, top));
    const folders = new Set(
      [folder, ...files.map(([path]) => dirname(path))]
        .flatMap(ancestorsOf)
        .filter((other) => isInside(other, top)),
    );
    for (const own of folders) mkdirSync(counterpart(own), { recursive: true });
    for (const [path, text] of files) writeFileSync(counterpart(path), text);
    for (const own of folders) {
      for (const name of attempt(() => readdirSync(own)) ?? []) {
        const path = pathIn(own, name);
        const isLeftOut =
          name === '.git' || name.endsWith('.tsbuildinfo') || folders.has(path) || texts.has(path);
        if (!isLeftOut) attempt(() => mirror(path, counterpart(path), CONFIG.test(name)));
      }
    }
    return await work(counterpart(folder));
  } finally {
    rmSync(shadow, { recursive: true, force: true });
    remover.cancel();
  }
}

/** @param found The fields of each line that a program printed in `cwd`, the counterpart of `folder`. */
export function reportsByFile(
  found: readonly Partial<Record<keyof Report | 'file', string>>[],
  paths: readonly string[],
  folder: string,
  cwd: string,
): Report[][] {
  const byFile = groupBy(
    found.map(({ file = '', rule = '', message = '', line = '1', column = '1', kind }) => [
      resolve(cwd, file),
      { rule, message, line: Number(line), column: Number(column), kind: kind as Report['kind'] },
    ]),
  );
  return paths.map((path) => byFile.get(resolve(cwd, relative(folder, path))) ?? []);
}
