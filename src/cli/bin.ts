#!/usr/bin/env node
import { constants } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { printableLines } from '../report/diff.js';
import { causeOf, Interrupted, UsageError } from '../support/errors.js';
import { EXIT, main } from './main.js';

// A run is short, so V8's optimiser takes more time than it saves, on the core that the compiler needs.
// It is kept to the hottest code. The flag for that differs between versions, and an unknown one is reported.
if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=600000');

let outputFailed = false;
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, such as `head`, is no failure.
  if (error.code === 'EPIPE' || outputFailed) return;
  outputFailed = true;
  process.stderr.write(`Error: the output could not be written: ${causeOf(error)}\n`);
  process.exitCode = EXIT.failed;
});
process.stderr.on('error', () => undefined);
// A limit on file size is then an error for one file, like a full disk, and not the end of the run.
if (process.platform !== 'win32') process.on('SIGXFSZ', () => undefined);

main(process.argv.slice(2)).then(
  (code) => (process.exitCode ??= code),
  (error: unknown) => {
    if (error instanceof Interrupted) {
      process.stderr.write(`${printableLines(error.message)}\n`);
      process.exitCode = 128 + constants.signals[error.signal];
      return;
    }
    const text =
      error instanceof UsageError
        ? error.message
        : `this is a bug in nullish-codemod.\n${(error as Error).stack}`;
    process.stderr.write(`Error: ${printableLines(text)}\n`);
    process.exitCode = EXIT.failed;
  },
);
