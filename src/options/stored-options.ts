// The options under "nullish-codemod" in package.json.
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { TARGETS } from '../projects/readers/limit.js';
import { causeOf, UsageError } from '../support/errors.js';
import { textAt } from '../support/lookup.js';
import { Packages } from '../support/packages.js';
import { nameOf, normalPath, realPath } from '../support/paths.js';
import type { MigrateOptions } from './public-options.js';
import { CHECKERS, KIND_OPTIONS, settingsFrom } from './resolve-options.js';

const FIELD = 'nullish-codemod';

interface Expected {
  what: string;
  fits: (value: unknown) => boolean;
}

const LIST: Expected = {
  what: 'a list of strings',
  fits: (value) => Array.isArray(value) && value.every((item) => typeof item === 'string'),
};
const SWITCH: Expected = { what: 'true or false', fits: (value) => typeof value === 'boolean' };
const oneOf = (names: readonly string[]): Expected => ({
  what: `one of ${names.join(', ')}`,
  fits: (value) => names.includes(value as string),
});

const STORABLE = new Map<string, Expected>([
  ...['paths', 'ignore', 'only', 'skip', 'accept'].map((key) => [key, LIST] as const),
  ...['provenOnly', 'exactOnly', 'requireNullish', 'verify', 'lint', 'prettier'].map(
    (key) => [key, SWITCH] as const,
  ),
  ...KIND_OPTIONS.map(({ option }) => [option, SWITCH] as const),
  ['target', oneOf(TARGETS)],
  ['checker', oneOf(CHECKERS)],
  ['project', { what: 'a path', fits: (value) => typeof value === 'string' }],
]);

/** A dry run in a repository that you have just cloned must stay one. */
const ONLY_AS_FLAGS = new Set(['write', 'remember', 'test', 'testScripts', 'testTimeout']);

function checked(stored: unknown): MigrateOptions {
  if (typeof stored !== 'object' || !stored || Array.isArray(stored))
    throw new Error('It must be an object.');
  for (const [key, value] of Object.entries(stored)) {
    const expected = STORABLE.get(key);
    if (ONLY_AS_FLAGS.has(key))
      throw new Error(
        `"${key}" cannot stand there, since it is about writing files or running commands. Give it as a flag.`,
      );
    if (!expected) throw new Error(`Unknown key "${key}". Choose from: ${[...STORABLE.keys()].join(', ')}.`);
    if (!expected.fits(value))
      throw new Error(`"${key}" must be ${expected.what}, and is ${JSON.stringify(value)}.`);
  }
  settingsFrom(stored);
  return stored;
}

/** From the nearest package.json that has the field, with their paths made absolute. */
function storedOptionsFor(cwd: string): MigrateOptions {
  for (const path of new Packages().above(cwd).map((folder) => join(folder, 'package.json'))) {
    if (!/"nullish-codemod"\s*:/.test(textAt(path))) continue;
    try {
      const manifest = JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, '')) as Record<
        string,
        unknown
      >;
      if (!(FIELD in manifest)) continue;
      const { paths, ignore, project, ...rest } = checked(manifest[FIELD]);
      const absolute = (name: string): string => normalPath(resolve(dirname(path), name));
      return {
        ...rest,
        // A run in a folder further down is about that folder.
        paths: dirname(path) === resolve(cwd) ? paths : undefined,
        ignore: ignore?.map((glob) => (/\/./.test(glob) ? absolute(glob) : glob)),
        project: project && absolute(project),
      };
    } catch (error) {
      throw new UsageError(`${nameOf(path, cwd)}, under "${FIELD}": ${causeOf(error)}`);
    }
  }
  return {};
}

/** With `config`, the stored options fill in those that are not given. Both lists of `ignore` count. */
export function withStoredOptions<Options extends MigrateOptions>(options: Options): Options {
  if (!options.config) return options;
  const stored = storedOptionsFor(realPath(options.cwd ?? process.cwd()));
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  // These three all say how bold to be, and `only` says all there is to say about transforms.
  if (options.accept?.length || options.provenOnly || options.exactOnly)
    Object.assign(stored, { accept: undefined, provenOnly: undefined, exactOnly: undefined });
  if (options.only) stored.skip = undefined;
  const ignore = stored.ignore ? stored.ignore.concat(options.ignore ?? []) : options.ignore;
  return { ...stored, ...Object.fromEntries(given), ignore } as Options;
}
