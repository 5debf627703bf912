import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt } from './errors.js';

/** The folder and those above it, nearest first. */
export function ancestorsOf(directory: string): string[] {
  const parent = dirname(directory);
  return parent === directory ? [directory] : [directory, ...ancestorsOf(parent)];
}

export const findUp = (directory: string, name: string): string | undefined =>
  ancestorsOf(directory)
    .map((ancestor) => join(ancestor, name))
    .find((path) => existsSync(path));

/** For a file that only adds to what we know: one that cannot be read counts as empty. */
export const textAt = (path: string): string => attempt(() => readFileSync(path, 'utf8')) ?? '';

/** Remembers the answer for each folder or file. */
export function perPath<Answer>(ask: (path: string) => Answer): (path: string) => Answer {
  const answers = new Map<string, Answer>();
  return (path) => {
    if (!answers.has(path)) answers.set(path, ask(path));
    return answers.get(path) as Answer;
  };
}

export function lazily<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
