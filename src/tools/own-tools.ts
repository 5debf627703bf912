// The project's own checks, as one run uses them, and the record of which texts each has really read.
import { dirname } from 'node:path';
import type { SourceFile } from '../files/read.js';
import { causeOf } from '../support/errors.js';
import { addTo } from '../support/group-by.js';
import type { Hosts, Texts } from '../support/hosts.js';
import { perPath } from '../support/lookup.js';
import type { Packages } from '../support/packages.js';
import { Eslint, eslintSetUpOf } from './eslint.js';
import { newReports } from './line-map.js';
import { lintProgramsOf } from './lint-programs.js';
import type { Report, Tool } from './tool.js';

/** What a tool made of one new text. */
export type Reading =
  | { status: 'read'; reports: Report[]; newReports: Report[] }
  | { status: 'ignored' } // The project does not check this file with it.
  | { status: 'unread'; cause: string };

/** The texts of all the edited files, before and after. */
export interface Sides {
  old: Texts;
  new: Texts;
}

/** What is known of one tool. */
interface ToolRecord {
  /** Why it can no longer be run. */
  failure?: string;
  /** By file and new text. */
  readings: Map<SourceFile, Map<string, Reading>>;
  oldReports: Map<SourceFile, Report[] | undefined>;
  oldDeclarations: Map<SourceFile, string>;
}

/** No more than stay loaded. */
const MAX_WARMED = 4;

export class OwnTools {
  private readonly linters = new Map<string, Tool>();
  private readonly compilers = new Map<SourceFile, Tool[]>();
  private readonly records = new Map<Tool, ToolRecord>();
  private readonly warmed = new Set<Tool>();
  private readonly lintersIn = perPath((folder) => {
    const setUp = eslintSetUpOf(folder, this.packages);
    const found = lintProgramsOf(folder, this.packages);
    if (setUp) found.unshift([[setUp.root, setUp.isFlat, setUp.named].join(), new Eslint(setUp, this.hosts)]);
    for (const [key, tool] of found) if (!this.linters.has(key)) this.linters.set(key, tool);
    return found.map(([key]) => this.linters.get(key) as Tool);
  });

  constructor(
    private readonly packages: Packages,
    private readonly hosts: Hosts,
    private readonly options: { lint: boolean; trustsTarget: boolean },
  ) {}

  lintersOf({ path }: SourceFile): Tool[] {
    return this.options.lint ? this.lintersIn(dirname(path)) : [];
  }

  /** The project's TypeScript, under each config that compiles the file. */
  compilersOf(file: SourceFile): Tool[] {
    return this.compilers.get(file) ?? [];
  }

  addCompiler(file: SourceFile, tool: Tool): void {
    if (!this.compilersOf(file).includes(tool)) addTo(this.compilers, file, tool);
  }

  /** If this fails, so will the check, which says why. */
  warmUp(tool: Tool, { path }: SourceFile): void {
    if (!tool.warmUp || this.warmed.has(tool) || this.warmed.size >= MAX_WARMED) return;
    this.warmed.add(tool);
    tool.warmUp(path).catch(() => undefined);
  }

  readingOf(tool: Tool, file: SourceFile, text: string): Reading {
    const { readings, failure = 'it was not run' } = this.recordOf(tool);
    return readings.get(file)?.get(text) ?? { status: 'unread', cause: failure };
  }

  /** Whether it has failed since it last turned down some text of the file. */
  hasDiedAfterRejecting(tool: Tool, file: SourceFile): boolean {
    const { readings, failure } = this.recordOf(tool);
    const isRejection = (reading: Reading): boolean =>
      reading.status === 'read' && reading.newReports.length > 0;
    return failure !== undefined && [...(readings.get(file)?.values() ?? [])].some(isRejection);
  }

  /** Has the tool read those new texts that it has not yet. It reads an old text only where the new has a report. */
  async read(tool: Tool, files: readonly SourceFile[], sides: Sides): Promise<void> {
    const { readings, oldReports } = this.recordOf(tool);
    const textOf = ({ path }: SourceFile): string => sides.new.get(path) ?? '';
    const fresh = files.filter((file) => !readings.get(file)?.has(textOf(file)));
    if (fresh.length === 0) return;
    await this.unlessFailed(tool, async () => {
      const reports = await tool.check(pathsOf(fresh), sides.new, 'new');
      const doubted = fresh.filter((file, index) => reports[index]?.length && !oldReports.has(file));
      const earlier = doubted.length > 0 ? await tool.check(pathsOf(doubted), sides.old, 'old') : [];
      doubted.forEach((file, index) => oldReports.set(file, earlier[index]));
      fresh.forEach((file, index) => {
        const reading = this.compare(file, oldReports.get(file) ?? [], textOf(file), reports[index]);
        readings.set(file, (readings.get(file) ?? new Map<string, Reading>()).set(textOf(file), reading));
      });
    });
  }

  /** For each file, its declarations before and after. Empty if the tool cannot give them. */
  async declarations(tool: Tool, files: readonly SourceFile[], sides: Sides): Promise<[string, string][]> {
    const { oldDeclarations } = this.recordOf(tool);
    if (!tool.declarations || files.length === 0) return [];
    const found = await this.unlessFailed(tool, async () => {
      const fresh = files.filter((file) => !oldDeclarations.has(file));
      const earlier = fresh.length > 0 ? await tool.declarations?.(pathsOf(fresh), sides.old) : [];
      fresh.forEach((file, index) => oldDeclarations.set(file, earlier?.[index] ?? ''));
      return tool.declarations?.(pathsOf(files), sides.new);
    });
    return found?.map((text, index) => [oldDeclarations.get(files[index] as SourceFile) ?? '', text]) ?? [];
  }

  private compare(file: SourceFile, before: Report[], text: string, after: Report[] | undefined): Reading {
    if (!after) return { status: 'ignored' };
    const failure = before.find(({ kind }) => kind === 'crash' || kind === 'unparsed');
    if (failure) return { status: 'unread', cause: failure.message.split('\n')[0] ?? '' };
    if (this.options.trustsTarget && after.some(({ kind }) => kind === 'unparsed'))
      return { status: 'unread', cause: 'it cannot parse what --target allows' };
    return { status: 'read', reports: after, newReports: newReports(file.text, before, text, after) };
  }

  private async unlessFailed<Result>(tool: Tool, work: () => Promise<Result>): Promise<Result | undefined> {
    const record = this.recordOf(tool);
    try {
      return record.failure === undefined ? await work() : undefined;
    } catch (error) {
      record.failure = causeOf(error);
      return undefined;
    }
  }

  private recordOf(tool: Tool): ToolRecord {
    const record = this.records.get(tool) ?? {
      readings: new Map(),
      oldReports: new Map(),
      oldDeclarations: new Map(),
    };
    this.records.set(tool, record);
    return record;
  }
}

const pathsOf = (files: readonly SourceFile[]): string[] => files.map(({ path }) => path);
