// Which of a package's scripts check its code. Only their names and their text are read.
import { dirname } from 'node:path';
import picomatch from 'picomatch';
import { textAt } from '../support/lookup.js';
import type { Packages } from '../support/packages.js';
import { nameOf } from '../support/paths.js';
import { shellWord } from '../support/shell.js';

export interface PackageScript {
  folder: string;
  name: string;
  /** As in `pnpm run lint`. */
  command: string;
  /** The other checking scripts that it runs. */
  runs: PackageScript[];
}

const CHECKING_NAME =
  /^(\w*lint|\w*check|types?|tsc|flow|compile|build|bundle|tests?|spec|unit|verify|validate)$/;
const CHECKING_COMMAND =
  /^(npx\s+)?(eslint|oxlint|tslint|xo|standard|biome (check|lint|ci)|tsc|vue-tsc|svelte-check|flow check|jest|vitest run|mocha|ava|tap|node --test)(\s|$)/;

const UNWANTED_NAME =
  /^(watch|dev|serve|server|start|preview|debug|ui|open|interactive|\w*fix|write|update|clean|install|prepare|version|bump|\w*publish\w*|deploy|release|upload|push)$/;
const UNWANTED_COMMANDS = [
  /--(watch(All)?|serve|fix|write|apply|ui|open|update(-?snapshots?)?)(?![\w-]|[= ]false)/i,
  /\b(tsc|rollup|webpack|babel|mocha|prettier)\s[^&|;]*(?<!\S)-w\b|\b(jest|vitest)\s[^&|;]*(?<!\S)-u\b/,
  /(^|[\s/])(nodemon|chokidar|serve|webpack-dev-server|watch|publish|deploy|gh-pages|semantic-release|release-it)(\s|$)/,
  /\b(git|docker) (push|commit|add|checkout|reset|clean|stash)\b|\bs3 (sync|cp)\b|\b(rsync|scp)\s|\bdprint fmt\b/,
  // It fixes unless it is told not to.
  /vue-cli-service lint(?!.*--no-fix)/,
];

/** It runs the script of the same name in every package of the workspace. */
const IN_EVERY_PACKAGE =
  /^(?!.*--(filter|scope|include|exclude|ignore|since))(.*\s)?(--workspaces|-ws|-r|--recursive|lerna run|turbo|workspaces (foreach|run))\s/;

const LOCK_FILES = {
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'package-lock.json': 'npm',
};

function packageManagerOf(folder: string, packages: Packages): string {
  for (const ancestor of packages.above(folder)) {
    const named = /^(npm|pnpm|yarn|bun)@/.exec(packages.manifestIn(ancestor).packageManager ?? '')?.[1];
    const locked = Object.entries(LOCK_FILES).find(([file]) =>
      packages.namesIn(ancestor).includes(file),
    )?.[1];
    if (named ?? locked) return named ?? (locked as string);
  }
  return 'npm';
}

const wordsOf = (name: string): string[] =>
  name
    .replace(/\B[A-Z]/g, ':$&')
    .toLowerCase()
    .split(/[^a-z\d]+/);

/** Those of some scripts that a command line runs, as `npm run a`, `yarn b` and `run-s "c:*"` do. */
export function scriptsCalledBy(command: string, names: readonly string[]): string[] {
  return command.split(/&&|\|\||[;|&]/).flatMap((part) => {
    const [, runner = '', rest = ''] =
      /(?:^|\s)(npm|pnpm|yarn|bun|run-[sp]|npm-run-all|concurrently|turbo|lerna)\s(.*)/.exec(part) ?? [];
    const words = rest
      .split(/[\s"']+/)
      .filter((word) => word && !/^(-.*|run|run-script|workspaces|foreach)$/.test(word));
    const given = /^(npm|pnpm|yarn|bun)$/.test(runner) ? words.slice(0, 1) : words;
    const patterns = given.map((word) => word.replace(/^(npm|pnpm|yarn):/, '').replaceAll(':', '/'));
    return patterns.length > 0
      ? names.filter((name) => picomatch.isMatch(name.replaceAll(':', '/'), patterns))
      : [];
  });
}

function checkingScriptsIn(
  folder: string,
  packages: Packages,
): { script: PackageScript; texts: string[]; calls: Set<string> }[] {
  const texts = new Map(
    Object.entries(packages.manifestIn(folder).scripts ?? {}).map(([name, text]) => [name, String(text)]),
  );
  const names = [...texts.keys()];
  const manager = packageManagerOf(folder, packages);
  return names.flatMap((name) => {
    const calls = new Set([name]);
    for (const called of calls)
      for (const next of [
        `pre${called}`,
        `post${called}`,
        ...scriptsCalledBy(texts.get(called) ?? '', names),
      ])
        if (texts.has(next)) calls.add(next);
    const all = [...calls].map((called) => texts.get(called) ?? '');
    const isHook =
      /^(pre|post)/.test(name) &&
      (texts.has(name.replace(/^(pre|post)/, '')) || /^(pre|post)(install|pack|commit|version)/.test(name));
    const checks =
      wordsOf(name).some((word) => CHECKING_NAME.test(word)) || CHECKING_COMMAND.test(texts.get(name) ?? '');
    const isUnwanted =
      wordsOf(name).some((word) => UNWANTED_NAME.test(word)) ||
      [...calls].some((called) => /publish|deploy|release/i.test(called)) ||
      all.some(
        (text) =>
          UNWANTED_COMMANDS.some((pattern) => pattern.test(text)) || text.includes('no test specified'),
      );
    const script = { folder, name, command: `${manager} run ${shellWord(name)}`, runs: [] };
    // An empty script serves as a heading: `"--- tests ---": ""`.
    return checks && !isHook && !isUnwanted && texts.get(name)?.trim() ? { script, texts: all, calls } : [];
  });
}

/** The scripts that lint, check, compile, build or test: of the package that the run starts in, and of those that hold some files. */
export function checkingScripts(cwd: string, files: readonly string[], packages: Packages): PackageScript[] {
  const manifests = [cwd, ...files.map((path) => dirname(path))].flatMap(
    (folder) => packages.find(folder, /^package\.json$/) ?? [],
  );
  const found = [...new Set(manifests)].flatMap((manifest) => checkingScriptsIn(dirname(manifest), packages));
  for (const { script, texts, calls } of found) {
    const inEveryPackage = texts.filter((text) => IN_EVERY_PACKAGE.test(`${text} `));
    const isRun = ({ folder, name }: PackageScript): boolean =>
      folder === script.folder
        ? name !== script.name && calls.has(name)
        : isWorkspaceMember(folder, script.folder, packages) &&
          inEveryPackage.some((text) => scriptsCalledBy(text, [name]).length > 0);
    script.runs = found.map((other) => other.script).filter(isRun);
  }
  return found.map(({ script }) => script);
}

function isWorkspaceMember(folder: string, root: string, packages: Packages): boolean {
  const { workspaces } = packages.manifestIn(root);
  const patterns = (Array.isArray(workspaces) ? workspaces : workspaces?.packages) ?? [];
  const listed = textAt(`${root}/pnpm-workspace.yaml`).matchAll(/^\s*-\s*["']?([^"'\s]+)/gm);
  const all = [...patterns, ...Array.from(listed, ([, pattern = '']) => pattern)].filter((pattern) =>
    /^[^!]/.test(pattern),
  );
  return all.length > 0 && picomatch.isMatch(nameOf(folder, root), all);
}

/** Those that no other of them runs anyway. */
export const outermostScripts = (scripts: readonly PackageScript[]): PackageScript[] =>
  scripts.filter((script) => !scripts.some(({ runs }) => runs.includes(script)));

/** As in "npm run lint (in packages/shop)". */
export const labelOf = (command: string, folder: string, cwd: string): string =>
  folder === cwd ? command : `${command} (in ${nameOf(folder, cwd)})`;
