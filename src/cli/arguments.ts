import { TARGETS } from '../projects/readers/limit.js';
import type { MigrateOptions } from '../options/public-options.js';
import { TRANSFORMS } from '../sites/registry.js';
import { CHECKERS, checkNames, KIND_OPTIONS } from '../options/resolve-options.js';
import { UsageError } from '../support/errors.js';
import { RISKS } from '../verdict/reasons.js';

const FORMATS = ['diff', 'json', 'sarif', 'html'] as const;
const ESLINT_OPTION = 'allowPotentiallyUnsafeFixesThatModifyTheReturnTypeIKnowWhatImDoing';

export interface Command {
  options: MigrateOptions;
  format: (typeof FORMATS)[number];
  check: boolean;
  explain: boolean;
  timings: boolean;
  interactive: boolean;
  stdinFilepath?: string;
  why?: { path: string; line: number };
}

const flag = (describe: string, group: string) => ({ type: 'boolean', describe, group }) as const;
const value = (describe: string, group: string) =>
  ({ type: 'string', requiresArg: true, describe, group }) as const;
const MODE = 'What to do:';
const CHOICE = 'What to rewrite:';
const INPUT = 'Files and types:';
const OUTPUT = 'Output:';
const ESLINT = 'As in typescript-eslint:';

const OPTIONS = {
  'dry-run': flag('Print a diff and write nothing (the default)', MODE),
  write: { ...flag('Edit the files in place', MODE), alias: 'w' },
  check: flag('Write nothing; exit with 1 if anything would be rewritten', MODE),
  interactive: { ...flag('Ask site by site, then write', MODE), alias: 'i' },
  'test-scripts': flag(
    "With --write: run the project's lint, build and test scripts, and take back the edits that fail one",
    MODE,
  ),
  test: value('The same with this command; repeatable', MODE),
  'test-timeout': value('The most seconds that one run of a command may take', MODE),
  remember: flag(
    'With --write: put an ignore comment on each site that is declined, or that fails a test',
    MODE,
  ),
  only: value('Run only these transforms, comma-separated', CHOICE),
  skip: value('Leave out these transforms', CHOICE),
  accept: value(`Accept these risks: ${RISKS.join(', ')}`, CHOICE),
  'proven-only': flag('Make only exact and typed rewrites', CHOICE),
  'exact-only': flag('Make only the rewrites that hold for every value', CHOICE),
  target: value(`${TARGETS.join(' or ')}; by default, what the project's tools can read`, CHOICE),
  config: flag('--no-config does not read the options in package.json', CHOICE),
  project: { ...value('The tsconfig; by default, the one that owns each file', INPUT), alias: 'p' },
  ignore: value('A glob of files to leave alone; repeatable', INPUT),
  'stdin-filepath': value('Read standard input as this file, and print the result', INPUT),
  checker: value(`${CHECKERS.join(', ')}; by default, auto`, INPUT),
  verify: flag('--no-verify skips the comparison of types and compile errors', INPUT),
  lint: flag("--no-lint does not check the edits with the project's linters", INPUT),
  format: value(`${FORMATS.join(', ')}; by default, diff`, OUTPUT),
  explain: flag('List the likely bugs, the rewrites to read, and the kept sites by reason', OUTPUT),
  why: value('path:line; print all that is known about the sites on that line', OUTPUT),
  timings: flag('Print the time of each stage, and each limit that was reached', OUTPUT),
  prettier: flag('--no-prettier runs no formatter on the edited files', OUTPUT),
  ...Object.fromEntries(
    KIND_OPTIONS.map(({ kind, flag: name }) => [
      name,
      flag(`--no-${name} leaves truthiness guards on ${kind}`, ESLINT),
    ]),
  ),
  'require-nullish': flag('Convert only guards whose type has null or undefined', ESLINT),
  // Its name alone would set the width of the help's first column.
  [ESLINT_OPTION]: { type: 'boolean', hidden: true },
} as const;

const EPILOGUE = `  --${ESLINT_OPTION}
      The same as --accept result

Transforms:
${TRANSFORMS.map(({ name, example }) => `  ${name.padEnd(17)}${example}`).join('\n')}

Examples:
  nullish-codemod src                        Print the diff
  nullish-codemod src --write                Apply it
  nullish-codemod . -w --test-scripts        Apply what leaves your own checks green
  nullish-codemod src --explain              See why sites were kept
  nullish-codemod src -w --accept result     Also let null results become undefined
  nullish-codemod --format html > out.html   Make a page for reviewers

Exit codes: 0 done, 1 --check found work, 2 wrong usage or a file failed.`;

const CONFLICTS = [
  ['write', 'dry-run'],
  ['write', 'check'],
  ['interactive', 'check'],
  ['stdin-filepath', 'write'],
  ['stdin-filepath', 'test'],
  ['stdin-filepath', 'test-scripts'],
  ['stdin-filepath', 'interactive'],
  ...['write', 'check', 'interactive', 'test', 'test-scripts', 'stdin-filepath', 'format'].map((other) => [
    'why',
    other,
  ]),
] as const;

function placeIn(text: string | undefined): Command['why'] {
  if (text === undefined) return undefined;
  // A column may follow, as --explain prints it.
  const [, path, line] = /^(.+?):([1-9]\d*)(?::\d+)?$/.exec(text) ?? [];
  if (!path) throw new UsageError(`--why needs a file and a line, as in src/a.ts:12, and got "${text}".`);
  return { path, line: Number(line) };
}

/** The command, or the text to print for `--help` and `--version`. */
export async function parseArguments(args: string[], version: string): Promise<Command | string> {
  const { default: yargs } = await import('yargs');
  const parser = yargs(args)
    .scriptName('nullish-codemod')
    .locale('en')
    .usage(
      '$0 [paths..]\n\nMoves code to ?. and ??, and checks every rewrite. Paths are files, folders or globs.',
    )
    .parserConfiguration({
      'camel-case-expansion': false,
      'parse-positional-numbers': false,
      'dot-notation': false,
    })
    .options(OPTIONS)
    .help(false)
    .version(false)
    .options({
      help: { ...flag('Show this text', OUTPUT), alias: 'h' },
      version: flag('Show the version', OUTPUT),
    })
    .strictOptions()
    .updateStrings({
      'Unknown argument: %s': { one: 'Unknown flag --%s', other: 'Unknown flags: %s' } as unknown as string,
    })
    .wrap(Math.min(110, process.stdout.columns || 110))
    .fail((message) => {
      throw new UsageError(`${message}. See --help.`);
    });
  const argv: Record<string, unknown> = parser.parseSync();
  if (argv.help) return `${await parser.getHelp()}\n${EPILOGUE}\n`;
  if (argv.version) return `${version}\n`;

  const all = (name: string): string[] => [argv[name] ?? []].flat().map(String);
  const last = (name: string): string | undefined => all(name).at(-1);
  const list = (name: string): string[] | undefined =>
    last(name) === undefined
      ? undefined
      : all(name).flatMap((text) => text.split(',').map((item) => item.trim()));
  const isSet = (name: string): boolean => Boolean(argv[name]);
  // A flag that is not given leaves room for an option in package.json.
  const given = (name: string): boolean | undefined => (argv[name] === undefined ? undefined : isSet(name));

  const conflict = CONFLICTS.find((pair) => pair.every(isSet));
  if (conflict) throw new UsageError(`--${conflict[0]} does not go with --${conflict[1]}.`);
  if (isSet('stdin-filepath') && all('_').length > 0)
    throw new UsageError('--stdin-filepath does not go with paths.');
  const format = last('format') ?? 'diff';
  checkNames('format', [format], FORMATS);
  return {
    // The names in these are checked by settingsFrom, as they are for any caller of the API.
    options: {
      config: given('config') ?? true,
      paths: all('_').length > 0 ? all('_') : undefined,
      ignore: all('ignore'),
      write: isSet('write') || (isSet('interactive') && !isSet('dry-run')),
      remember: isSet('remember'),
      only: list('only'),
      skip: list('skip'),
      accept: (isSet(ESLINT_OPTION)
        ? [...(list('accept') ?? []), 'result']
        : list('accept')) as MigrateOptions['accept'],
      provenOnly: given('proven-only'),
      exactOnly: given('exact-only'),
      target: last('target') as MigrateOptions['target'],
      test: all('test'),
      testScripts: isSet('test-scripts'),
      testTimeout: last('test-timeout') === undefined ? undefined : Number(last('test-timeout')),
      project: last('project'),
      checker: last('checker') as MigrateOptions['checker'],
      verify: given('verify'),
      lint: given('lint'),
      prettier: given('prettier'),
      requireNullish: given('require-nullish'),
      ...Object.fromEntries(KIND_OPTIONS.map(({ flag: name, option }) => [option, given(name)])),
    },
    format: format as Command['format'],
    check: isSet('check'),
    explain: isSet('explain'),
    timings: isSet('timings'),
    interactive: isSet('interactive'),
    stdinFilepath: last('stdin-filepath'),
    why: placeIn(last('why')),
  };
}
