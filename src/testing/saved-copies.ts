// The tool replaces only bytes that it has read or written itself. Any others are saved here first.
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { causeOf, UsageError } from '../support/errors.js';
import { nameOf } from '../support/paths.js';
import type { StateFolder } from './state-folder.js';

export class SavedCopies {
  private folder?: string;
  /** By file. */
  private readonly saved = new Map<string, Buffer[]>();

  constructor(private readonly state: StateFolder) {}

  /** The first copy of src/a.js is named src/a.js.1, which no tool takes for code. @returns Its name as users see it. */
  save(path: string, bytes: Buffer): string {
    const { cwd, root, prefix } = this.state;
    const earlier = this.saved.get(path) ?? [];
    const known = earlier.findIndex((other) => other.equals(bytes));
    try {
      this.folder ??= mkdtempSync(`${prefix}saved-`);
      const copy = join(
        this.folder,
        `${nameOf(path, root).replaceAll('../', '_/')}.${known < 0 ? earlier.length + 1 : known + 1}`,
      );
      mkdirSync(dirname(copy), { recursive: true });
      if (known < 0) writeFileSync(copy, bytes);
      if (known < 0) this.saved.set(path, [...earlier, bytes]);
      return nameOf(copy, cwd);
    } catch (error) {
      throw new UsageError(
        `${nameOf(path, cwd)} has changed, and a copy of it cannot be saved: ${causeOf(error)}.`,
      );
    }
  }

  get notice(): string | undefined {
    const { cwd } = this.state;
    const [first, ...others] = [...this.saved.keys()].map((path) => nameOf(path, cwd));
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    return (
      this.folder &&
      `Something else changed ${first}${more} during the tests. Each version that was replaced is saved in ${nameOf(this.folder, cwd)}.`
    );
  }
}
