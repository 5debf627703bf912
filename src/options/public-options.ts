import type { Risk } from '../verdict/reasons.js';

/** What to rewrite and how to check it. Each option is the flag of the same name. */
export interface RewriteOptions {
  /** What paths in options and in the report are relative to. By default, the process's. */
  cwd?: string;
  /** Also take the options under "nullish-codemod" in package.json, as the command does. */
  config?: boolean;
  only?: readonly string[];
  skip?: readonly string[];
  accept?: readonly Risk[];
  provenOnly?: boolean;
  exactOnly?: boolean;
  /** The newest syntax to write. By default, what the project's tools can read. */
  target?: 'es2020' | 'es2021';
  /** These are all true by default. */
  verify?: boolean;
  lint?: boolean;
  prettier?: boolean;
  checkAny?: boolean;
  checkUnknown?: boolean;
  checkString?: boolean;
  checkNumber?: boolean;
  checkBoolean?: boolean;
  checkBigInt?: boolean;
  requireNullish?: boolean;
}

/** Where the types come from. */
export interface TypeOptions {
  /** A tsconfig, or its folder. By default, the one that owns each file. */
  project?: string;
  checker?: 'auto' | 'native' | 'ts-morph';
}

export interface MigrateOptions extends RewriteOptions, TypeOptions {
  /** Files, folders or globs. By default, the working directory. */
  paths?: readonly string[];
  ignore?: readonly string[];
  write?: boolean;
  /** With `write`: put an ignore comment on each site that a test took back. */
  remember?: boolean;
  /** With `write`: one or more shell commands that must pass. The edits that make one fail are taken back. */
  test?: string | readonly string[];
  /** The same with the project's own scripts that lint, check, compile, build or test. */
  testScripts?: boolean;
  /** The most seconds that one run of a command may take. */
  testTimeout?: number;
}
