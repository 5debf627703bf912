// The project's own checks, as one run uses them.
import { dirname } from 'node:path';
import type { SourceFile } from '../files/read.js';
import { causeOf } from '../support/errors.js';
import { perPath } from '../support/lookup.js';
import type { Packages } from '../support/packages.js';
import { started } from '../support/pace.js';
import { Eslint, eslintSetUpOf } from './eslint.js';
import type { Hosts } from './host.js';
import { newReports } from './line-map.js';
import { lintProgramsOf } from './lint-programs.js';
import type { Report, Texts, Tool } from './tool.js';

export class OwnTools {
  /** Those that have checked some edited file, as in "ESLint 8.57.1", and the names of those that could not check them all. */
  private readonly ran = new Set<string>();
  private readonly unable = new Set<string>();
  /** The text to write for an edited one, where a needless comment was taken out. */
  readonly tidied = new Map<SourceFile, Map<string, string>>();
  private readonly linters = new Map<string, Tool>();
  private readonly broken = new Set<Tool>();
  /** Why each could not parse some old text. */
  private readonly unread = new Map<Tool, string>();
  private readonly oldReports = new Map<Tool, Map<SourceFile, Report[] | undefined>>();
  private readonly lintersIn = perPath((folder) => {
    const setUp = eslintSetUpOf(folder, this.packages);
    const found = lintProgramsOf(folder, this.packages);
    if (setUp) found.unshift([[setUp.root, setUp.isFlat, setUp.named].join(), new Eslint(setUp, this.hosts)]);
    for (const [key, tool] of found) if (!this.linters.has(key)) this.linters.set(key, tool);
    return found.map(([key]) => this.linters.get(key) as Tool);
  });

  constructor(
    private readonly packages: Packages,
    readonly hosts: Hosts,
    private readonly notices: Set<string>,
    private readonly onProgress?: (status: string) => void,
  ) {}

  /** The tools that have checked every edit that is theirs to check. */
  get passed(): string[] {
    const isAble = (label: string): boolean => !this.unable.has(label.split(' ')[0] ?? '');
    return [...this.ran].filter(isAble).sort();
  }

  hasRun({ name, version }: Tool): boolean {
    return this.passed.includes(`${name} ${version}`);
  }

  lintersOf({ path }: SourceFile): Tool[] {
    return this.lintersIn(dirname(path)).filter((tool) => !this.broken.has(tool));
  }

  /**
   * For each file, the reports that its new text has and its old text had not. The old is checked only if there are any.
   * @param texts The new text of these files, and of others around them.
   */
  async newReports(tool: Tool, files: readonly SourceFile[], texts: Texts): Promise<Report[][]> {
    const originals = new Map(files.map(({ path, text }) => [path, text]));
    const size = tool.isResident ? 1 : files.length;
    const found = await this.guarded(tool, async () => {
      const compared: Promise<Report[][]>[] = [];
      for (let first = 0; first < files.length; first += size) {
        this.onProgress?.(`Checking ${first + size} of ${files.length} files with ${tool.name}`);
        const own = files.slice(first, first + size);
        const reports = await tool.check(
          own.map(({ path }) => path),
          texts,
          'new',
        );
        // Meanwhile the next new text is checked.
        const old = this.reportsBefore(
          tool,
          own.filter((_, index) => reports[index]?.length),
          originals,
        );
        compared.push(
          started(
            old.then((known) =>
              own.map((file, index) => this.compare(tool, file, known.get(file), texts, reports[index])),
            ),
          ),
        );
      }
      return (await Promise.all(compared)).flat();
    });
    return found ?? files.map(() => []);
  }

  private compare(
    tool: Tool,
    file: SourceFile,
    before: Report[] | undefined,
    texts: Texts,
    after?: Report[],
  ): Report[] {
    const failure = before?.find(({ kind }) => kind === 'crash' || kind === 'unparsed');
    if (failure?.kind === 'crash') this.noteFailure(tool, failure.message);
    if (failure) this.unread.set(tool, failure.message.split('\n')[0] ?? '');
    // A file that the tool could not parse before is not one that the project checks with it.
    if (!after || failure) return [];
    this.ran.add(`${tool.name} ${tool.version}`.trim());
    return newReports(file.text, before ?? [], texts.get(file.path) ?? '', after);
  }

  /** Undefined, with a note, if the tool cannot be run. */
  async guarded<Result>(tool: Tool, work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return this.broken.has(tool) ? undefined : await work();
    } catch (error) {
      this.broken.add(tool);
      this.noteFailure(tool, causeOf(error));
      return undefined;
    }
  }

  /** At the end. A tool that could parse no file at all most likely lacks its parser. */
  noteIdle(): void {
    for (const [tool, cause] of this.unread) if (!this.hasRun(tool)) this.noteFailure(tool, cause);
  }

  noteUnparsed({ name }: Tool): void {
    this.notices.add(`${name} cannot parse what --target allows, so some edits were not checked with it.`);
    this.unable.add(name);
  }

  private noteFailure({ name }: Tool, cause: string): void {
    this.unable.add(name);
    // Biome may have failed as a formatter already.
    if (![...this.notices].some((notice) => notice.startsWith(`${name} failed`)))
      this.notices.add(`${name} failed, so some edits were not checked with it: ${cause}`);
  }

  private async reportsBefore(
    tool: Tool,
    files: readonly SourceFile[],
    originals: Texts,
  ): Promise<ReadonlyMap<SourceFile, Report[] | undefined>> {
    const known = this.oldReports.get(tool) ?? new Map<SourceFile, Report[] | undefined>();
    this.oldReports.set(tool, known);
    const fresh = files.filter((file) => !known.has(file));
    const reports =
      fresh.length > 0
        ? await tool.check(
            fresh.map(({ path }) => path),
            originals,
            'old',
          )
        : [];
    fresh.forEach((file, index) => known.set(file, reports[index]));
    return known;
  }
}
