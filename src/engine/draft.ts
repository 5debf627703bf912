import type { CompileError } from '../checker/port.js';
import type { Finding } from '../semantics/reasons.js';
import { contains } from '../syntax/ast.js';
import type { Span } from '../syntax/ast.js';
import type { Declaration } from '../syntax/declarations.js';
import { EditedText } from '../syntax/edits.js';
import { ParseError } from '../syntax/parse.js';
import { Lines } from '../syntax/positions.js';
import { removeUnusedImports } from '../syntax/unused-imports.js';
import type { Gap, Outline, OutlineView } from './outline.js';
import { started } from './pace.js';
import { Regions } from './regions.js';
import type { Candidate, Scan } from './scan.js';
import type { Script } from './script.js';

/** Something that is wrong after the edits, and where in the text before them. */
export interface Fault extends Span {
  finding: Finding;
}

const shorten = (type: string): string => (type.length > 120 ? `${type.slice(0, 119)}…` : type);

/** A script with some of one pass's edits applied on trial, and the ways to tell whether they hold. */
export class Draft {
  readonly applied = new Set<Candidate>();
  readonly regions: Regions;
  edited: EditedText;
  private readonly declarations: Declaration[];
  private oldTypes?: Promise<string[]>;
  private readonly gaps: readonly Gap[];
  private parsed?: Scan | ParseError;
  private typeFaults?: Fault[];

  /** @param base The project as it was before this pass. */
  constructor(
    readonly script: Script,
    readonly chosen: readonly Candidate[],
    private readonly base: OutlineView,
    holdsTypes: boolean,
  ) {
    this.regions = new Regions(chosen, holdsTypes);
    this.gaps = this.regions.gapsAround(script.intact);
    const exported = chosen.some(({ reachesExports }) => reachesExports) ? script.scanned.exported : [];
    const all = [...exported, ...chosen.flatMap(({ declarations }) => declarations)];
    this.declarations = [...new Map(all.map((declaration) => [declaration.position, declaration])).values()];
    this.edited = new EditedText(script.text, []);
  }

  change(added: readonly Candidate[], removed: readonly Candidate[] = []): void {
    for (const candidate of added) this.applied.add(candidate);
    for (const candidate of removed) this.applied.delete(candidate);
    const { text } = this.script;
    const candidates = [...this.applied];
    const imports = removeUnusedImports(
      candidates.flatMap(({ releases }) => releases ?? []),
      text,
    );
    this.edited = new EditedText(text, [...candidates.map(({ edit }) => edit), ...imports]);
    this.parsed = this.applied.size === 0 ? this.script.scanned : undefined;
    this.typeFaults = undefined;
  }

  /** What the compiler has to see of the file, with the edits that are applied or with none. */
  outline(isEdited: boolean): Outline {
    if (!isEdited) return { text: this.script.text, gaps: this.gaps };
    const gaps = this.gaps.map(({ start: from, end: to, standIn, origin }): Gap => {
      const { start, end } = this.edited.toNew({ start: from, end: to });
      return { start, end, standIn, origin };
    });
    return { text: this.edited.text, gaps };
  }

  /** Parsing the result is both a check and the first step of the next pass. */
  parse(): Scan | ParseError {
    try {
      return (this.parsed ??= this.script.scan(this.edited.text));
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      return (this.parsed = error);
    }
  }

  syntaxFaults(): Fault[] {
    const parsed = this.parse();
    if (!(parsed instanceof ParseError)) return [];
    const finding: Finding = { reason: 'compile', message: `The result would not parse: ${parsed.message}.` };
    return [{ ...this.edited.toOld({ start: parsed.offset, end: parsed.offset + 1 }), finding }];
  }

  typesBefore(view: OutlineView = this.base): Promise<string[]> {
    return (this.oldTypes ??= started(
      this.typesIn(
        view,
        this.declarations.map(({ position }) => position),
      ),
    ));
  }

  /** Takes the types before the edits from another view, in which the file has its old text. */
  async retakeTypesBefore(view: OutlineView): Promise<void> {
    [this.oldTypes, this.typeFaults] = [undefined, undefined];
    await this.typesBefore(view);
  }

  /** Rule 2. */
  async changedTypes(view: OutlineView): Promise<Fault[]> {
    if (this.typeFaults) return this.typeFaults;
    const positions = this.declarations.map(
      ({ position }) => this.edited.toNew({ start: position, end: position + 1 }).start,
    );
    const [before, after] = await Promise.all([this.typesBefore(), this.typesIn(view, positions)]);
    const copied = [...this.applied].map(({ edit }) => edit);
    this.typeFaults = this.declarations.flatMap(({ name, span, position }, index): Fault[] => {
      if (before[index] === after[index]) return [];
      // A declaration in code that an edit drops, such as a repeated callback, has no type afterwards.
      const token = { start: position, end: position + 1 };
      const isDropped = copied.some(
        (edit) =>
          contains(edit, token) &&
          !edit.pieces.some((piece) => typeof piece !== 'string' && contains(piece, token)),
      );
      const message = `The type of ${name} would change from \`${shorten(before[index] ?? '')}\` to \`${shorten(after[index] ?? '')}\`.`;
      return isDropped ? [] : [{ ...span, finding: { reason: 'return-type', message } }];
    });
    return this.typeFaults;
  }

  /** Rule 3, given the errors that the file has now, once the earlier ones are fetched. */
  compileFaults(errors: readonly CompileError[]): Fault[] {
    const fresh = this.regions.newErrors(errors, this.edited);
    const lines = fresh.length > 0 ? new Lines(this.script.file.text) : undefined;
    return fresh.map((error) => {
      const line = lines?.positionAt(this.script.toOriginal(error).start).line;
      const message = `Line ${line} would not compile: ${error.message} (TS${error.code})`;
      return { start: error.start, end: error.end, finding: { reason: 'compile', message } };
    });
  }

  private async typesIn(view: OutlineView, positions: number[]): Promise<string[]> {
    return positions.length > 0 && this.script.isTyped ? view.declaredTypes(this.script.path, positions) : [];
  }
}
